package dev.quasinorm.internal.model;

import dev.quasinorm.internal.math.Powers;

/** The exact proximal map of {@code |t|^p}, for {@code 0 < p <= 1}. */
public final class LpProx {
    /** Far more than needed: the iteration converges quadratically, and the root is never a double one. */
    private static final int NEWTON_LIMIT = 100;

    private LpProx() {}

    /**
     * Returns the t that minimises {@code (t - v)^2 / 2 + strength |t|^p}, and zero in a tie.
     *
     * <p>The minimiser jumps from zero to {@code s = (2 strength (1 - p))^(1 / (2 - p))} as |v| passes
     * {@code s + strength p s^(p - 1)}. Beyond that it is the larger root of the derivative, which is convex, so
     * Newton's method falls to it from |v|.
     */
    public static double of(double v, double strength, double p) {
        double target = Math.abs(v);
        if (target <= threshold(strength, p)) {
            return 0;
        }
        double t = target;
        for (int k = 0; k < NEWTON_LIMIT; k++) {
            double pull = strength * p * Powers.of(t, p - 1);
            double lower = t - (t - target + pull) / (1 - (1 - p) * pull / t);
            if (!(lower < t)) {
                break;
            }
            t = lower;
            if (p == 1) {
                break;
            }
        }
        return Math.copySign(t, v);
    }

    /** Returns the largest |v| that the map sends to zero. */
    public static double threshold(double strength, double p) {
        return p == 1 ? strength : (2 - p) / (2 * (1 - p)) * Math.pow(2 * strength * (1 - p), 1 / (2 - p));
    }
}
