package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.spi.Surrogate;

/**
 * The surrogates that lead accelerated steps to a penalty, one for each step.
 *
 * <ol>
 *   <li>The penalty falls from a size at which few entries leave zero. It falls more slowly while the steps lag behind
 *       it, since a support that has grown too large is slow to shrink.
 *   <li>For p below 1, epsilon then falls. Until it has, entries may enter and leave freely, which leads to a lower
 *   local minimum than the exact proximal map does.
 * </ol>
 *
 * Both phases hurry if the steps are limited.
 */
final class Homotopy {
    /** Each step multiplies the penalty's inflation by {@code LAG * violation}, clamped to [FASTEST, SLOWEST]. */
    private static final double FASTEST = 0.5;

    private static final double SLOWEST = 0.98;
    private static final double LAG = 2;

    /** Epsilon's first and last values in the units of {@link Scales}, and the steps between them. */
    private static final double WIDEST = 1.5;

    private static final double NARROWEST = 0.25;
    private static final int NARROWING_STEPS = 25;

    /** The most that each phase may take of the steps that the limits allow. */
    private static final double SHARE = 0.3;

    private final Regularizer penalty;
    private final double patience;
    private final double narrowing;
    private double stepsLeft;
    private double inflation;
    private double epsilon;

    /**
     * Begins at a point with its whole gradient.
     *
     * @param patience how many times more slowly than usual to go
     */
    Homotopy(Regularizer penalty, Scales scales, Point from, double patience, double allowedSteps) {
        this.penalty = penalty;
        this.patience = patience;
        stepsLeft = SHARE * allowedSteps;
        narrowing = Math.pow(NARROWEST / WIDEST, 1 / Math.max(1, Math.min(patience * NARROWING_STEPS, stepsLeft)));
        epsilon = penalty.shape().isLinear() ? 0 : WIDEST;
        Surrogate last = penalty.shape().smoothed(penalty.lambda(), epsilon, 1);
        double barrier = last.lambda() * last.p() * last.weight(0, 1);
        inflation =
                Math.max(1, FASTEST * penalty.toL1(barrier, scales.factors()).steepest(from));
    }

    boolean hasArrived() {
        return inflation == 1 && epsilon < NARROWEST;
    }

    Surrogate surrogate() {
        return penalty.shape().smoothed(penalty.lambda(), epsilon, inflation);
    }

    /** Moves on, after a step that left the given violation. */
    void stepped(double violation) {
        if (inflation == 1) {
            epsilon *= narrowing;
            return;
        }
        double usual = Math.pow(Math.max(FASTEST, Math.min(SLOWEST, LAG * violation)), 1 / patience);
        double needed = Math.pow(inflation, -1 / Math.max(1, stepsLeft--));
        inflation = Math.max(1, inflation * Math.min(usual, needed));
    }
}
