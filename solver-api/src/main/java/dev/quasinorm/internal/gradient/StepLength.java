package dev.quasinorm.internal.gradient;

import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.DeviceVector;

/**
 * The metric of accelerated steps. Its size follows the curvature that they meet, so no bound on the norm of A is
 * needed.
 *
 * <p>It begins alike in all entries, and turns into the diagonal of f's Hessian over some dozens of steps. With that
 * diagonal from the first, short columns would take up the large early residual, which takes many steps to undo.
 */
final class StepLength {
    /** After k steps, the metric's part common to all entries is scaled by {@code exp(-(k / ONSET)^2)}. */
    private static final double ONSET = 18;

    /** An accepted step multiplies the assumed curvature by FALL to RISE, and a failed one by BACKTRACK or more. */
    private static final double FALL = 0.9;

    private static final double RISE = 2;
    private static final double BACKTRACK = 1.3;

    /**
     * A trial's curvature is found by subtracting the momentum's secant. Below this share of that secant, the
     * difference is too inexact to use. One limit is for a quadratic f, and one for any other.
     */
    private static final double LEAST_QUADRATIC_SHARE = 1e-12;

    private static final double LEAST_NONLINEAR_SHARE = 0.1;

    /** The most by which a trial shortens the step if f is not quadratic. Far away, its curvature may be anything. */
    private static final double RETREAT = 10;

    private double largest;
    private final boolean quadratic;
    private double curvature = 1;
    private int steps;

    /** Starts from the largest curvature of f along an entry. */
    StepLength(double largest, boolean quadratic) {
        this.largest = largest;
        this.quadratic = quadratic;
    }

    AcceleratedStep.Metric metric(DeviceVector diagonal) {
        return new AcceleratedStep.Metric(diagonal, largest * Math.exp(-Math.pow(steps / ONSET, 2)), curvature);
    }

    /**
     * Begins a new descent. Caps the assumed curvature at the number of entries, its value for identical columns, so
     * that an overestimate from the last descent cannot make the steps vanish.
     */
    void restart(int entries) {
        curvature = Math.min(curvature, entries);
    }

    /**
     * Switches to the purely diagonal metric. Call it when progress stalls: the common part may be keeping the entries
     * of short columns from moving.
     */
    void separate() {
        largest = 0;
    }

    /** Returns how many steps have been taken. */
    int steps() {
        return steps;
    }

    /**
     * Returns the curvature that a trial met beyond the extrapolated point, or zero if that cannot be told.
     *
     * @param secant the product of that part of the step with the change in the gradient over it
     * @param squaredLength its length in the metric
     * @param carried the secant of the part that the momentum gave, from which the first was found by subtraction
     */
    double met(double secant, double squaredLength, double carried) {
        if (curvature * squaredLength < (quadratic ? LEAST_QUADRATIC_SHARE : LEAST_NONLINEAR_SHARE) * carried) {
            return 0;
        }
        return quadratic ? secant / squaredLength : Math.min(secant / squaredLength, RETREAT * curvature);
    }

    /** Tells whether a trial met more curvature than was assumed. */
    boolean isTooLong(double met) {
        return !(met <= curvature);
    }

    /** Notes the curvature along a step that was taken. A step of no length has none, and changes nothing. */
    void accept(double met) {
        steps++;
        curvature = Double.isFinite(met) ? Math.max(FALL * curvature, Math.min(met, RISE * curvature)) : curvature;
    }

    /** Notes the curvature along a trial that failed. */
    void shorten(double met) {
        curvature = Double.isFinite(met) ? Math.max(BACKTRACK * curvature, met) : RETREAT * curvature;
    }
}
