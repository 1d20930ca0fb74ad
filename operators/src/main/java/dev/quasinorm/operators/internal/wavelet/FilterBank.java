package dev.quasinorm.operators.internal.wavelet;

import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.loops.Taps;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One level of an orthonormal wavelet transform along one axis. Of a line with an even length n it makes n / 2 coarse
 * entries {@code sum_t low_t x[(2 k + t - shift) mod n]}, and then as many details, likewise. The last entry of an odd
 * line takes no part, and becomes the last coarse entry.
 */
public record FilterBank(double[] low, double[] high) {
    /** The frequencies at which the filter is found. Its cepstrum has decayed far below rounding by half of these. */
    private static final int GRID = 512;

    /**
     * Returns Daubechies' filters of least phase, with N vanishing moments and 2N taps. The response is
     * {@code sqrt(2) ((1 + exp(-i w)) / 2)^N Q(w)}, where {@code |Q|^2 = sum_(k < N) C(N - 1 + k, k) sin^(2k)(w / 2)}.
     * The logarithm of Q is the causal half of that of {@code |Q|^2}, which needs no roots and loses no digits.
     */
    public static FilterBank daubechies(int moments) {
        if (moments == 1) {
            return withLow(new double[] {Math.sqrt(0.5), Math.sqrt(0.5)});
        }
        double[] line = new double[2 * GRID];
        for (int k = 0; k < GRID; k++) {
            line[2 * k] = Math.log(squaredFactor(moments, Math.pow(Math.sin(Math.PI * k / GRID), 2))) / GRID;
        }
        Fft inverse = Fft.of(GRID, true, 1);
        inverse.run(line);
        line[0] /= 2;
        Arrays.fill(line, GRID, 2 * GRID, 0);
        Fft.of(GRID, false, 1).run(line);
        for (int k = 0; k < GRID; k++) {
            double halfAngle = Math.PI * k / GRID;
            double size = Math.sqrt(2) * Math.pow(Math.cos(halfAngle), moments) * Math.exp(line[2 * k]) / GRID;
            double phase = line[2 * k + 1] - moments * halfAngle;
            line[2 * k] = size * Math.cos(phase);
            line[2 * k + 1] = size * Math.sin(phase);
        }
        inverse.run(line);
        return withLow(
                IntStream.range(0, 2 * moments).mapToDouble(t -> line[2 * t]).toArray());
    }

    private static double squaredFactor(int moments, double y) {
        double sum = 0;
        double term = 1;
        for (int k = 0; k < moments; k++) {
            sum += term;
            term *= y * (moments + k) / (k + 1);
        }
        return sum;
    }

    private static FilterBank withLow(double[] low) {
        double[] high = new double[low.length];
        Arrays.setAll(high, t -> (t % 2 == 0 ? 1 : -1) * low[low.length - 1 - t]);
        return new FilterBank(low, high);
    }

    static int coarseLength(int n) {
        return (n + 1) / 2;
    }

    int taps() {
        return low.length;
    }

    /** Returns how far the filters reach back, which centres them. */
    int shift() {
        return low.length / 2 - 1;
    }

    /** Lists the entries of a line, times a stride, that make one entry of its transform. */
    void analysisTaps(int n, int entry, int stride, Taps taps) {
        taps.clear();
        int coarse = coarseLength(n);
        if (entry >= n / 2 && entry < coarse) {
            taps.add((n - 1) * stride, 1);
            return;
        }
        double[] filter = entry < coarse ? low : high;
        int start = 2 * (entry < coarse ? entry : entry - coarse) - shift();
        for (int t = 0; t < filter.length; t++) {
            taps.add(Math.floorMod(start + t, n / 2 * 2) * stride, filter[t]);
        }
    }

    /** Adds the coarse entries of a transform, or its details, that make one entry of the line. */
    void addSynthesisTaps(int n, int entry, boolean details, int stride, Taps taps) {
        if (entry < n / 2 * 2) {
            double[] filter = details ? high : low;
            int first = details ? coarseLength(n) : 0;
            for (int t = (entry + shift()) % 2; t < filter.length; t += 2) {
                taps.add((first + Math.floorMod((entry + shift() - t) / 2, n / 2)) * stride, filter[t]);
            }
        } else if (!details) {
            taps.add(n / 2 * stride, 1);
        }
    }
}
