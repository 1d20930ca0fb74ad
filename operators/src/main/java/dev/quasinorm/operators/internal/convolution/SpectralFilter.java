package dev.quasinorm.operators.internal.convolution;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.loops.LineTransform;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import dev.quasinorm.operators.internal.loops.Strides;
import java.util.Arrays;

/**
 * A real convolution by Fourier transforms. Two real rows share one complex transform. Only half of each row's spectrum
 * is kept, and each of those columns is transformed, filtered and transformed back while it is in the cache.
 */
final class SpectralFilter implements Multiplier {
    private final int length;
    private final int half;
    private final double[] spectra;
    private final ReusableLoop there;
    private final ReusableLoop filter;
    private final ReusableLoop back;

    SpectralFilter(Extent shape, double[] response, boolean adjoint, int threads) {
        int height = shape.rows();
        length = shape.columns();
        half = length / 2 + 1;
        int pairs = (height + 1) / 2;
        spectra = new double[4 * pairs * half];
        Strides rows = Strides.realRows(height, length);
        Strides rowPairs = Strides.complexRows(pairs, 2 * half);
        there = LineTransform.over(rows, rowPairs, threads, own -> {
            Fft fft = Fft.of(length, false, own);
            double[] joint = new double[2 * length];
            return (line, index) -> {
                System.arraycopy(line, 0, joint, 0, joint.length);
                fft.run(joint);
                separate(joint, line);
            };
        });
        filter = filterColumns(height, byColumns(shape, response), adjoint, threads);
        back = LineTransform.over(rowPairs, rows, threads, own -> {
            Fft fft = Fft.of(length, true, own);
            double[] joint = new double[2 * length];
            return (line, index) -> {
                combine(line, joint);
                fft.run(joint);
                System.arraycopy(joint, 0, line, 0, joint.length);
            };
        });
    }

    /** Returns the kept half of the response, column by column, with the scale of all the transforms. */
    private double[] byColumns(Extent shape, double[] response) {
        double[] table = new double[2 * half * shape.rows()];
        Arrays.setAll(
                table,
                i -> response[2 * (i / 2 % shape.rows() * length + i / 2 / shape.rows()) + i % 2]
                        / (2.0 * shape.size()));
        return table;
    }

    private ReusableLoop filterColumns(int height, double[] table, boolean adjoint, int threads) {
        Strides columns = Strides.complexColumns(height, half);
        return LineTransform.over(columns, columns, threads, own -> {
            Fft forward = Fft.of(height, false, own);
            Fft inverse = Fft.of(height, true, own);
            return (line, index) -> {
                forward.run(line);
                Phasors.multiply(line, height, table, index * height, adjoint);
                inverse.run(line);
            };
        });
    }

    /**
     * From the transform Z of {@code u + i v}: {@code 2 U_k = Z_k + conj Z_-k} and {@code 2 i V_k = Z_k - conj Z_-k}.
     */
    private void separate(double[] joint, double[] halves) {
        for (int i = 0; i < 2 * half; i += 2) {
            int mirror = i == 0 ? 0 : 2 * length - i;
            halves[i] = joint[i] + joint[mirror];
            halves[i + 1] = joint[i + 1] - joint[mirror + 1];
            halves[2 * half + i] = joint[i + 1] + joint[mirror + 1];
            halves[2 * half + i + 1] = joint[mirror] - joint[i];
        }
    }

    private void combine(double[] halves, double[] joint) {
        for (int i = 0; i < 2 * half; i += 2) {
            int mirror = i == 0 ? 0 : 2 * length - i;
            joint[mirror] = halves[i] + halves[2 * half + i + 1];
            joint[mirror + 1] = halves[2 * half + i] - halves[i + 1];
            joint[i] = halves[i] - halves[2 * half + i + 1];
            joint[i + 1] = halves[i + 1] + halves[2 * half + i];
        }
    }

    @Override
    public void run(double[] input, double[] output) {
        there.run(input, spectra);
        filter.run(spectra, spectra);
        back.run(spectra, output);
    }
}
