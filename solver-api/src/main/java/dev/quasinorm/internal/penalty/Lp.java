package dev.quasinorm.internal.penalty;

import dev.quasinorm.internal.math.Powers;
import dev.quasinorm.spi.Surrogate;

/**
 * The function {@code |t|^p} of one entry or of one group's norm, and everything that follows from that formula.
 *
 * <p>An entry's <em>term</em> is this function times its weight w. The exponent lies in (0, 1] for a caller's problem,
 * and above 1 in some of the paper's subproblems.
 */
public final class Lp {
    /** The absolute value. */
    public static final Lp L1 = new Lp(1);

    /** Far more than needed: each iteration here converges quadratically, and its root is never a double one. */
    private static final int NEWTON_LIMIT = 100;

    /** The least exponent that {@link #smoothed} uses. */
    private static final double LEAST_SMOOTHED = 2.0 / 3;

    private final double p;

    /** The largest {@code w p v^(p - 2) / h} at which the scalar problem has a minimum away from zero. */
    private final double steepest;

    private final Surrogate convex;

    /** Sets the exponent. */
    public Lp(double p) {
        this.p = p;
        convex = Surrogate.convex(1, p);
        steepest = Math.pow(1 - p, 1 - p) / Math.pow(2 - p, 2 - p);
    }

    /** Tells whether this is the absolute value, whose slope at zero is finite and not zero. */
    public boolean isLinear() {
        return p == 1;
    }

    /** Tells whether the second derivative fails to exist at zero, so that Newton's method must not cross it. */
    public boolean isSingularAtZero() {
        return p < 2;
    }

    /** Returns the term. */
    public double value(double w, double t) {
        return t == 0 ? 0 : w * Powers.of(Math.abs(t), p);
    }

    /** Returns the size at which the term has a given value. */
    public double inverse(double w, double term) {
        return Math.pow(term / w, 1 / p);
    }

    /** Returns the term's derivative, away from zero. It is also the weight of the l1 norm that touches it there. */
    public double slope(double w, double t) {
        return Math.copySign(w * p * Powers.of(Math.abs(t), p - 1), t);
    }

    /** Returns the term's second derivative, or zero at zero. */
    public double curvature(double w, double t) {
        return t == 0 ? 0 : (p - 1) * slope(w, t) / t;
    }

    /** Returns t times the slope, from the term's value and so without a power. */
    public double logSlope(double term) {
        return p * term;
    }

    /** Returns the weight of the l1 norm that equals the term at a size. */
    public double secant(double w, double size) {
        return w * Math.pow(size, p - 1);
    }

    /**
     * Returns the t that minimises {@code (t - v)^2 / 2 + w |t|^p}, and zero in a tie.
     *
     * <p>For p below 1 it jumps from zero to {@link #jump} as |v| passes the {@link #threshold}. Beyond that it is the
     * larger root of the derivative, which is convex, so Newton's method falls to it from |v|.
     */
    public double prox(double w, double v) {
        if (p >= 1) {
            return convex.shrink(v, p * w);
        }
        double target = Math.abs(v);
        if (target <= threshold(w)) {
            return 0;
        }
        double t = target;
        for (int k = 0; k < NEWTON_LIMIT; k++) {
            double penaltySlope = slope(w, t);
            double lower = t - (t - target + penaltySlope) / (1 - (1 - p) * penaltySlope / t);
            if (!(lower < t)) {
                break;
            }
            t = lower;
        }
        return Math.copySign(t, v);
    }

    /** Returns the least size that the proximal map gives, other than zero. */
    public double jump(double w) {
        return Math.pow(2 * w * (1 - p), 1 / (2 - p));
    }

    /** Returns the least value of {@code |t|^p} that the proximal map gives, other than zero. */
    public double leastValue(double w) {
        return Math.pow(jump(w), p);
    }

    /** Returns the largest |v| that the proximal map sends to zero. */
    public double threshold(double w) {
        return p == 1 ? w : (2 - p) / (2 * (1 - p)) * jump(w);
    }

    /** Returns the slope of f beyond which an entry of curvature h leaves zero. */
    public double entrySlope(double w, double h) {
        return h * threshold(w / h);
    }

    /** Returns the weight whose {@link #entrySlope} is given. */
    public double weightForEntrySlope(double slope, double h) {
        return h * Math.pow(slope / (threshold(1) * h), 2 - p);
    }

    /** Returns the factor in the weight that changes the {@link #entrySlope} by a given factor. */
    public double lambdaFactor(double slopeFactor) {
        return Math.pow(slopeFactor, 2 - p);
    }

    /**
     * Tells whether {@code h (t - v)^2 / 2} plus the term has any local minimum away from zero.
     *
     * @param term the term at v
     * @param fall {@code h v^2}
     */
    public boolean hasInteriorMinimum(double term, double fall) {
        return p * term < steepest * fall;
    }

    /** Returns the size, beyond a given one, at which the concave {@code room - fall t + w t^p} falls to zero. */
    public double crossing(double w, double room, double fall, double beyond) {
        if (p == 1 || w == 0) {
            return fall > w ? room / (fall - w) : Double.POSITIVE_INFINITY;
        }
        // The start lies beyond the root, from where Newton's method falls to it.
        double t = Math.max(Math.max(2 * beyond, room / (fall * (1 - p))), Math.pow(w / (p * fall), 1 / (1 - p)));
        for (int k = 0; k < NEWTON_LIMIT && Double.isFinite(t); k++) {
            double term = value(w, t);
            double lower = t + (room - fall * t + term) / (fall - p * term / t);
            if (!(lower < t)) {
                break;
            }
            t = lower;
        }
        return t;
    }

    /**
     * Returns the paper's lower bound on a nonzero entry of a first-order stationary point, for p below 1:
     * {@code (w p / sqrt(2 L gap))^(1 / (1 - p))}, where the gap is {@code F(x) - inf f}.
     */
    public double firstOrderBound(double w, double lipschitz, double gap) {
        return Math.pow(w * p / Math.sqrt(2 * lipschitz * gap), 1 / (1 - p));
    }

    /**
     * Returns the paper's lower bound on a nonzero entry of a second-order stationary point:
     * {@code (w p (1 - p) / L)^(1 / (2 - p))}. L may be that entry's own curvature.
     */
    public double secondOrderBound(double w, double lipschitz) {
        return Math.pow(w * p * (1 - p) / lipschitz, 1 / (2 - p));
    }

    /** Returns the paper's conjugate exponent q. */
    double conjugate() {
        return p / (p - 1);
    }

    /** Returns the reweighting for kernels under a shift epsilon. */
    public Surrogate shifted(double lambda, double alpha, double epsilon, double nextEpsilon) {
        return Surrogate.shifted(lambda, p, alpha, epsilon, nextEpsilon);
    }

    /**
     * Returns the reweighting for sizes that are measured in units of the {@link #jump}, under a shift epsilon, and
     * with all sizes and slopes magnified by a factor.
     *
     * <p>Under a shift, a small exponent has almost no slope at zero. So the exponent is raised to at least 2/3, and
     * lambda is rescaled to keep the slope at which an entry leaves zero.
     */
    public Surrogate smoothed(double lambda, double epsilon, double factor) {
        double q = Math.max(p, LEAST_SMOOTHED);
        return Surrogate.shifted(lambda * (2 - p) / (2 - q) * Math.pow(factor, 2 - q), q, 1, factor * epsilon, 0);
    }

    /** Returns the reweighting for kernels under a cap on the weights. */
    Surrogate capped(double lambda, double cap) {
        return Surrogate.capped(lambda, p, cap);
    }

    /** Returns the reweighting for kernels whose surrogate is the function itself. */
    public Surrogate unsmoothed(double lambda) {
        return shifted(lambda, Math.max(1, p), 0, 0);
    }
}
