package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.runtime.Scope;

/** A {@link RestrictedLoss} that a backend evaluates. Every entry is a candidate, and pricing them takes a pass. */
public abstract sealed class BackendLoss implements RestrictedLoss permits BlockLoss, ProductLoss {
    BackendLoss() {}

    /** Returns the loss of f, which lives as long as the scope. */
    public static BackendLoss of(Scope scope, Smooth f) {
        return f instanceof LinearModel model && f.hasColumns()
                ? new BlockLoss(scope, model)
                : new ProductLoss(scope, f);
    }

    /** Returns f. */
    public abstract Smooth smooth();

    /** Moves to a point on all n entries, and returns it with f and the whole gradient. */
    public abstract Point at(double[] x);

    /**
     * Lets the slopes of zero entries have only six digits from now on, where that is quicker. That suits the starts
     * and the moves for p below 1: a decision that six digits get wrong gains less than the tolerance.
     */
    public void allowEstimates() {}
}
