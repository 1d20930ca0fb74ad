package dev.quasinorm.operators.internal.fft;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** Tables of complex numbers, with each real part followed by its imaginary part, and products with them. */
public final class Phasors {
    private Phasors() {}

    /** Returns {@code exp(-2 pi i turns(k) / period)} for k below the count, or the conjugates. */
    public static double[] of(int count, IntToLongFunction turns, long period, boolean conjugate) {
        double[] table = new double[2 * count];
        for (int k = 0; k < count; k++) {
            double angle = 2 * Math.PI * (turns.applyAsLong(k) % period) / period;
            table[2 * k] = Math.cos(angle);
            table[2 * k + 1] = conjugate ? Math.sin(angle) : -Math.sin(angle);
        }
        return table;
    }

    /** Multiplies the first entries of a line by those of a table from an entry on, or by their conjugates. */
    public static void multiply(double[] line, int count, double[] table, int from, boolean conjugate) {
        double sign = conjugate ? -1 : 1;
        for (int i = 0, t = 2 * from; i < 2 * count; i += 2, t += 2) {
            double re = line[i];
            double im = line[i + 1];
            double sine = sign * table[t + 1];
            line[i] = re * table[t] - im * sine;
            line[i + 1] = re * sine + im * table[t];
        }
    }

    /** Returns real numbers as complex ones. */
    public static double[] ofReal(double[] values) {
        double[] line = new double[2 * values.length];
        for (int i = 0; i < values.length; i++) {
            line[2 * i] = values[i];
        }
        return line;
    }

    /** Returns the squares of the moduli. */
    public static double[] squaredModuli(double[] line) {
        double[] squares = new double[line.length / 2];
        Arrays.setAll(squares, i -> line[2 * i] * line[2 * i] + line[2 * i + 1] * line[2 * i + 1]);
        return squares;
    }
}
