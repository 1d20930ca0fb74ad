package dev.quasinorm.fit;

import dev.quasinorm.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The cross-validated errors along a path, and the tests that decide where the path ends. */
final class ErrorCurve {
    /** An upturn needs AFTER points past the minimum, of which the last RUN lie significantly above it. */
    private static final int AFTER = 5;

    private static final int RUN = 2;

    /**
     * An upturn also needs distance from the minimum. Either the entry slope, the least gradient at which a feature
     * enters, is at most DISTANCE times its value there, or the model has over {@code GROWTH * size + FEATURES}
     * features.
     */
    private static final double DISTANCE = 0.6;

    private static final double GROWTH = 1.5;
    private static final int FEATURES = 100;

    /**
     * A rise of less than one standard error is still significant if it exceeds RISE times the error's scale, and
     * AGREEMENT standard errors of the folds' paired differences.
     */
    private static final double RISE = 0.005;

    private static final double AGREEMENT = 2.5;

    /** The least relative decrease that counts as falling, while the entry slope shrinks by the factor DISTANCE. */
    private static final double FALL = 0.005;

    private final double[] weights;
    private final int[] counted;
    private final double ceiling;
    private final List<double[]> byFold = new ArrayList<>();
    private final List<PathPoint.Estimate> estimates = new ArrayList<>();
    private final List<Double> slopes = new ArrayList<>();
    private final List<Integer> sizes = new ArrayList<>();
    private int least;

    /**
     * Takes the weight of each fold's samples, or zero for a fold that has no say.
     *
     * @param ceiling an upper bound on the scale against which changes in the error are measured
     */
    ErrorCurve(double[] weights, double ceiling) {
        this.weights = weights;
        counted = Vectors.support(weights);
        this.ceiling = ceiling;
    }

    /**
     * Returns the scale for relative changes: the least of the ceiling, and the folds' mean and median error at the
     * minimum. The median guards against an outlying fold.
     */
    private double scale() {
        double[] sorted = Vectors.pick(byFold.get(least), counted);
        Arrays.sort(sorted);
        return Math.min(Math.min(ceiling, mean(least)), sorted[sorted.length / 2]);
    }

    /**
     * Adds each fold's mean error at the next lambda, with the slope at which a feature enters there and the size of
     * the model.
     */
    void add(double[] errors, double slope, int size) {
        sizes.add(size);
        byFold.add(errors);
        slopes.add(slope);
        estimates.add(estimate(errors));
        least = mean(size() - 1) < mean(least) ? size() - 1 : least;
    }

    int size() {
        return estimates.size();
    }

    /** Returns the index of the least error. */
    int least() {
        return least;
    }

    PathPoint.Estimate get(int k) {
        return estimates.get(k);
    }

    private double mean(int k) {
        return estimates.get(k).mean();
    }

    /** Returns the mean over the folds and its standard error, with each fold weighted by its samples as in glmnet. */
    private PathPoint.Estimate estimate(double[] means) {
        double total = Vectors.sum(weights);
        double mean = Vectors.dot(weights, means) / total;
        double[] squares =
                Arrays.stream(means).map(own -> (own - mean) * (own - mean)).toArray();
        return new PathPoint.Estimate(mean, Math.sqrt(Vectors.dot(weights, squares) / total / (counted.length - 1)));
    }

    /** Tells whether several points have followed the least error. */
    boolean isPastItsLeast() {
        return size() - 1 - least >= AFTER;
    }

    /** Tells whether the error has clearly turned upward. */
    boolean hasTurned() {
        int last = size() - 1;
        boolean distant = slopes.get(last) <= DISTANCE * slopes.get(least)
                || sizes.get(last) > GROWTH * sizes.get(least) + FEATURES;
        return isPastItsLeast()
                && distant
                && IntStream.rangeClosed(last - RUN + 1, last).allMatch(this::liesAbove);
    }

    private boolean liesAbove(int k) {
        PathPoint.Estimate rise = estimate(Vectors.axpy(byFold.get(k), -1, byFold.get(least)));
        return rise.mean() > get(least).standardError()
                || (rise.mean() > RISE * scale() && rise.mean() > AGREEMENT * rise.standardError());
    }

    /** Tells whether the least error is recent, and well below that a little earlier. */
    boolean isFalling() {
        return mean(least) < mean(earlier()) - FALL * scale() && least > earlier();
    }

    /** Tells whether the least error is no longer recent, or has gained nothing in its fourth digit. */
    boolean isFlat() {
        return earlier() > 0 && mean(least) > mean(Math.min(least, earlier())) - 1e-4 * scale();
    }

    /** Tells whether the last entry slope exceeds {@code sqrt(error / samples) / 2}, half the noise in a gradient. */
    boolean isAboveNoise(int samples) {
        return slopes.get(size() - 1) > Math.sqrt(scale() / samples) / 2;
    }

    private int earlier() {
        int k = size() - 1;
        while (k > 0 && DISTANCE * slopes.get(k) < slopes.get(size() - 1)) {
            k--;
        }
        return k;
    }
}
