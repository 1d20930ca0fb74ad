package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;

/** The smooth term f on a backend, over all its entries. */
public interface Smooth extends LossScale {
    /** Returns the backend that holds the vectors. */
    Backend backend();

    /** Returns an upper bound on the Lipschitz constant L_f of the gradient, or infinity if none is known. */
    double lipschitz();

    /** Returns how often f has been evaluated, if its work is not counted in products. */
    default long evaluations() {
        return 0;
    }

    /** Tells whether f is a linear model of a stored matrix, so that work on some entries costs less than on all. */
    boolean hasColumns();

    /** Tells whether {@link Oracle#hessianProduct} is exact. Otherwise it is an estimate, good enough for a step. */
    boolean hasExactHessianProduct();

    /** Returns a new evaluator of f over all entries, which lives as long as the scope. */
    Oracle oracle(Scope scope);
}
