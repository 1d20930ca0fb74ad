package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import org.jspecify.annotations.Nullable;

/** The Hessian of a loss that is a sum over the predictions. */
record DiagonalHessian(double[] diagonal) implements PredictionHessian {
    @Override
    public void multiply(double[] v, int from, int to) {
        for (int i = from; i < to; i++) {
            v[i] *= diagonal[i];
        }
    }

    @Override
    public double[] quadraticTerms(int @Nullable [] samples, double[] v) {
        double[] terms = samples == null ? diagonal.clone() : Vectors.pick(diagonal, samples);
        for (int i = 0; i < terms.length; i++) {
            terms[i] *= v[i] * v[i];
        }
        return terms;
    }

    @Override
    public void assemble(int[] entries, int firstRow, WeightedGram gram, DenseAlgebra algebra, HostMatrix hessian) {
        gram.write(entries, firstRow, diagonal, hessian);
    }
}
