package dev.quasinorm.fit;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values of lambda that the paths of one exponent visit, per unit of mean loss as in glmnet.
 *
 * @param values from the largest down
 * @param hidden how many leading values are only warm starts for the caller's own, and are not reported
 */
record LambdaGrid(double[] values, int hidden) {
    /** The least entry slope on a path, relative to the first. Near it, Gram matrices lose their accuracy. */
    private static final double DEEPEST = 1e-7;

    /** The ratio of the warm-start values above a given lambda for p = 1, whose solution does not depend on them. */
    private static final double STRIDE = 0.5;

    /**
     * Spaces lambda evenly in its logarithm. An entry enters at a slope in proportion to {@code lambda^(1 / (2 - p))},
     * so the path's length covers glmnet's range for the slope: a hundredfold with more features than samples, and else
     * ten thousandfold. The values go on beyond that, for a path that has not finished.
     */
    static LambdaGrid of(FitProblem task, double p, double largest, double headStart) {
        int length = task.options().pathLength;
        double[] given = task.data().hasConstantTarget() && task.options().lambdas == null
                ? new double[] {0}
                : task.options().lambdas;
        // One very small penalty factor sets the largest lambda, so widen the range until typical features enter too.
        double late = Math.min(1, 100 * headStart);
        double range = late * Math.pow(task.data().table().rows().length < task.factors().length ? 1e-2 : 1e-4, 2 - p);
        double ratio = given != null && p == 1 ? STRIDE : Math.pow(range, 1.0 / (length - 1));
        int count = largest == 0 || ratio == 0
                ? 1
                : 1 + (int) (Math.log(late * Math.pow(DEEPEST, 2 - p)) / Math.log(ratio));
        double top = largest * (1 + 1e-9); // Rounding must not let an entry in at the first point.
        double[] usual = IntStream.range(0, count)
                .mapToDouble(k -> top * Math.pow(ratio, k))
                .toArray();
        if (given == null) {
            return new LambdaGrid(usual, 0);
        }
        // For p < 1 the local minimum depends on the warm start, so the default grid leads to the caller's values.
        double[] leading = Arrays.stream(usual)
                .filter(lambda -> given[0] > 0 && lambda > given[0])
                .toArray();
        return new LambdaGrid(
                DoubleStream.concat(Arrays.stream(leading), Arrays.stream(given))
                        .toArray(),
                leading.length);
    }

    /** Returns a geometric grid of {@code length} values down to {@code values[last]}, unless this one is as fine. */
    LambdaGrid refined(int last, int length) {
        double ratio = Math.pow(values[last] / values[0], 1.0 / Math.max(1, length - 1));
        return last + 1 >= length
                ? this
                : new LambdaGrid(
                        IntStream.range(0, length)
                                .mapToDouble(k -> values[0] * Math.pow(ratio, k))
                                .toArray(),
                        0);
    }
}
