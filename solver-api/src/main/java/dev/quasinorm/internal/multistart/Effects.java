package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.EntryLambda;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The unknowns in scale-free units. The <em>effect</em> of entry j is {@code u_j = (x_j - origin_j) sqrt(h_j) / noise},
 * where h_j is its curvature and the origin is the best point whose penalised entries are zero.
 *
 * <p>The noise level is the one that lambda implies: the noise whose largest correlation with any of n columns, about
 * {@code sqrt(2 ln n)} standard deviations, would just bring a column in.
 */
final class Effects {
    /** The least noise, as a share of the data's norm. Rounding supplies about this much. */
    private static final double LEAST_NOISE = 1e-14;

    /** An effect under this share of the threshold is taken for zero. A descent would only remove it. */
    private static final double NEGLIGIBLE = 0.3;

    private final LinearModel f;
    private final Regularizer penalty;
    private final Point origin;
    private final int[] penalised;
    private final Partition groups;
    private final int[] free;
    private final double[] scales;
    private final double[] costs;
    private final double noise;

    private Effects(LinearModel f, Regularizer penalty, Point origin) {
        this.f = f;
        this.penalty = penalty;
        this.origin = origin;
        int n = f.size();
        IntToDoubleFunction curvature = f.curvatures(penalty);
        penalised = Vectors.where(n, j -> curvature.applyAsDouble(j) > 0 && penalty.weight(j) > 0);
        groups = penalty.partition(penalised);
        free = Vectors.where(n, j -> f.curvature(j) > 0 && penalty.weight(j) == 0);
        scales = new double[n];
        Arrays.setAll(scales, j -> curvature.applyAsDouble(j) > 0 ? 1 / Math.sqrt(curvature.applyAsDouble(j)) : 0);
        costs = new double[n];
        double logs = 0;
        for (int j : penalised) {
            costs[j] = penalty.shape().entrySlope(penalty.weight(j), curvature.applyAsDouble(j)) * scales[j];
            logs += Math.log(costs[j]);
        }
        double typical = Math.exp(logs / penalised.length);
        Arrays.setAll(costs, j -> costs[j] / typical);
        noise = Math.max(typical / threshold(), LEAST_NOISE * Math.sqrt(origin.value()));
    }

    /** Returns the units, unless the origin leaves nothing above the noise to explain. */
    static Optional<Effects> of(LinearModel f, Regularizer penalty, Point origin) {
        return Optional.of(new Effects(f, penalty, origin))
                .filter(effects -> effects.energy() > 1 && Double.isFinite(Vectors.sum(effects.costs)));
    }

    /** Returns the entries that have a penalty, and a column that is not zero. */
    int[] penalised() {
        return penalised;
    }

    /** Returns the groups among the places of the penalised entries. */
    Partition groups() {
        return groups;
    }

    /** Returns the entries that have no penalty, and a column that is not zero. */
    int[] free() {
        return free;
    }

    /** Returns the column scales {@code 1 / sqrt(h_j)}, which turn A into the normalised matrix B. */
    double[] scales() {
        return scales;
    }

    /** Returns the standard deviation of the noise, in the units of the predictions. */
    double noise() {
        return noise;
    }

    /** Returns the effect at which a typical entry or group is worth its penalty. */
    double threshold() {
        return EntryLambda.largestNoise(groups.count() + 1, groupSize());
    }

    /** Returns the mean number of entries in a group. */
    double groupSize() {
        return penalised.length / (double) groups.count();
    }

    /** Returns a penalised entry's own threshold, as a multiple of the typical one. */
    double cost(int entry) {
        return costs[entry];
    }

    /** Returns {@code 2 f(origin) / noise^2}: for least squares, the squared residual in units of the noise. */
    double energy() {
        return 2 * origin.value() / noise / noise;
    }

    boolean isConstrained(int entry) {
        return penalty.bounds().constrains(entry);
    }

    /** Returns the size of each effect or its group, which is zero if its sign is forbidden. */
    IntToDoubleFunction sizes(double[] effects) {
        return penalty.descentRates(Arrays.stream(effects).map(u -> -u).toArray());
    }

    /** Returns the largest mean square in a group, of a vector over the penalised entries. */
    double largestSquare(double[] v) {
        return IntStream.range(0, groups.count())
                .mapToDouble(group -> groups.dot(group, v, v) / groups.size(group))
                .max()
                .orElseThrow();
    }

    /** Returns the predictions at the origin. */
    double[] offsets() {
        return f.predict(origin.x());
    }

    /** Returns the feasible x with the largest of the effects. No local minimum has more of them than samples. */
    double[] toPoint(double[] effects) {
        double[] sizes = new double[effects.length];
        IntToDoubleFunction size = sizes(effects);
        for (int j : penalised) {
            sizes[j] = Math.max(0, size.applyAsDouble(j) - NEGLIGIBLE * threshold());
        }
        double[] x = origin.x().clone();
        for (int j : Vectors.concat(
                free, penalty.closure(Vectors.largest(sizes, f.function().count() - free.length)))) {
            x[j] += noise * scales[j] * effects[j];
            x[j] = penalty.bounds().project(j, x[j]);
        }
        return x;
    }
}
