package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.spi.HostMatrix;

/** A {@link RestrictedLoss} of a linear model with stored columns, which allow Hessians and exact line searches. */
public sealed interface ColumnLoss extends RestrictedLoss permits BlockLoss, PooledLoss {
    /** The Hessian of f where it was taken, with any ridge term. Later evaluations do not change it. */
    @FunctionalInterface
    interface RestrictedHessian {
        /** Writes the lower triangle on some entries, from a row on. The upper triangle is unspecified from there. */
        void write(int[] entries, int firstRow, HostMatrix hessian);
    }

    @Override
    LinearPredictor scale();

    /**
     * Returns the Hessian at the point last evaluated.
     *
     * @param damping as for {@link LossEvaluator#hessian}
     */
    RestrictedHessian hessian(double damping);

    /** Returns the predictions at the point last evaluated. The array must not be changed. */
    double[] predictions();

    /** Returns the curvature for long moves at the point last evaluated. */
    MoveModel moveModel();

    /** Prepares the {@linkplain #image images} of directions among some entries, which may take a pass over A. */
    default void fetch(int[] entries) {}

    /** Returns the change in the predictions for each unit of a step in a direction, on entries last fetched. */
    ColumnPool.Column image(int[] entries, double[] direction);

    /** Returns the loss's shape along such a direction. */
    default MoveModel.Section section(int[] entries, double[] direction) {
        return moveModel().along(image(entries, direction));
    }

    /** Replaces the cached {@link #section}, if sections are cached, of the direction whose first entry is given. */
    default void correctSection(int entry, MoveModel.Section measured) {}
}
