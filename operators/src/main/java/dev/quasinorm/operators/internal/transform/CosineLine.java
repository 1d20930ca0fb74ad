package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.loops.LineTransform;
import java.util.Arrays;

/**
 * The DCT-II of a complex line, or its inverse, by one Fourier transform of the same length (Makhoul). With V the
 * transform of the even entries followed by the odd ones backwards, and {@code w = exp(-i pi / (2 n))}, it is {@code
 * X_k = c_k (w^k V_k + w^-k V_(n-k)) / 2}.
 */
final class CosineLine implements LineTransform {
    private final int n;
    private final boolean adjoint;
    private final Fft fft;
    private final double[] phases;
    private final double[] work;

    CosineLine(int n, boolean adjoint, int threads) {
        this.n = n;
        this.adjoint = adjoint;
        fft = Fft.of(n, adjoint, threads);
        phases = Phasors.of(n, k -> k, 4L * n, adjoint);
        Arrays.setAll(phases, i -> phases[i] / Math.sqrt(i < 2 ? n : 2.0 * n));
        work = new double[2 * n];
    }

    @Override
    public void run(double[] line, int index) {
        if (adjoint) {
            invert(line);
            return;
        }
        for (int j = 0; j < n; j++) {
            work[place(j)] = line[2 * j];
            work[place(j) + 1] = line[2 * j + 1];
        }
        fft.run(work);
        Phasors.multiply(work, n, phases, 0, false);
        // As w^n = -i, the second term is i times the first term of entry n - k.
        line[0] = work[0];
        line[1] = work[1];
        for (int i = 2; i < 2 * n; i += 2) {
            line[i] = work[i] - work[2 * n - i + 1];
            line[i + 1] = work[i + 1] + work[2 * n - i];
        }
    }

    private void invert(double[] line) {
        work[0] = line[0];
        work[1] = line[1];
        for (int i = 2; i < 2 * n; i += 2) {
            work[i] = line[i] + line[2 * n - i + 1];
            work[i + 1] = line[i + 1] - line[2 * n - i];
        }
        Phasors.multiply(work, n, phases, 0, false);
        fft.run(work);
        for (int j = 0; j < n; j++) {
            line[2 * j] = work[place(j)];
            line[2 * j + 1] = work[place(j) + 1];
        }
    }

    private int place(int j) {
        return j % 2 == 0 ? j : 2 * n - 1 - j;
    }
}
