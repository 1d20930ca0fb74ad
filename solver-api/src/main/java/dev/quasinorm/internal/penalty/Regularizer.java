package dev.quasinorm.internal.penalty;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.Surrogate;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nonsmooth term {@code lambda sum_g c_g |x_g|^p}, with the bounds on x.
 *
 * <p>The <em>size</em> of an entry is the norm of its group, and its absolute value if there are no groups. A list of
 * entries that is passed here must hold whole groups.
 *
 * @param shape the function of a size
 * @param lambda the multiplier
 * @param factors c for each entry, alike within a group, or null for ones. Zero frees an entry, which is then a group
 *     of its own, and infinity holds it at zero
 * @param bounds the bounds, of which there are none if there are groups
 * @param groups the groups, or null if each entry is its own
 */
public record Regularizer(
        Lp shape,
        double lambda,
        double @Nullable [] factors,
        Bounds bounds,
        @Nullable Partition groups) {
    /** The l1 norm, with no factors, bounds or groups. */
    public static final Regularizer PLAIN_L1 = new Regularizer(Lp.L1, 1, null, Bounds.NONE, null);

    /** Returns {@code lambda c_i}. */
    public double weight(int entry) {
        return factors == null ? lambda : lambda * factors[entry];
    }

    /**
     * Tells whether the objective lacks a second derivative where an entry is zero, so that Newton steps stop there.
     */
    public boolean hasKink(int entry) {
        return bounds.constrains(entry) || (weight(entry) > 0 && shape.isSingularAtZero());
    }

    /**
     * Returns the step length at which a lone entry meets a kink or a bound, or infinity.
     *
     * @param side the sign of the entry or, if it is zero, of the side on which it is about to move
     * @param rate its change for each unit of the step
     */
    public double stepToKink(int entry, double side, double t, double rate) {
        return Math.min(
                bounds.stepToBound(entry, t, rate),
                weight(entry) > 0 ? RatioTest.ratio(side * t, side * rate) : Double.POSITIVE_INFINITY);
    }

    /** Tells whether the objective is smooth across zero in an entry, so that its sign may change freely. */
    public boolean isSmooth(int entry) {
        return weight(entry) == 0 && !bounds.constrains(entry);
    }

    /** Tells whether the penalty on n entries is a sum of norms, which no penalty at all is too. */
    public boolean isConvex(int n) {
        return shape.isLinear() || leastWeight(n).isEmpty();
    }

    /** Returns the same penalty with another multiplier. Zero leaves no reason for groups. */
    public Regularizer withLambda(double multiplier) {
        return new Regularizer(shape, multiplier, factors, bounds, multiplier == 0 ? null : groups);
    }

    /** Returns the weighted l1 norm with the same constraints and groups. */
    public Regularizer toL1(double multiplier, double @Nullable [] weights) {
        return reweighted(Lp.L1, multiplier, weights);
    }

    /**
     * Returns the weighted l1 norm that linearises this penalty at a point, on the given entries only. For p below 1,
     * penalised zeros get an infinite weight. Up to a constant, it majorises the penalty.
     */
    public Regularizer tangent(int[] entries, double[] x) {
        IntToDoubleFunction size = sizes(entries, x);
        double[] weights = new double[Arrays.stream(entries).max().orElse(-1) + 1];
        for (int k = 0; k < entries.length; k++) {
            weights[entries[k]] = weight(entries[k]) == 0 ? 0 : slope(entries[k], size.applyAsDouble(k));
        }
        return toL1(1, weights);
    }

    /** Returns the l1 penalty on n entries that frees this one's unpenalised entries, and holds the others at zero. */
    public Regularizer holdingPenalisedAtZero(int n) {
        double[] weights = new double[n];
        Arrays.setAll(weights, j -> weight(j) == 0 ? 0 : Double.POSITIVE_INFINITY);
        return toL1(1, weights);
    }

    /** Returns another function of the sizes, with the same constraints and groups. */
    public Regularizer reweighted(Lp other, double multiplier, double @Nullable [] weights) {
        return new Regularizer(other, multiplier, weights, bounds, groups);
    }

    /** Tells whether any group has several entries. */
    public boolean isGrouped() {
        return groups != null;
    }

    /** Tells whether an entry is the first of its group, and so stands for it. */
    public boolean leads(int entry) {
        return groups == null || groups.first(groups.groupOf(entry)) == entry;
    }

    /** Returns the entries of an entry's group. */
    public int[] members(int entry) {
        return groups == null ? new int[] {entry} : groups.members(groups.groupOf(entry));
    }

    /** Returns some entries together with the rest of their groups. */
    public int[] closure(int[] entries) {
        return groups == null ? entries : groups.closure(entries);
    }

    /** Returns the entries of the groups that are not zero. */
    public int[] support(double[] x) {
        return closure(Vectors.support(x));
    }

    /**
     * Returns the entries in which the objective is smooth at x: its support, and those without penalty or constraint.
     */
    public int[] movable(double[] x) {
        IntToDoubleFunction size = sizes(x);
        return Vectors.where(x.length, j -> size.applyAsDouble(j) != 0 || isSmooth(j));
    }

    /** Returns the groups among the places of a list of entries. */
    public Partition partition(int[] entries) {
        Partition all = groups;
        return all == null ? Partition.singletons(entries.length) : all.among(entries);
    }

    /** Returns the size of each of the n entries of a vector. */
    public IntToDoubleFunction sizes(double[] v) {
        return groups == null ? j -> Math.abs(v[j]) : sizes(groups, v);
    }

    /** Returns the size at each place of a vector that holds the given entries alone. */
    public IntToDoubleFunction sizes(int[] entries, double[] v) {
        return groups == null ? k -> Math.abs(v[k]) : sizes(partition(entries), v);
    }

    private static IntToDoubleFunction sizes(Partition partition, double[] v) {
        double[] norms = new double[partition.count()];
        Arrays.setAll(norms, group -> partition.norm(group, v));
        return j -> norms[partition.groupOf(j)];
    }

    /** Returns the term of an entry of the given size, or of its group. */
    public double value(int entry, double t) {
        return shape.value(weight(entry), t);
    }

    /** Returns the derivative of an entry's term, away from zero. */
    public double slope(int entry, double t) {
        return shape.slope(weight(entry), t);
    }

    /** Returns the second derivative of an entry's term, or zero at zero. */
    public double curvature(int entry, double t) {
        return shape.curvature(weight(entry), t);
    }

    /** Returns the reweighting for kernels whose surrogate is this penalty itself. */
    public Surrogate unsmoothed() {
        return shape.unsmoothed(lambda);
    }

    /** Returns the least positive {@code lambda c_i} among n entries, or empty if nothing is penalised. */
    public OptionalDouble leastWeight(int n) {
        return IntStream.range(0, factors == null ? 1 : n)
                .mapToDouble(this::weight)
                .filter(w -> w > 0)
                .min();
    }

    /** Returns the whole term. */
    public double value(double[] x) {
        IntToDoubleFunction size = sizes(x);
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += leads(i) ? value(i, size.applyAsDouble(i)) : 0;
        }
        return sum;
    }

    /** Returns the whole term for a point that is zero outside the given entries. */
    public double value(int[] entries, double[] x) {
        IntToDoubleFunction size = sizes(entries, x);
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            sum += leads(entries[k]) ? value(entries[k], size.applyAsDouble(k)) : 0;
        }
        return sum;
    }

    /** Returns the objective F. */
    public double objective(Point point) {
        return point.value() + value(point.x());
    }

    /** Returns the paper's first-order residual: the largest size of an entry times that of the objective's slope. */
    public double residual(Point point) {
        int[] support = support(point.x());
        return residual(support, Vectors.pick(point.x(), support), Vectors.pick(point.gradient(), support));
    }

    /** Returns the first-order residual of a point that is zero outside the given entries. */
    public double residual(int[] entries, double[] x, double[] gradient) {
        Partition partition = partition(entries);
        double residual = 0;
        for (int group = 0; group < partition.count(); group++) {
            int first = partition.first(group);
            double t = partition.norm(group, x);
            double own = shape.logSlope(value(entries[first], t));
            residual = Math.max(
                    residual,
                    partition.size(group) == 1 || t == 0
                            ? Math.abs(x[first] * gradient[first] + own)
                            : t * partition.norm(group, gradient, own / t / t, x));
        }
        return residual;
    }

    /** Returns the distance from zero to an l1 objective's subdifferential in a lone entry of the value t. */
    public double violation(int entry, double t, double slope) {
        double weight = weight(entry);
        return t == 0
                ? Math.max(0, bounds.descentRate(entry, slope) - weight)
                : Math.abs(slope + Math.copySign(weight, t));
    }

    /** Returns how steeply f falls as each of the n entries, or its group, leaves zero. */
    public IntToDoubleFunction descentRates(double[] gradient) {
        return groups == null ? j -> bounds.descentRate(j, gradient[j]) : sizes(groups, gradient);
    }

    /** Returns how steeply f falls as the entry or group at each place of a list leaves zero. */
    public IntToDoubleFunction descentRates(int[] entries, double[] gradient) {
        return groups == null ? k -> bounds.descentRate(entries[k], gradient[k]) : sizes(entries, gradient);
    }

    /** Returns the largest of some values in each entry's group, for one thread. */
    public IntToDoubleFunction largestInGroup(IntToDoubleFunction value) {
        return groups == null ? value : groups.largest(value);
    }

    /**
     * Returns the distance from zero to the objective's subdifferential, for the entry or group at each place of a
     * list. For p below 1 a penalised zero has every slope, so its distance is zero.
     */
    public double[] violations(int[] entries, Point point) {
        double[] x = point.x();
        double[] slopes = new double[x.length];
        IntToDoubleFunction size = sizes(entries, x);
        for (int k = 0; k < x.length; k++) {
            double t = size.applyAsDouble(k);
            slopes[k] = t == 0
                    ? bounds.descentRate(entries[k], point.gradient()[k])
                    : point.gradient()[k] + slope(entries[k], t) * (x[k] / t);
        }
        IntToDoubleFunction norm = sizes(entries, slopes);
        double[] violations = new double[x.length];
        for (int k = 0; k < x.length; k++) {
            double weight = size.applyAsDouble(k) == 0 ? weight(entries[k]) : 0;
            violations[k] = weight > 0 && !shape.isLinear() ? 0 : Math.max(0, norm.applyAsDouble(k) - weight);
        }
        return violations;
    }

    /**
     * Returns this penalty as an l1 norm, given that it {@linkplain #isConvex is convex}. A lambda of zero becomes
     * factors of zero, by which the kernels know an unpenalised entry.
     */
    public Regularizer asL1(int n) {
        return lambda == 0 ? toL1(1, new double[n]) : toL1(lambda, factors);
    }

    /** Returns the least multiple of these weights at which an l1 norm would hold every zero entry of a point. */
    public double steepest(Point point) {
        IntToDoubleFunction size = sizes(point.x());
        IntToDoubleFunction rate = descentRates(point.gradient());
        double steepest = 0;
        for (int j = 0; j < point.x().length; j++) {
            if (size.applyAsDouble(j) == 0 && weight(j) > 0) {
                steepest = Math.max(steepest, rate.applyAsDouble(j) / weight(j));
            }
        }
        return steepest;
    }

    /** Returns those of n entries that carry no penalty, which under a lambda of zero are all. */
    public int[] freeEntries(int n) {
        return lambda == 0 ? Vectors.range(n) : freeEntries();
    }

    /** Returns the entries whose factor is zero. */
    public int[] freeEntries() {
        double[] own = factors;
        return own == null ? new int[0] : Vectors.where(own.length, i -> own[i] == 0);
    }
}
