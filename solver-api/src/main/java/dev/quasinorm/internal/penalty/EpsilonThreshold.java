package dev.quasinorm.internal.penalty;

import dev.quasinorm.spi.Surrogate;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The epsilon of the paper's new IRL1 method: just below the supremum of those that satisfy
 *
 * <pre>epsilon &lt; n lambda [sqrt(2 L_f (F(x0) + epsilon - inf f)) / (lambda p)]^q,   q = p / (p - 1).</pre>
 *
 * <p>Then the weight of a zero entry, {@code lambda p u} with {@code u = (epsilon / (lambda n))^(1 / q)}, exceeds every
 * slope that the descent can meet. Epsilon underflows as p nears 1 while u stays modest, so the work is done in log u.
 * With groups, n counts those. With penalty factors it becomes their sum,
 * and the lambda inside the bracket takes the least positive one.
 *
 * @param u the cap on the weights
 * @param logEpsilon the natural logarithm of epsilon
 */
public record EpsilonThreshold(double u, double logEpsilon) {
    /**
     * The paper stays within 1e-6 of the supremum. That gap is taken as relative, since the supremum may be smaller.
     */
    private static final double GAP = 1e-6;

    /** Doubles have logarithms within 745 of zero, and this many halvings of that range reach their resolution. */
    private static final int BISECTIONS = 80;

    private static final double LOG_RANGE = 700;

    /**
     * Returns the surrogate for a start. Without a threshold that is the limit of epsilon at zero, which lies below
     * any: the weights are uncapped, and the surrogate is the penalty itself.
     */
    public static Surrogate surrogate(Regularizer penalty, int n, double lipschitz, double gap) {
        return of(penalty, n, lipschitz, gap)
                .map(threshold -> penalty.shape().capped(penalty.lambda(), threshold.u()))
                .orElseGet(penalty::unsmoothed);
    }

    /**
     * Computes the threshold of a penalty on n entries that is not convex, if f has the two bounds that it needs.
     *
     * @param gap {@code F(x0) - inf f}
     */
    public static Optional<EpsilonThreshold> of(Regularizer penalty, int n, double lipschitz, double gap) {
        if (!Double.isFinite(lipschitz) || !Double.isFinite(gap)) {
            return Optional.empty();
        }
        double total = IntStream.range(0, n)
                .filter(penalty::leads)
                .mapToDouble(penalty::weight)
                .sum();
        double least = penalty.leastWeight(n).orElseThrow();
        double q = penalty.shape().conjugate();
        double logHeight = Math.log(Math.max(0, gap));
        double logScale = 0.5 * Math.log(2 * lipschitz)
                - Math.log(least)
                - Math.log(penalty.shape().slope(1, 1));
        double low = -LOG_RANGE;
        double high = LOG_RANGE;
        for (int k = 0; k < BISECTIONS; k++) {
            double logU = (low + high) / 2;
            if (logU > logScale + 0.5 * logSum(logHeight, Math.log(total) + q * logU)) {
                high = logU;
            } else {
                low = logU;
            }
        }
        double logU = high + Math.min(1, Math.log1p(-GAP) / q);
        return Optional.of(new EpsilonThreshold(Math.exp(logU), Math.log(total) + q * logU));
    }

    /** Returns {@code log(exp(a) + exp(b))}. */
    private static double logSum(double a, double b) {
        return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }
}
