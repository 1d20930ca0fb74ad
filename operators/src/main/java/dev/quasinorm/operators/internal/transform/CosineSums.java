package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.loops.LineTransform;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * Weighted sums of the squares of the DCT's entries, or of its rows' spectra. As {@code 2 cos^2 t = 1 + cos 2t}, each
 * is a Fourier sum. These serve set-up, and allocate.
 */
final class CosineSums {
    private CosineSums() {}

    /** Plans {@code sum_k w_k C_kj^2} for each j. */
    static LineTransform overFrequencies(int n, int threads) {
        Fft fft = Fft.of(n, false, threads);
        double[] phases = Phasors.of(n, k -> k, 2L * n, false);
        return onEachPart(weights -> {
            double total = Arrays.stream(weights).sum();
            double[] sums = Phasors.ofReal(weights);
            sums[0] = 0;
            Phasors.multiply(sums, n, phases, 0, false);
            fft.run(sums);
            return j -> (total + sums[2 * j]) / n;
        });
    }

    /** Plans {@code sum_j w_j C_kj^2} for each k. */
    static LineTransform overSamples(int n, int threads) {
        Fft fft = Fft.of(n, false, threads);
        double[] phases = Phasors.of(n, k -> k, 2L * n, false);
        return onEachPart(weights -> {
            double[] sums = Phasors.ofReal(weights);
            fft.run(sums);
            Phasors.multiply(sums, n, phases, 0, false);
            return k -> (sums[0] + (k == 0 ? 0 : sums[2 * k])) / n;
        });
    }

    /**
     * Plans {@code c' G c} for each row c, from the spectrum of a circulant G. With r the first row of G and {@code t =
     * pi k / n}, row k has the autocorrelation {@code ((n - d) cos(t d) - sin(t d) / sin t) / n} at a lag d, which
     * weighs {@code r_d + r_-d}.
     */
    static LineTransform overSpectrum(int n, int threads) {
        Fft fft = Fft.of(n, false, threads);
        Fft doubled = Fft.of(2 * n, false, threads);
        return onEachPart(spectrum -> {
            double[] row = Phasors.ofReal(spectrum);
            fft.run(row);
            double[] cosines = new double[4 * n];
            double[] sines = new double[4 * n];
            for (int d = 0; d < n; d++) {
                sines[2 * d] = (d == 0 ? 1 : 2) * row[2 * d] / n;
                cosines[2 * d] = (n - d) * sines[2 * d];
            }
            doubled.run(cosines);
            doubled.run(sines);
            return k -> (cosines[2 * k] + (k == 0 ? 0 : sines[2 * k + 1] / Math.sin(Math.PI * k / n))) / n;
        });
    }

    private static LineTransform onEachPart(Function<double[], IntToDoubleFunction> sum) {
        return (line, index) -> {
            for (int part = 0; part < 2; part++) {
                double[] values = new double[line.length / 2];
                for (int i = 0; i < values.length; i++) {
                    values[i] = line[2 * i + part];
                }
                IntToDoubleFunction result = sum.apply(values);
                for (int i = 0; i < values.length; i++) {
                    line[2 * i + part] = result.applyAsDouble(i);
                }
            }
        };
    }
}
