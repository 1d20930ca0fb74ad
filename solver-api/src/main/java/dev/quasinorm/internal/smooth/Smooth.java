package dev.quasinorm.internal.smooth;

import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.spi.Backend;
import java.util.Arrays;

/** The smooth term f, as the algorithms see it. */
public interface Smooth {
    /** Returns the backend that holds the vectors. */
    Backend backend();

    /** Returns n, the number of entries in x. */
    int size();

    /** Returns an upper bound on the Lipschitz constant L_f of the gradient, or infinity if none is known. */
    double lipschitz();

    /** Returns a lower bound on f, or minus infinity if none is known. */
    double lowerBound();

    /** Returns how far f can be expected to fall from x = 0, which sets the size of its rounding errors. */
    double magnitude();

    /** Returns a bound on the second derivative along one entry or, where none is known, its typical size. */
    double curvature(int entry);

    /** Returns the largest curvature in an entry's group. Along a mixture of its entries, f may curve more. */
    default double curvature(Regularizer penalty, int entry) {
        return penalty.isGrouped()
                ? Arrays.stream(penalty.members(entry))
                        .mapToDouble(this::curvature)
                        .max()
                        .orElseThrow()
                : curvature(entry);
    }

    /** Returns how far the last entry, an intercept, falls for each unit that a move raises this one. */
    default double centre(int entry) {
        return 0;
    }

    /** Returns how often f has been evaluated, if its work is not counted in products. */
    default long evaluations() {
        return 0;
    }

    /** Tells whether f is quadratic, so that {@link #curvature} is exact and the Hessian is constant. */
    boolean isQuadratic();

    /** Tells whether {@link Oracle#hessian} is available, which also promises that f is convex. */
    boolean hasHessian();

    /** Tells whether {@link Oracle#hessianProduct} is exact. Otherwise it is an estimate, good enough for a step. */
    boolean hasExactHessianProduct();

    /** Returns a new evaluator of f over all entries, which lives as long as the scope. */
    Oracle oracle(Scope scope);
}
