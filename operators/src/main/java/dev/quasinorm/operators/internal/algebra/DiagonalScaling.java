package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A diagonal matrix, real or complex. */
public record DiagonalScaling(double[] entries, int width) implements Definition {
    @Override
    public int rows() {
        return entries.length / width;
    }

    @Override
    public int columns() {
        return rows();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        double sign = adjoint ? -1 : 1;
        ReusableLoop.Body real = (from, to, input, output) -> {
            for (int i = from; i < to; i++) {
                output[i] = entries[i] * input[i];
            }
        };
        ReusableLoop.Body complex = (from, to, input, output) -> {
            for (int i = 2 * from; i < 2 * to; i += 2) {
                output[i] = entries[i] * input[i] - sign * entries[i + 1] * input[i + 1];
                output[i + 1] = entries[i] * input[i + 1] + sign * entries[i + 1] * input[i];
            }
        };
        return new ReusableLoop(rows(), width * width, threads, () -> width == 1 ? real : complex)::run;
    }

    @Override
    public double normBound() {
        return IntStream.range(0, rows())
                .mapToDouble(i -> width == 1 ? Math.abs(entries[i]) : Math.hypot(entries[2 * i], entries[2 * i + 1]))
                .max()
                .orElseThrow();
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        double[] squares =
                width == 1 ? Arrays.stream(entries).map(d -> d * d).toArray() : Phasors.squaredModuli(entries);
        double factor = entries[0];
        if (g instanceof NormalMatrix.Circulant circulant
                && width == 1
                && Arrays.stream(entries).allMatch(d -> d == factor)) {
            return new NormalMatrix.Circulant(
                    circulant.shape(), new DiagonalScaling(squares, 1).once(false, circulant.spectrum()));
        }
        return g.mapDiagonal(values -> new DiagonalScaling(squares, 1).once(false, values));
    }
}
