package dev.quasinorm.internal.gradient;

/**
 * The constants of the paper's backtracking.
 *
 * @param initial the curvature of the very first trial, L_0^0
 * @param min the least curvature of a first trial, L_min
 * @param max the greatest curvature of a first trial, L_max
 * @param growth the factor between trials, tau
 * @param decrease the decrease demanded, c
 */
public record LineSearch(double initial, double min, double max, double growth, double decrease) {
    /** Returns the constants of the paper's experiments, in the given unit of curvature. */
    public static LineSearch paper(double unit) {
        return new LineSearch(unit, 1e-8 * unit, 1e8 * unit, 1.1, 1e-4 * unit);
    }

    /** Returns constants for inner solves, which need not follow the paper and gain by fewer trials. */
    public static LineSearch brisk(double unit) {
        return new LineSearch(unit, 1e-12 * unit, 1e12 * unit, 2, 1e-12 * unit);
    }

    /** Returns the spectral curvature {@code dx' dg / |dx|^2}, kept within its bounds. */
    double spectral(double secant, double squaredLength) {
        return Math.max(min, Math.min(max, secant / squaredLength));
    }
}
