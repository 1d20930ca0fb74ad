package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Learns the units of a function's entries from a few dozen gradients near zero, however many entries it has.
 *
 * <p>The method is Ruiz's, from "A scaling algorithm to equilibrate both rows and columns norms in matrices". Each
 * round divides the rows and columns of the Hessian by the roots of their norms, which differences of the gradient
 * along random directions estimate.
 */
final class Equilibration {
    private static final int PROBES = 8;
    private static final int ROUNDS = 10;

    /** The length of a probe as a share of a first gradient step, and the factor that shortens a failed probe. */
    private static final double LENGTH = 0.1;

    private static final double RETREAT = 0.03;

    /** The ratio of row norms that the probes' own noise can explain, and that costs the steps little. */
    private static final double SPREAD = 20;

    private final Function<double[], Optional<Point>> function;
    private final Point zero;
    private final double[] downhill;
    private final double typical;
    private final double fall;
    private final SplittableRandom random = new SplittableRandom(0);

    /**
     * Prepares to probe.
     *
     * @param function evaluates a point, unless it fails there
     * @param downhill the steepest feasible descent at zero. Probes keep its signs, those of its zeros too
     * @param typical the curvature along that direction
     * @param fall about how far the function falls along it
     */
    Equilibration(
            Function<double[], Optional<Point>> function, Point zero, double[] downhill, double typical, double fall) {
        this.function = function;
        this.zero = zero;
        this.downhill = downhill;
        this.typical = typical;
        this.fall = fall;
    }

    /** Returns each entry's curvature. That is the typical one for all, unless their units differ widely. */
    double[] curvatures() {
        double[] uniform = each(j -> typical);
        double[] curvatures = uniform;
        double length = LENGTH * Math.sqrt(fall / downhill.length);
        for (int round = 0; round < ROUNDS && length > 0; round++) {
            Optional<double[]> norms = rowNorms(curvatures, length);
            if (norms.isEmpty()) {
                length *= RETREAT;
                continue;
            }
            boolean even = isEven(norms.get());
            if (even && Arrays.equals(curvatures, uniform)) {
                return uniform;
            }
            curvatures = Vectors.times(curvatures, each(j -> norms.get()[j] > 0 ? norms.get()[j] : 1));
            if (even) {
                break;
            }
        }
        return credible(curvatures);
    }

    private static boolean isEven(double[] norms) {
        DoubleSummaryStatistics range =
                Arrays.stream(norms).filter(norm -> norm > 0).summaryStatistics();
        return range.getCount() == 0 || range.getMax() <= SPREAD * range.getMin();
    }

    /**
     * Estimates the norms of the Hessian's rows, in the units that give each entry a curvature of one. It gives up
     * where the function has risen by as much as it could fall, since a secant to there may be far steeper than any
     * that the solve meets.
     */
    private Optional<double[]> rowNorms(double[] curvatures, double length) {
        double[] centre = each(j -> Math.copySign(length / Math.sqrt(curvatures[j]), downhill[j]));
        Optional<Point> from = below(centre, fall);
        double[] squares = new double[centre.length];
        for (int probe = 0; probe < PROBES; probe++) {
            Optional<Point> to =
                    from.flatMap(reached -> below(each(j -> random.nextBoolean() ? 2 * centre[j] : 0), fall));
            if (to.isEmpty()) {
                return Optional.empty();
            }
            double[] change =
                    Vectors.axpy(to.get().gradient(), -1, from.orElseThrow().gradient());
            Arrays.setAll(squares, j -> squares[j] + Math.pow(change[j] / (curvatures[j] * centre[j]), 2));
        }
        return Optional.of(each(j -> Math.sqrt(squares[j] / PROBES)))
                .filter(norms -> Arrays.stream(norms).allMatch(Double::isFinite));
    }

    /**
     * Raises curvatures that are too small, as where the loss is linear near zero and curves further out. Such an entry
     * predicts too large a decrease {@code g_j^2 / h_j}. The largest predictions are cut tenfold until the step
     * {@code -g_j / (h_j sqrt(n))}, which descends on any convex quadratic with that diagonal, does not raise f.
     */
    private double[] credible(double[] learnt) {
        double[] curvatures = learnt.clone();
        double share = 1 / Math.sqrt(curvatures.length);
        double promise = Vectors.max(each(j -> downhill[j] * downhill[j] / learnt[j]));
        while (Double.isFinite(promise)
                && promise > fall
                && below(each(j -> share * downhill[j] / curvatures[j]), 0).isEmpty()) {
            promise /= 10;
            for (int j = 0; j < curvatures.length; j++) {
                curvatures[j] = Math.max(curvatures[j], Math.min(typical, downhill[j] * downhill[j] / promise));
            }
        }
        return curvatures;
    }

    private Optional<Point> below(double[] x, double rise) {
        return function.apply(x).filter(point -> point.value() <= zero.value() + rise);
    }

    private double[] each(IntToDoubleFunction entry) {
        return IntStream.range(0, downhill.length).mapToDouble(entry).toArray();
    }
}
