package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;

/** The sizes of the smooth term f, from which steps, tolerances and rounding errors are estimated. */
public interface LossScale {
    /** Returns n, the number of entries in x. */
    int size();

    /** Returns how far f can be expected to fall from x = 0. */
    double magnitude();

    /** Returns a lower bound on f, or minus infinity if none is known. */
    double lowerBound();

    /** Tells whether f is quadratic, so that {@link #curvature} is exact and the Hessian is constant. */
    boolean isQuadratic();

    /** Returns a bound on the second derivative along one entry or, where none is known, its typical size. */
    double curvature(int entry);

    /**
     * Returns the curvature that an entry would have if its column were used as it is stored. A column that is centred
     * after each product has the rounding errors of this larger size.
     */
    default double storedCurvature(int entry) {
        return curvature(entry);
    }

    /** Returns the share of the predictions' rounding errors that reaches a slope, where f has a given value. */
    default double roundingShare(double value) {
        return 1;
    }

    /** Returns the largest curvature in each entry's group, for one thread. A mixture of entries may curve more. */
    default IntToDoubleFunction curvatures(Regularizer penalty) {
        return penalty.largestInGroup(this::curvature);
    }
}
