package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;

/** The mean and standard deviation of each feature in each training set. Threads may set different features at once. */
public final class FoldMoments {
    private final RowOrder order;
    private final double[] weights;
    private final double[] runWeights;
    private final int[] runOf;

    /** For each training set and feature. */
    private final double[][] means;

    private final double[][] deviations;

    /** Takes the weight at each place of the order. */
    FoldMoments(RowOrder order, double[] weights, int features) {
        this.order = order;
        this.weights = weights;
        runOf = new int[weights.length];
        runWeights = new double[order.folds() + 1];
        for (int run = 0; run < runWeights.length; run++) {
            Arrays.fill(runOf, order.run(run).from(), order.run(run).to(), run);
            runWeights[run] =
                    Vectors.sum(weights, order.run(run).from(), order.run(run).to());
        }
        means = new double[runWeights.length][features];
        deviations = new double[runWeights.length][features];
    }

    /** Returns the run at a position of the row order: a fold, or last the rows that are never held out. */
    int runOf(int place) {
        return runOf[place];
    }

    void set(int set, int feature, double mean, double deviation) {
        means[set][feature] = mean;
        deviations[set][feature] = deviation;
    }

    /** Computes feature j's moments in every training set, by merging those of the runs before and after its fold. */
    void add(int j, int count, int[] places, double[] values) {
        Moments[] runs = runs(count, places, values);
        Moments[] after = new Moments[runs.length + 1];
        after[runs.length] = Moments.NONE;
        for (int run = runs.length - 1; run >= 0; run--) {
            after[run] = runs[run].plus(after[run + 1]);
        }
        Moments before = Moments.NONE;
        for (int set = 0; set < runs.length; set++) {
            Moments own = set == order.folds() ? after[0] : before.plus(after[set + 1]);
            set(set, j, own.mean(), own.deviation());
            before = before.plus(runs[set]);
        }
    }

    /**
     * Returns each run's moments. They are summed about one of its values, so a constant's variance is exactly zero.
     */
    private Moments[] runs(int count, int[] places, double[] values) {
        int[] stored = new int[runWeights.length];
        double[] anchors = new double[stored.length];
        double[] totals = new double[stored.length];
        double[] sums = new double[stored.length];
        double[] squares = new double[stored.length];
        for (int k = 0; k < count; k++) {
            if (places[k] < weights.length) {
                int run = runOf[places[k]];
                anchors[run] = stored[run]++ == 0 ? values[k] : anchors[run];
                double weighted = weights[places[k]] * (values[k] - anchors[run]);
                totals[run] += weights[places[k]];
                sums[run] += weighted;
                squares[run] += weighted * (values[k] - anchors[run]);
            }
        }
        Moments[] runs = new Moments[stored.length];
        for (int run = 0; run < runs.length; run++) {
            double offset = stored[run] == 0 ? 0 : sums[run] / totals[run];
            Moments nonzeros =
                    new Moments(totals[run], anchors[run] + offset, Math.max(0, squares[run] - offset * sums[run]));
            runs[run] = stored[run] == order.run(run).count()
                    ? nonzeros
                    : nonzeros.plus(new Moments(Math.max(0, runWeights[run] - totals[run]), 0, 0));
        }
        return runs;
    }

    /** Returns the index of the training set with all the rows. */
    public int whole() {
        return order.folds();
    }

    /** Returns each feature's mean in a training set. */
    public double[] means(int set) {
        return means[set];
    }

    /** Returns each feature's mean over all the rows. */
    public double[] means() {
        return means[order.folds()];
    }

    /** Returns each feature's standard deviation in a training set. */
    public double[] deviations(int set) {
        return deviations[set];
    }

    /** Returns each feature's standard deviation over all the rows. */
    public double[] deviations() {
        return deviations[order.folds()];
    }
}
