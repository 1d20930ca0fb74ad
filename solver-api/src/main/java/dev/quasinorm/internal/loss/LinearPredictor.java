package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.matrix.ColumnCosts;
import dev.quasinorm.internal.matrix.ColumnPool;
import java.util.List;

/** The smooth term {@code f(x) = loss(A x) + ridge(x)}, wherever the columns of A are kept. */
public interface LinearPredictor extends LossScale {
    /** Returns the loss of the predictions. */
    LossFunction function();

    /** Returns the ridge term. */
    Ridge ridge();

    /** Returns {@code sum_i w_i A_ij^2} for an entry's column, or a value near it. */
    double squaredNorm(int entry);

    /** Returns {@code A x} for a point that is zero outside the given entries. */
    double[] predict(int[] entries, double[] x);

    /** Returns some entries' columns, with one value for each sample. With an intercept, each may be shifted. */
    List<ColumnPool.Column> columns(int[] entries);

    /** Returns the number and the storage of the columns that some entries multiply. */
    ColumnCosts costs(int[] entries);

    @Override
    default double lowerBound() {
        return 0;
    }

    @Override
    default boolean isQuadratic() {
        return function().isQuadratic();
    }
}
