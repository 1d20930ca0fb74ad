package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;

/**
 * A prior for sparse effects of any size: a spike at zero, and normal slabs whose variances lie a factor of ten apart.
 * Their shares are learned from the data, by expectation maximisation.
 */
final class SpikeAndSlab {
    private static final double SPACING = 10;

    /** The initial mixture weight of each slab, relative to that of the next wider one. */
    private static final double TAPER = 0.7;

    /** The squared mean of a half-normal distribution, over its second moment. It shapes a non-negative slab. */
    private static final double HALF_NORMAL = 2 / Math.PI;

    /** A floor on the mixture weights, so that a component can still explain an effect that no other can. */
    private static final double LEAST_SHARE = 1e-30;

    /** The second moment of each component, with the spike first. */
    private final double[] widths;

    private final double[] shares;
    private final double[] claims;
    private final double[] weights;

    /**
     * The first two moments of one effect's distribution.
     *
     * @param mean its expected value
     * @param variance the variance about that
     */
    record Belief(double mean, double variance) {}

    /** Spreads the slabs between two variances, and gives them a total share. */
    SpikeAndSlab(double narrowest, double widest, double density) {
        double range = Math.max(1, widest / narrowest);
        int steps = (int) Math.ceil(Math.log(range) / Math.log(SPACING));
        widths = new double[steps + 2];
        shares = new double[widths.length];
        claims = new double[widths.length];
        weights = new double[widths.length];
        for (int k = 0; k <= steps; k++) {
            widths[k + 1] = narrowest * Math.pow(range, 1 - k / Math.max(1.0, steps));
            shares[k + 1] = density * Math.pow(TAPER, k) * (1 - TAPER) / (1 - Math.pow(TAPER, steps + 1));
        }
        shares[0] = 1 - density;
    }

    /**
     * Combines the prior with what the data say of one group of effects, which all come from the same component, and
     * notes which components explain them.
     *
     * @param odds multiplies this group's odds of not being zero
     */
    Belief[] posterior(Belief[] data, double odds, boolean nonNegative) {
        double offCentre = nonNegative ? HALF_NORMAL : 0;
        for (int k = 0; k < widths.length; k++) {
            weights[k] = 0;
            for (Belief one : data) {
                double distance = one.mean() - Math.sqrt(offCentre * widths[k]);
                double variance = one.variance() + (1 - offCentre) * widths[k];
                weights[k] -= 0.5 * (distance * distance / variance + Math.log(variance));
            }
        }
        double highest = Vectors.max(weights);
        Arrays.setAll(weights, k -> (k == 0 ? 1 : odds) * shares[k] * Math.exp(weights[k] - highest));
        double total = Vectors.sum(weights);
        for (int k = 0; k < widths.length; k++) {
            weights[k] /= total;
            claims[k] += weights[k];
        }
        Belief[] posteriors = new Belief[data.length];
        Arrays.setAll(posteriors, i -> mix(data[i], offCentre));
        return posteriors;
    }

    /** Returns the posterior mixture's moments, computed about the data's mean to avoid cancellation. */
    private Belief mix(Belief data, double offCentre) {
        double shift = 0;
        double square = 0;
        for (int k = 0; k < widths.length; k++) {
            double own = (1 - offCentre) * widths[k];
            double trust = data.variance() / (data.variance() + own);
            double step = trust * (Math.sqrt(offCentre * widths[k]) - data.mean());
            shift += weights[k] * step;
            square += weights[k] * (step * step + trust * own);
        }
        return new Belief(data.mean() + shift, square - shift * shift);
    }

    /** The M step: sets each mixture weight to the component's mean responsibility since the last call. */
    void learn() {
        double count = Vectors.sum(claims);
        Arrays.setAll(shares, k -> claims[k] / count + LEAST_SHARE);
        Arrays.fill(claims, 0);
    }
}
