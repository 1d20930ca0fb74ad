package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import dev.quasinorm.operators.internal.algebra.OrthonormalTransform;
import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.loops.Strides;
import java.util.Arrays;

/** The unitary discrete Fourier transform. */
public record FourierTransform(Extent shape) implements OrthonormalTransform {
    @Override
    public int width() {
        return 2;
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        Strides rows = Strides.complexRows(shape.rows(), shape.columns());
        Strides columns = Strides.complexColumns(shape.rows(), shape.columns());
        return SeparableTransform.plan(rows, columns, threads, (length, own) -> {
            Fft fft = Fft.of(length, adjoint, own);
            double scale = 1 / Math.sqrt(length);
            return (line, index) -> {
                fft.run(line);
                for (int i = 0; i < line.length; i++) {
                    line[i] *= scale;
                }
            };
        });
    }

    /** The adjoint is the transform itself with its frequencies negated. */
    @Override
    public NormalMatrix changeBasis(NormalMatrix g, boolean adjoint) {
        if (g instanceof NormalMatrix.Weights weights) {
            return new NormalMatrix.Circulant(shape, adjoint ? negated(weights.values()) : weights.values());
        }
        return g.spectrumOn(shape)
                .map(spectrum -> NormalMatrix.weights(adjoint ? spectrum : negated(spectrum)))
                .orElse(new NormalMatrix.Unknown());
    }

    private double[] negated(double[] spectrum) {
        int height = shape.rows();
        int length = shape.columns();
        double[] mirrored = new double[spectrum.length];
        Arrays.setAll(
                mirrored, i -> spectrum[(height - i / length) % height * length + (length - i % length) % length]);
        return mirrored;
    }
}
