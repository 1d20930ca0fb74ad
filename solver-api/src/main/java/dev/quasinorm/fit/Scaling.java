package dev.quasinorm.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.penalty.PenaltyLayout;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.validation.FeatureFilter;
import dev.quasinorm.internal.validation.FeatureSummary;
import dev.quasinorm.internal.validation.FilledTable;
import dev.quasinorm.internal.validation.FoldMoments;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The units in which the solver sees a table's columns, and the penalty in those units.
 *
 * <p>Without standardisation the columns are still scaled, to keep the problem well conditioned, and the penalty makes
 * up for it: {@code |b|^p = s^-p |s b|^p}. Columns whose coefficients meet in one norm must then share their scale.
 */
final class Scaling {
    /**
     * A sparse column is not centred if its mean is below this many standard deviations, so its updates stay sparse.
     */
    private static final double SLIGHT = 1.0 / 3;

    private final FitProblem task;
    private final FilledTable filled;
    private final FeatureSummary summary;
    private final FoldMoments moments;
    private final BitSet excluded;
    private final double[] shifts;
    private final int @Nullable [] groups;

    /** Each column's scale in every training set, or null if each set standardises for itself. */
    private final double @Nullable [] common;

    /**
     * Chooses the shifts and scales of all features but the excluded ones.
     *
     * @param far the multiple of its spread from which a column's mean is taken out before it is loaded
     */
    Scaling(FitProblem task, FilledTable filled, FeatureSummary summary, BitSet excluded, double far) {
        this.task = task;
        this.filled = filled;
        this.summary = summary;
        moments = summary.moments();
        this.excluded = excluded;
        shifts = new double[filled.features().length];
        Arrays.setAll(
                shifts,
                j -> isUsed(j) && Math.abs(moments.means()[j]) > far * moments.deviations()[j]
                        ? moments.means()[j]
                        : 0);
        int[] labels = task.options().groups;
        groups = labels == null ? null : Vectors.pick(labels, filled.features());
        common = task.options().standardizes ? null : commonScales();
    }

    private boolean isUsed(int column) {
        return !excluded.get(filled.features()[column]);
    }

    private double[] commonScales() {
        IntUnaryOperator block = j -> task.options().ridge > 0 ? 0 : groups == null ? filled.features()[j] : groups[j];
        Map<Integer, Double> largest = new HashMap<>();
        for (int j : Vectors.where(shifts.length, this::isUsed)) {
            largest.merge(block.applyAsInt(j), moments.deviations()[j], Math::max);
        }
        return IntStream.range(0, shifts.length)
                .mapToDouble(j -> largest.getOrDefault(block.applyAsInt(j), 1.0))
                .toArray();
    }

    /** Returns the number of columns, of which the features come first. */
    int columns() {
        return shifts.length;
    }

    /** Returns the number of features that may enter a model. */
    int candidates() {
        return task.factors().length - excluded.cardinality();
    }

    /** Returns what is taken from a column before it is loaded. */
    double shift(int column) {
        return shifts[column];
    }

    /** Returns the features among the entries of a point, in which each column has one for each output. */
    BitSet features(int[] entries) {
        BitSet features = new BitSet();
        int outputs = task.outputs();
        for (int entry : entries) {
            if (entry / outputs < columns()) {
                features.set(filled.features()[entry / outputs]);
            }
        }
        return features;
    }

    /** Returns each feature's standard deviation, or one if it is left out. */
    double[] deviations() {
        return IntStream.range(0, task.factors().length)
                .mapToDouble(j -> isUsed(j) ? moments.deviations()[j] : 1)
                .toArray();
    }

    /** Returns a training set's units. A column that it leaves out has an infinite scale. */
    Standardization units(int set) {
        double[] means = moments.means(set);
        double[] deviations = moments.deviations(set);
        boolean keepsSparse =
                task.data().features() instanceof SparseMatrix && !task.loss().equals(Loss.squared());
        double[] centres = new double[means.length];
        double[] scales = new double[means.length];
        Arrays.fill(scales, Double.POSITIVE_INFINITY);
        for (int j : columnsOf(set)) {
            scales[j] = common == null ? deviations[j] : common[j];
            centres[j] = keepsSparse && Math.abs(means[j]) < SLIGHT * deviations[j] ? 0 : means[j] - shifts[j];
        }
        return new Standardization(centres, scales);
    }

    /**
     * Returns the columns that a training set may use. Of those that differ only in its held-out rows it takes one, or
     * its solutions could pass from one to the other along the path, and its error would jump.
     */
    private int[] columnsOf(int set) {
        int[] varying = Vectors.where(
                columns(),
                j -> isUsed(j)
                        && filled.serves(j, set)
                        && !FeatureFilter.isConstant(moments.means(set)[j], moments.deviations(set)[j]));
        return set == moments.whole() || task.keepsCopies()
                ? varying
                : summary.representatives(set, varying, j -> task.factors()[filled.features()[j]]);
    }

    /** Returns the squared norms of a training set's columns and its ones, or null if each is the set's weight. */
    double @Nullable [] squaredNorms(int set, double weight) {
        double[] scales = common;
        return scales == null
                ? null
                : IntStream.rangeClosed(0, columns())
                        .mapToDouble(j ->
                                j == columns() ? weight : weight * Math.pow(moments.deviations(set)[j] / scales[j], 2))
                        .toArray();
    }

    private double[] factors(double p) {
        double[] factors = Vectors.pick(task.factors(), filled.features());
        for (int j = 0; common != null && j < factors.length; j++) {
            factors[j] *= Math.pow(common[j], -p);
        }
        return factors;
    }

    Penalty penalty(double p, double lambda) {
        Penalty plain = Penalty.lp(p, lambda).withFactors(factors(p));
        return groups == null ? plain : plain.withGroups(groups);
    }

    /** Returns the penalty with a lambda of one, as the algorithms take it. */
    Regularizer unit(double p) {
        return new PenaltyLayout(columns(), task.outputs(), true, task.options().nonNegative)
                .unit(p, factors(p), groups);
    }

    /** Returns the ridge term beside the loss summed over samples of a total weight. */
    Ridge ridge(double weight) {
        double scale = common == null ? 1 : common[0];
        return task.options().ridge == 0
                ? Ridge.NONE
                : new Ridge(task.options().ridge * weight / (scale * scale), columns() * task.outputs());
    }

    /**
     * Returns the least positive factor over the median one: how much later than the first a typical feature enters.
     */
    double headStart(double p) {
        double[] positive = positive(factors(p));
        return positive.length == 0 ? 1 : positive[0] / positive[positive.length / 2];
    }

    /** Returns the factor by which a typical feature's lambda differs from what it would be if standardised. */
    double typicalFactor(double p) {
        double[] scales = common == null ? new double[0] : positive(common);
        return scales.length == 0 ? 1 : Math.pow(scales[scales.length / 2], -p);
    }

    /** Sorts the positive values of the features that may enter. */
    private double[] positive(double[] values) {
        return Arrays.stream(Vectors.pick(
                        values, Vectors.where(task.factors().length, j -> isUsed(j) && values[j] > 0)))
                .sorted()
                .toArray();
    }
}
