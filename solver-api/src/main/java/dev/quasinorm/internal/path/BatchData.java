package dev.quasinorm.internal.path;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * What the paths of a batch have in common.
 *
 * @param matrix A on its backend, with a last column of ones for the intercept
 * @param features A without that column, as the host holds it
 * @param function the loss, on all rows
 * @param tolerance the bound of the paper's absolute test, or empty for the scale-free one
 * @param monitors gives the limits of each solve
 */
public record BatchData(
        Backend backend,
        DeviceMatrix matrix,
        Matrix features,
        LossFunction function,
        OptionalDouble tolerance,
        Supplier<Monitor> monitors) {
    /** Tells whether the columns are mostly zeros that are not stored. */
    public boolean isSparse() {
        return features instanceof SparseMatrix || 2 * matrix.entriesPerColumn().orElse(matrix.rows()) < matrix.rows();
    }
}
