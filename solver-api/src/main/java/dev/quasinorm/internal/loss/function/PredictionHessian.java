package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import org.jspecify.annotations.Nullable;

/** The Hessian W of a loss in the predictions. That in the coefficients is {@code A' W A}. */
public interface PredictionHessian {
    /** Computes Gram matrices of A's columns. */
    @FunctionalInterface
    interface WeightedGram {
        /** Writes the lower triangle of {@code B' diag(w) B} for some columns B, from a row on. */
        void write(int[] columns, int firstRow, double[] weights, HostMatrix gram);
    }

    /** Returns the diagonal. The array must not be changed. */
    double[] diagonal();

    /** Multiplies the predictions of a range of the samples by W, in place. */
    void multiply(double[] v, int from, int to);

    /**
     * Returns the terms that sum to {@code v' W v}, one for each entry of v.
     *
     * @param samples those whose predictions v holds, or null for all
     */
    double[] quadraticTerms(int @Nullable [] samples, double[] v);

    /**
     * Writes the lower triangle of {@code A' W A} on some coefficients, from a row on. Where a sample has K
     * predictions, the coefficient {@code K j + k} multiplies column j in prediction k.
     */
    void assemble(int[] entries, int firstRow, WeightedGram gram, DenseAlgebra algebra, HostMatrix hessian);
}
