package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.RestrictedLoss;
import dev.quasinorm.internal.loss.RowLoss;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.penalty.Regularizer;

/**
 * The method that minimises on a working set. {@link #of} makes every such choice, and this class holds the limits on
 * size that it depends on.
 */
public enum SolverChoice {
    /** Proximal Newton steps with a stored Hessian and its Cholesky factor. */
    FACTOR,

    /** Proximal Newton steps whose models are minimised by coordinate descent. */
    COORDINATE_DESCENT,

    /** Proximal Newton steps on groups, whose systems are solved by conjugate gradients. */
    CONJUGATE_GRADIENT,

    /** A few spectral gradient steps, which settle nearly orthogonal columns for less than their Gram matrix costs. */
    SPECTRAL_GRADIENT,

    /** Accelerated gradient steps, which need only products. */
    ACCELERATED_GRADIENT;

    /** The largest working set that is factored. Its Hessian and factor take 256 MiB. */
    public static final int LARGEST_FACTORED = 4096;

    /** The largest working set with groups that is factored. Its factor is computed afresh for each step. */
    public static final int LARGEST_REFACTORED = 1024;

    /**
     * Coordinate descent takes k columns if {@code k >= LEAST_FOR_COORDINATES} and {@code k^2} exceeds a ratio times
     * their stored entries. The squared loss has the largest ratio, since its Hessian never changes.
     */
    private static final int LEAST_FOR_COORDINATES = 48;

    private static final double SPARSE_HESSIAN_RATIO = 0.1;
    private static final double DENSE_HESSIAN_RATIO = 2;
    private static final double QUADRATIC_HESSIAN_RATIO = 16;

    /** Beyond so many candidates, a Gram matrix for each fold is worth its memory only with this many rows for each. */
    private static final int SMALL_GRAM = 384;

    private static final int ROWS_PER_GRAM_COLUMN = 16;

    /** The method in use on groups stays until the other is this many times quicker. */
    private static final double HYSTERESIS = 1.3;

    /** What the earlier rounds on one problem have shown. */
    static final class History {
        SolverChoice last = FACTOR;

        /** Whether spectral steps, or coordinate descent, have run out of steps, as happens on correlated columns. */
        boolean spectralStepsFailed;

        boolean coordinateDescentFailed;

        /** About how many products with the Hessian conjugate gradients take for one model. */
        double productsPerModel = 6;
    }

    /** Chooses the method for a working set. */
    static SolverChoice of(
            RestrictedLoss loss, Regularizer penalty, int[] entries, Accuracy accuracy, History history) {
        if (loss instanceof BackendLoss backend) {
            if (!canFactor(backend.smooth(), penalty, entries.length)) {
                return ACCELERATED_GRADIENT;
            }
            return accuracy == Accuracy.ROUGH && !history.spectralStepsFailed ? SPECTRAL_GRADIENT : FACTOR;
        }
        return loss instanceof RowLoss rows ? inPool(rows.scale(), penalty, entries, history) : FACTOR;
    }

    private static SolverChoice inPool(Fold fold, Regularizer penalty, int[] entries, History history) {
        boolean fits = canFactor(penalty, entries.length);
        if (penalty.isGrouped() || fold.width() > 1) {
            double margin = history.last == FACTOR ? HYSTERESIS : 1 / HYSTERESIS;
            boolean quicker = fold.isQuadratic()
                    || new StepCosts(fold, entries).productsForFactor() < margin * history.productsPerModel;
            return fits && quicker ? FACTOR : CONJUGATE_GRADIENT;
        }
        boolean smaller = history.last == COORDINATE_DESCENT || areSmallerThanHessian(fold, entries);
        return !fits || (smaller && !history.coordinateDescentFailed) ? COORDINATE_DESCENT : FACTOR;
    }

    private static boolean areSmallerThanHessian(Fold fold, int[] entries) {
        double ratio = fold.isQuadratic()
                ? QUADRATIC_HESSIAN_RATIO
                : fold.pool().isSparse() ? SPARSE_HESSIAN_RATIO : DENSE_HESSIAN_RATIO;
        return entries.length >= LEAST_FOR_COORDINATES
                && (double) entries.length * entries.length
                        > ratio * fold.pool().entries(entries);
    }

    /** Tells whether a fold's loss should be evaluated through the Gram matrix of so many candidates. */
    static boolean suitsGram(Fold fold, Regularizer penalty, int[] entries, int candidates, History history) {
        int affordable = candidates >= fold.pool().ones()
                ? LARGEST_FACTORED
                : Math.min(LARGEST_FACTORED, Math.max(SMALL_GRAM, fold.pool().rows() / ROWS_PER_GRAM_COLUMN));
        return fold.isQuadratic()
                && candidates <= affordable
                && canFactor(penalty, candidates / 2)
                && inPool(fold, penalty, entries, history) == FACTOR;
    }

    /** Tells whether the Hessian of f on so many entries can be formed and factored. */
    public static boolean canFactor(Smooth f, Regularizer penalty, int size) {
        return f.hasColumns() && canFactor(penalty, size);
    }

    /** Tells whether the Hessian of f can be factored on the entries that may move at x. */
    public static boolean canFactor(Smooth f, Regularizer penalty, double[] x) {
        return f.hasColumns() && canFactor(penalty, penalty.movable(x).length);
    }

    private static boolean canFactor(Regularizer penalty, int size) {
        return size <= (penalty.isGrouped() ? LARGEST_REFACTORED : LARGEST_FACTORED);
    }
}
