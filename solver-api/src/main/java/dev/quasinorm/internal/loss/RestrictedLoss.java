package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;

/**
 * The smooth term f as a function of a list of entries, all others being zero. Points and gradients are on the host,
 * and hold the listed entries alone. An instance remembers the point last evaluated, and serves one thread.
 */
public sealed interface RestrictedLoss permits BackendLoss, ColumnLoss {
    /** Returns the sizes of f. */
    LossScale scale();

    /** Moves to x, and returns it with f and the gradient. */
    Point at(int[] entries, double[] x);

    /** Returns f at x, and stays at the point last evaluated. */
    double trial(int[] entries, double[] x);

    /** Returns the slopes of the entries that may join a list, at the point last evaluated, which is given. */
    Slopes candidates(int[] entries, Point point);

    /** Returns the rounding errors at a point. */
    default Rounding rounding(int[] entries, Point point) {
        return Rounding.at(scale(), entries, point);
    }
}
