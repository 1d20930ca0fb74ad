package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.penalty.PenaltyHessian;
import java.util.Optional;

/** The Hessian of a quadratic model on a working set, as {@link BlockNewton} uses it. */
interface ModelHessian {
    /** Returns the diagonal entry at a place. */
    double diagonal(int place);

    /** Returns a bound on the eigenvalues of the block at some places. */
    double bound(int[] places);

    /** Returns the product with a vector. */
    double[] multiply(double[] v);

    /**
     * Solves a system with the sum of this Hessian and the penalty's, on some places. If that sum is not definite, the
     * result is still a direction of descent.
     *
     * @param reduction the share of the residual that may remain
     */
    double[] solve(int[] places, PenaltyHessian penalty, double[] b, double reduction);

    /**
     * Returns a direction in which that sum curves downward, if the last system was not definite and one can be found.
     */
    default Optional<double[]> negativeCurvature(int[] places, PenaltyHessian penalty) {
        return Optional.empty();
    }
}
