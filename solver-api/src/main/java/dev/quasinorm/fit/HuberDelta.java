package dev.quasinorm.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.Search;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.validation.RankedValues;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Finds the delta of the Huber loss that suits the size of the residuals. */
final class HuberDelta {
    /**
     * At so many standard deviations, the loss is 95% as efficient as the squared one for normal noise (Huber, 1964).
     */
    private static final double EFFICIENT = 1.345;

    /** The ratios of a normal standard deviation to the median and to the mean absolute deviation. */
    private static final double PER_MEDIAN = 1.4826;

    private static final double PER_MEAN = 1.2533;

    /** A delta that differs from the suitable one by this factor gets a notice. */
    private static final double FAR = 10;

    /** Residuals below this share of the targets' spread are rounding, and no guide. */
    private static final double EXACT = 1e-6;

    /** The most lasso fits. The first that does not halve the delta is the last. */
    private static final int PILOTS = 8;

    private static final int PILOT_LENGTH = 30;

    private HuberDelta() {}

    /**
     * Starts from the spread of the targets, which includes what the features explain, and goes on to that of a lasso's
     * held-out residuals. It does not depend on the p or lambda that is asked for.
     */
    static double of(Dataset data, FitOptions options) {
        FitProblem task = FitProblem.of(data, options.values);
        double first = suited(task, offsets(task));
        if (first == 0 || data.table().rows().length < 3) {
            return first == 0 ? 1 : first;
        }
        FitOptions pilot = options.withExponents(1).withPathLength(PILOT_LENGTH).with(next -> {
            next.lambdas = null;
            next.wholePath = false;
            next.maxFeatures = Integer.MAX_VALUE;
            next.rule = Rule.MINIMUM;
            next.search = Search.OFF;
            next.listener = share -> {};
        });
        double delta = first;
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < PILOTS && delta < before / 2; round++) {
            before = delta;
            double[] scores = Fit.of(data, pilot.withLoss(Loss.huber(delta)))
                    .heldOutScores()
                    .orElseThrow();
            delta = Math.max(EXACT * first, suited(task, scores));
        }
        return delta;
    }

    /** Returns a notice if a Huber loss has a delta of the caller's that is far from the residuals' size. */
    static Optional<String> doubt(FitProblem task, Optional<double[]> heldOutScores) {
        if (task.loss().delta().isEmpty() || task.options().automaticDelta) {
            return Optional.empty();
        }
        double delta = task.loss().delta().getAsDouble();
        // A model's own residuals may be as small as one likes, so without folds the targets have to serve.
        double suited = suited(task, heldOutScores.orElseGet(() -> offsets(task)));
        double excess = heldOutScores.isPresent() ? FAR : FAR * FAR;
        if (suited == 0 || (delta < FAR * suited && suited < excess * delta)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the Huber delta is %.3g, but the %s have a spread of %.3g,"
                        + " so the loss acts like the %s one; try an automatic delta",
                delta,
                heldOutScores.isPresent() ? "held-out residuals" : "targets",
                suited / EFFICIENT,
                delta < suited ? "absolute" : "squared"));
    }

    private static double[] offsets(FitProblem task) {
        return Objects.requireNonNullElseGet(
                task.data().offsets(), () -> new double[task.data().targets().length]);
    }

    /** Returns the delta for the residuals of the rows that have a score. It is zero if those are all equal. */
    private static double suited(FitProblem task, double[] scores) {
        int[] rows = Arrays.stream(task.data().table().rows())
                .filter(i -> !Double.isNaN(scores[i]))
                .toArray();
        double[] weights = Vectors.pick(task.data().table().weights(), rows);
        boolean signs = !task.data().classes().isEmpty();
        double[] targets = task.data().targets();
        double[] residuals = Arrays.stream(rows)
                .mapToDouble(i -> (signs ? 2 * targets[i] - 1 : targets[i]) - scores[i])
                .toArray();
        double centre = new RankedValues(residuals).quantile(weights, 0.5);
        double[] distances = Arrays.stream(residuals)
                .map(residual -> Math.abs(residual - centre))
                .toArray();
        double median = new RankedValues(distances).quantile(weights, 0.5);
        return EFFICIENT
                * (median > 0
                        ? PER_MEDIAN * median
                        : PER_MEAN * Vectors.dot(weights, distances) / Vectors.sum(weights));
    }
}
