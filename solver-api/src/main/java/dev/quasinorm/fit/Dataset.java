package dev.quasinorm.fit;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.validation.CountParts;
import dev.quasinorm.internal.validation.SampleTable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Samples with a target. Immutable: lists and vectors are copied, and the matrix is viewed but never modified. Each
 * method throws {@link InvalidInputException} for an argument that does not fit.
 */
public final class Dataset {
    private final SampleTable table;
    private final Target target;
    private final double @Nullable [] offsets;
    private final boolean gaps;

    private Dataset(SampleTable table, Target target, double @Nullable [] offsets, boolean gaps) {
        this.table = table;
        this.target = target;
        this.offsets = offsets;
        this.gaps = gaps;
    }

    private static Dataset of(Matrix features, Target target) {
        if (features instanceof Operator) {
            throw new InvalidInputException("a fit needs a matrix that stores its entries, but was given " + features);
        }
        Require.length("the target", target.values().length, features.rows(), "rows");
        return new Dataset(
                new SampleTable(features, Vectors.ones(features.rows()), j -> "feature " + j, i -> "row " + i),
                target,
                null,
                false);
    }

    /**
     * Returns samples whose target is a number, with one row of the matrix for each. It may be a count, for the Poisson
     * loss, or a proportion from 0 to 1, for the logistic one.
     */
    public static Dataset regression(Matrix features, double[] targets) {
        return of(features, Target.ofNumbers(Require.finite("targets", targets)));
    }

    /**
     * Returns samples of two classes. By default the positive class is the later one: by value if both labels are
     * numbers, and otherwise by their text.
     */
    public static Dataset classification(Matrix features, List<String> labels) {
        return ofClasses(features, labels, "exactly", 2);
    }

    /**
     * Returns samples of two or more classes, which are ordered by value if all labels are numbers, and otherwise by
     * their text. With more than two, the default loss is the multinomial one.
     */
    public static Dataset multiclass(Matrix features, List<String> labels) {
        return ofClasses(features, labels, "at least", Integer.MAX_VALUE);
    }

    private static Dataset ofClasses(Matrix features, List<String> labels, String bound, int most) {
        Target target = Target.ofLabels(labels);
        List<String> classes = target.classes();
        if (classes.size() < 2 || classes.size() > most) {
            throw new InvalidInputException("a classification needs " + bound + " two classes, but the target has "
                    + classes.size() + ": " + classes.subList(0, Math.min(5, classes.size()))
                    + (classes.size() > 5 ? " and more" : ""));
        }
        return of(features, target);
    }

    /**
     * Returns the samples with a weight for each. Only their ratios matter. Zero leaves a sample out, and with it a
     * class that no other sample has.
     */
    public Dataset withWeights(double[] weights) {
        Require.length("the list of weights", weights.length, features().rows(), "rows");
        double[] checked = Require.nonNegative("weights", weights);
        return new Dataset(
                new SampleTable(features(), checked, table.featureNames(), table.rowNames()),
                target.weighted(checked),
                offsets,
                gaps);
    }

    /**
     * Returns the samples with the given class as the positive one, whose probability a model gives.
     *
     * @throws InvalidInputException if it is not one of two classes
     */
    public Dataset withPositiveClass(String label) {
        if (classes().size() != 2 || !classes().contains(label)) {
            throw new InvalidInputException("the positive class is '" + label + "', but "
                    + (classes().size() == 2
                            ? "must be one of " + classes()
                            : classes().isEmpty()
                                    ? "a regression has no classes"
                                    : "only two classes have a positive one, and there are "
                                            + classes().size()));
        }
        return new Dataset(table, target.endingWith(label), offsets, gaps);
    }

    /**
     * Returns the samples with a known term in each one's score, such as the logarithm of a count's exposure. A fit
     * refuses one that is not finite, unless its sample's weight is zero.
     *
     * @throws InvalidInputException unless there is one for each row
     */
    public Dataset withOffsets(double[] offsets) {
        Require.length("the list of offsets", offsets.length, features().rows(), "rows");
        return new Dataset(table, target, offsets.clone(), gaps);
    }

    /**
     * Returns the samples with NaN in a feature taken as a missing number. Each training set fills those with a round
     * number near its own median of that feature, and {@link Model#fills} holds the fills from all the rows. To let a
     * gap have an effect of its own, add a feature that is one there and zero elsewhere.
     *
     * @throws InvalidInputException unless the matrix is a dense or sparse one in this process
     */
    public Dataset withGaps() {
        if (!ColumnReader.reads(features())) {
            throw new InvalidInputException("gaps can be filled in a dense or sparse matrix, but not in " + features());
        }
        return new Dataset(table, target, offsets, true);
    }

    /** Returns the samples with a name for each feature, which notices and errors then use. */
    public Dataset withNames(List<String> names) {
        Require.length("the list of names", names.size(), features().columns(), "columns");
        return withNames(List.copyOf(names)::get, table.rowNames());
    }

    /**
     * Returns the samples with a way to name a row in notices and errors. The default is "row 0", "row 1" and so on.
     */
    public Dataset withRowNames(IntFunction<String> names) {
        return withNames(table.featureNames(), Objects.requireNonNull(names, "names"));
    }

    private Dataset withNames(IntFunction<String> ofFeatures, IntFunction<String> ofRows) {
        return new Dataset(new SampleTable(features(), table.weights(), ofFeatures, ofRows), target, offsets, gaps);
    }

    /** Returns the same observations with a row for each part. */
    Dataset inParts(CountParts parts) {
        return new Dataset(
                parts.of(table),
                target.pick(parts.rows()),
                offsets == null ? null : Vectors.pick(offsets, parts.rows()),
                gaps);
    }

    SampleTable table() {
        return table;
    }

    Matrix features() {
        return table.features();
    }

    /** Returns the targets, with a class as its index. */
    double[] targets() {
        return target.values();
    }

    List<String> classes() {
        return target.classes();
    }

    double @Nullable [] offsets() {
        return offsets;
    }

    boolean hasGaps() {
        return gaps;
    }

    /** Tells whether all the samples that count have one target, and no offsets. */
    boolean hasConstantTarget() {
        int[] rows = table.rows();
        return offsets == null && Arrays.stream(rows).allMatch(i -> targets()[i] == targets()[rows[0]]);
    }
}
