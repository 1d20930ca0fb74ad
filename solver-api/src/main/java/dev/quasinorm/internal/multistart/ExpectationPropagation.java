package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.multistart.SpikeAndSlab.Belief;
import dev.quasinorm.internal.penalty.Partition;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * Approximates the posterior mean of the effects under a {@link SpikeAndSlab} prior (Minka, <i>Expectation Propagation
 * for Approximate Bayesian Inference</i>, 2001). Each step does this for every entry:
 *
 * <ol>
 *   <li>The cavity: what the data say of it, when all the others have their normal priors.
 *   <li>Its posterior, from the cavity and the sparse prior.
 *   <li>Its next normal prior: the one that would give the same mean and variance.
 * </ol>
 *
 * <p>With an inexact system all entries share one variance. That is vector approximate message passing (Rangan,
 * Schniter and Fletcher, 2019), which does as well on random matrices but not on coherent ones.
 */
final class ExpectationPropagation {
    /** The damping factors for separate variances, which oscillate sooner, and for one shared variance. */
    private static final double EXACT_STRIDE = 0.5;

    private static final double SHARED_STRIDE = 0.8;

    /** The bounds on a posterior's variance, over the cavity's, within which a normal prior can match it. */
    private static final double LEAST_RATIO = 1e-6;

    private static final double MOST_RATIO = 0.99;

    /** It gives up after this many steps in which the cavities' variances have not fallen by this share. */
    private static final int MOST_IDLE_SWEEPS = 15;

    private static final double PROGRESS = 0.05;

    /** It has converged when the means move by this share of their variance, in the mean square. */
    private static final double SETTLED = 1e-4;

    /** Guards that a run seldom meets: its length, and the growth of a squared effect that shows it to diverge. */
    private static final int STEPS = 200;

    private static final double DIVERGED = 1e12;

    private final RidgeRegression ridge;
    private final Effects effects;
    private final int[] entries;
    private final Partition groups;
    private final double[] odds;

    private ExpectationPropagation(RidgeRegression ridge, DoubleSupplier logOdds) {
        this.ridge = ridge;
        effects = ridge.effects();
        entries = effects.penalised();
        groups = effects.groups();
        odds = IntStream.range(0, groups.count())
                .mapToDouble(group -> Math.exp(logOdds.getAsDouble()) / effects.cost(entries[groups.first(group)]))
                .toArray();
    }

    /** Returns the effects at the end. */
    static double[] run(RidgeRegression ridge) {
        return new ExpectationPropagation(ridge, () -> 0).iterate();
    }

    /** Runs with random odds for each entry. Near the limit of recovery, some lead past a false fixed point. */
    static double[] restart(RidgeRegression ridge, SplittableRandom random) {
        return new ExpectationPropagation(ridge, random::nextGaussian).iterate();
    }

    private double[] iterate() {
        double[] u = ridge.solve();
        Belief[] cavities = cavities();
        double widest = largestSquare(cavities);
        double density = 0.5 * Math.min(1, ridge.samples() / (double) entries.length);
        SpikeAndSlab prior =
                new SpikeAndSlab(effects.threshold() * effects.threshold() / effects.groupSize(), widest, density);
        double[] means = Vectors.pick(u, entries);
        double least = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int step = 0; step < STEPS && largestSquare(cavities) <= DIVERGED * widest; step++) {
            Belief[] posteriors = posteriors(prior, cavities);
            double change = 0;
            double logVariance = 0;
            for (int k = 0; k < entries.length; k++) {
                double move = posteriors[k].mean() - means[k];
                means[k] = posteriors[k].mean();
                change += move * move / cavities[k].variance() / entries.length;
                logVariance += Math.log(cavities[k].variance()) / entries.length;
            }
            if (logVariance < least - PROGRESS) {
                least = logVariance;
                idle = 0;
            } else if (++idle == MOST_IDLE_SWEEPS || change < SETTLED) {
                break;
            }
            if (!ridge.mayContinue()) {
                break;
            }
            prior.learn();
            match(cavities, posteriors);
            u = ridge.solve();
            cavities = cavities();
        }
        for (int k = 0; k < entries.length; k++) {
            u[entries[k]] = means[k];
        }
        return u;
    }

    private double largestSquare(Belief[] beliefs) {
        return effects.largestSquare(
                Arrays.stream(beliefs).mapToDouble(Belief::mean).toArray());
    }

    /** Returns the cavities. Their variance is at least the noise's, which is 1, and a floor set by rounding. */
    private Belief[] cavities() {
        double[] precisions = ridge.system().precisions();
        return Arrays.stream(entries)
                .mapToObj(j -> new Belief(
                        ridge.mean(j) + ridge.score(j) / precisions[j],
                        Math.max(1 / precisions[j] - ridge.variance(j), Math.max(1, 1e-9 * ridge.variance(j)))))
                .toArray(Belief[]::new);
    }

    /** Returns each entry's posterior moments, from its cavity and the sparse prior. */
    private Belief[] posteriors(SpikeAndSlab prior, Belief[] cavities) {
        Belief[] posteriors = new Belief[entries.length];
        for (int group = 0; group < groups.count(); group++) {
            int[] places = groups.members(group);
            Belief[] data = new Belief[places.length];
            Arrays.setAll(data, k -> cavities[places[k]]);
            Belief[] own = prior.posterior(data, odds[group], effects.isConstrained(entries[places[0]]));
            for (int k = 0; k < places.length; k++) {
                posteriors[places[k]] = own[k];
            }
        }
        return posteriors;
    }

    /** Sets the normal priors by moment matching. It damps the posterior's moments, since those stay bounded. */
    private void match(Belief[] cavities, Belief[] posteriors) {
        double[] ratios = new double[entries.length];
        double[] own = new double[entries.length];
        Arrays.setAll(own, k -> posteriors[k].variance() / cavities[k].variance());
        // A group shares one ratio, so that no direction within it is special.
        double[] ones = Vectors.ones(entries.length);
        Arrays.setAll(ratios, k -> groups.dot(groups.groupOf(k), own, ones) / groups.size(groups.groupOf(k)));
        boolean exact = ridge.system().isExact();
        if (!exact) {
            Arrays.fill(ratios, Vectors.sum(ratios) / ratios.length);
        }
        double stride = exact ? EXACT_STRIDE : SHARED_STRIDE;
        for (int k = 0; k < entries.length; k++) {
            int j = entries[k];
            Belief cavity = cavities[k];
            double ratio = ridge.variance(j) / (ridge.variance(j) + cavity.variance());
            double mean = ridge.mean(j) + ratio * (cavity.mean() - ridge.mean(j));
            ratio += stride * (Math.max(LEAST_RATIO, Math.min(MOST_RATIO, ratios[k])) - ratio);
            mean += stride * (posteriors[k].mean() - mean);
            ridge.setPrior(j, (mean - ratio * cavity.mean()) / (1 - ratio), cavity.variance() * ratio / (1 - ratio));
        }
    }
}
