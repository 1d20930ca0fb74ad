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
    /** The steps over which the common part of the metric falls by the factor e. It then falls ever faster. */
    private static final double ONSET = 18;

    /** The least and the most by which a step changes the assumed curvature, and the least for a failed trial. */
    private static final double FALL = 0.9;

    private static final double RISE = 2;
    private static final double BACKTRACK = 1.3;

    /**
     * The least share of the momentum's secant that another must have to be told from it, if f is quadratic and if not.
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
     * Begins a descent from a new point. What the last one met far away, or took from rounding, could leave its steps
     * no length, so no more is assumed than so many equal columns would have.
     */
    void restart(int entries) {
        curvature = Math.min(curvature, entries);
    }

    /**
     * Drops the common part of the metric, for when only columns that are too short to move under it have anything to
     * gain.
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
