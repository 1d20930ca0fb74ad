package dev.quasinorm;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * The caller's own f. It must have a Lipschitz-continuous gradient and be bounded below, and need not be convex.
 *
 * <p>Its entries may have different units, which the solvers learn from its gradients near zero. If f is straight
 * there, as a robust loss can be, give the entries like units. Otherwise steps are slow, and the stopping test may be
 * lax.
 *
 * <p>It is called on the solving thread, also at and near zero, and may keep or change the arrays that it gets. If it
 * throws, or returns NaN, the solve ends with {@link Status#FUNCTION_FAILED} and the best point evaluated. If that
 * happens in the first calls, which learn its scale, the solve throws {@link dev.quasinorm.data.InvalidInputException}
 * instead. Returning plus infinity only shortens the step.
 */
@FunctionalInterface
public interface SmoothFunction {
    /** Returns f(x), and writes its gradient into the second array, which arrives as zeros. */
    double evaluate(double[] x, double[] gradient);

    /**
     * Returns an upper bound on the gradient's Lipschitz constant. It bounds the trials of a line search and gives the
     * second-order bound on nonzero entries.
     */
    default OptionalDouble lipschitz() {
        return OptionalDouble.empty();
    }

    /**
     * Returns a lower bound on f. With {@link #lipschitz} it gives the first-order bound on nonzero entries, and the
     * threshold for epsilon. Without both, IRL1-3 takes the limit of epsilon at zero.
     */
    default OptionalDouble lowerBound() {
        return OptionalDouble.empty();
    }

    /**
     * Returns the product with the Hessian at x, either for every x or for none. It enables the second-order
     * certificate. Without it, Newton steps use differences of the gradient.
     */
    default Optional<UnaryOperator<double[]>> hessianAt(double[] x) {
        return Optional.empty();
    }
}
