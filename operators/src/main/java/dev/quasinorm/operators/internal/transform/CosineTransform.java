package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import dev.quasinorm.operators.internal.algebra.OrthonormalTransform;
import dev.quasinorm.operators.internal.loops.Strides;
import java.util.Optional;

/**
 * The orthonormal DCT-II: {@code C_kj = c_k cos(pi k (2 j + 1) / (2 n))}, with {@code c_0^2 = 1 / n} and otherwise
 * {@code c_k^2 = 2 / n}.
 */
public record CosineTransform(Extent shape) implements OrthonormalTransform {
    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        return alongAxes(threads, (length, own) -> new CosineLine(length, adjoint, own));
    }

    private Multiplier alongAxes(int threads, SeparableTransform.AxisPlanner planner) {
        return SeparableTransform.plan(
                Strides.realRows(shape.rows(), shape.columns()),
                Strides.realColumns(shape.rows(), shape.columns()),
                threads,
                planner);
    }

    @Override
    public NormalMatrix changeBasis(NormalMatrix g, boolean adjoint) {
        double[] norms = new double[shape.size()];
        if (g instanceof NormalMatrix.Weights weights) {
            alongAxes(1, adjoint ? CosineSums::overSamples : CosineSums::overFrequencies)
                    .run(weights.values(), norms);
            return NormalMatrix.withDiagonal(norms);
        }
        Optional<double[]> spectrum = g.spectrumOn(shape);
        if (!adjoint || spectrum.isEmpty()) {
            return new NormalMatrix.Unknown();
        }
        alongAxes(1, CosineSums::overSpectrum).run(spectrum.get(), norms);
        return NormalMatrix.withDiagonal(norms);
    }
}
