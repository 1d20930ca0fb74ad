package dev.quasinorm.spi;

import dev.quasinorm.internal.math.Powers;

/**
 * A stand-in for the penalty {@code lambda |t|^p} that has finite weights: every weight rule of the paper in one.
 *
 * <p>With {@code base = |t|^alpha + e epsilon}, where e is the entry's own multiplier, the weight is
 *
 * <pre>s = min(cap, base^(p / alpha - 1))</pre>
 *
 * <ul>
 *   <li>{@link #shifted}: no cap. The value is {@code base^(p / alpha)}, as in the paper's F_{alpha,epsilon}.
 *   <li>{@link #capped}: alpha = 1 and no shift. The value is the paper's {@code h_u(t) - h_u(0)} for u = cap. Leaving
 *       out the constant makes a sum over the support equal the sum over all entries.
 *   <li>{@link #convex}: p = alpha, so that every weight is one and the value is {@code |t|^alpha}.
 * </ul>
 *
 * These scalar functions define what a backend's kernels compute. Instances are immutable.
 */
public final class Surrogate {
    /** Far more than {@link #shrink} needs: its Newton iteration is monotone and starts within a factor of two. */
    private static final int NEWTON_LIMIT = 60;

    private final double lambda;
    private final double p;
    private final double alpha;
    private final double epsilon;
    private final double nextEpsilon;
    private final double cap;
    private final double knot;
    private final double offset;

    private Surrogate(double lambda, double p, double alpha, double epsilon, double nextEpsilon, double cap) {
        this.lambda = lambda;
        this.p = p;
        this.alpha = alpha;
        this.epsilon = epsilon;
        this.nextEpsilon = nextEpsilon;
        this.cap = cap;
        boolean capped = cap != Double.POSITIVE_INFINITY;
        knot = capped ? Math.pow(cap, 1 / (p - 1)) : 0;
        offset = capped ? (1 - p) * Math.pow(cap, p / (p - 1)) : 0;
    }

    /** Returns the surrogate {@code lambda (|t|^alpha + epsilon)^(p / alpha)}. */
    public static Surrogate shifted(double lambda, double p, double alpha, double epsilon, double nextEpsilon) {
        return new Surrogate(lambda, p, alpha, epsilon, nextEpsilon, Double.POSITIVE_INFINITY);
    }

    /** Returns the Lipschitz surrogate {@code lambda h_u(t)} for p below 1. A knot that underflows does no harm. */
    public static Surrogate capped(double lambda, double p, double u) {
        return new Surrogate(lambda, p, 1, 0, 0, u);
    }

    /** Returns the penalty {@code lambda |t|^alpha} as its own surrogate. */
    public static Surrogate convex(double lambda, double alpha) {
        return shifted(lambda, alpha, alpha, 0, 0);
    }

    /** Returns the multiplier of the whole penalty. */
    public double lambda() {
        return lambda;
    }

    /** Returns the exponent of the penalty. */
    public double p() {
        return p;
    }

    /** Returns the exponent of the weighted subproblem, from 1 up. */
    public double alpha() {
        return alpha;
    }

    /** Returns the shift at the current point. */
    public double epsilon() {
        return epsilon;
    }

    /** Returns the shift at the next point, which is smaller in the methods of the second type. */
    public double nextEpsilon() {
        return nextEpsilon;
    }

    /** Returns the largest weight, or infinity. */
    public double cap() {
        return cap;
    }

    /** Returns the base at which the weight reaches the cap, {@code cap^(1 / (p - 1))}; zero without a cap. */
    public double knot() {
        return knot;
    }

    /** Returns {@code h_u(0) = (1 - p) knot^p}; zero without a cap. */
    public double offset() {
        return offset;
    }

    /** Returns {@code |t|^p}, for which the surrogate stands in. */
    public double penalty(double t) {
        return Powers.of(Math.abs(t), p);
    }

    /** Returns {@code s |t|^alpha}, which takes the place of {@link #penalty} in the surrogate's own residual. */
    public double weightedPower(double t, double e) {
        return weight(t, e) * Powers.of(Math.abs(t), alpha);
    }

    /** Returns the weight s of an entry t whose epsilon is multiplied by e. */
    public double weight(double t, double e) {
        return Math.min(cap, Powers.of(Powers.of(Math.abs(t), alpha) + e * epsilon, p / alpha - 1));
    }

    /** Returns the value of an entry, without lambda, under the current epsilon. */
    public double value(double t, double e) {
        return valueAt(Powers.of(Math.abs(t), alpha) + e * epsilon);
    }

    /** Returns the value of an entry, without lambda, under the next epsilon. */
    public double nextValue(double t, double e) {
        return valueAt(Powers.of(Math.abs(t), alpha) + e * nextEpsilon);
    }

    private double valueAt(double base) {
        if (base == 0) {
            return 0;
        }
        return base <= knot ? p * cap * base : Powers.of(base, p / alpha) - offset;
    }

    /** Returns the t that minimises {@code (t - v)^2 / 2 + strength |t|^alpha / alpha}, for any strength. */
    public double shrink(double v, double strength) {
        if (alpha == 1) {
            return Math.abs(v) <= strength ? 0 : v - Math.copySign(strength, v);
        }
        if (alpha == 2 || v == 0 || strength == 0 || strength == Double.POSITIVE_INFINITY) {
            return v / (1 + strength);
        }
        return Math.copySign(root(Math.abs(v), strength), v);
    }

    /**
     * Solves {@code t + strength t^(alpha - 1) = v} by Newton's method in log t. The left side is convex there, so the
     * iterates fall to the root from the start, at which one of the two terms alone equals v.
     */
    private double root(double v, double strength) {
        double t = Math.min(v, Math.pow(v / strength, 1 / (alpha - 1)));
        for (int k = 0; k < NEWTON_LIMIT && t > 0; k++) {
            double penaltySlope = strength * Math.pow(t, alpha - 1);
            double lower = t * Math.exp((v - t - penaltySlope) / (t + (alpha - 1) * penaltySlope));
            if (!(lower < t)) {
                break;
            }
            t = lower;
        }
        return t;
    }
}
