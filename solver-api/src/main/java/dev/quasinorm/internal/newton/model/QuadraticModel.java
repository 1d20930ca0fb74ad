package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.spi.Resource;

/** A quadratic model of f on a working set, which is minimised together with the penalty. */
public sealed interface QuadraticModel extends Resource permits FactoredModel, CoordinateModel, ProductModel {
    /** Takes the Hessian afresh, at the point that the loss last evaluated. */
    void refresh(ColumnLoss loss, double damping);

    /**
     * Returns the minimiser or, for p below 1, a local one within the support. The working set may differ from that of
     * the last call.
     */
    double[] minimize(ColumnLoss loss, ModelProblem problem, Monitor monitor);

    /** Raises a stored Hessian's diagonal by a share until the next refresh, and tells whether there is one. */
    default boolean raiseDiagonal(double share) {
        return false;
    }

    @Override
    default void close() {
        // Most models keep nothing outside the heap.
    }
}
