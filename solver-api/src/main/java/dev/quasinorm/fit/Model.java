package dev.quasinorm.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Require;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sparse linear model in the features' own units: the score of a sample is {@code intercept + sum_j b_j x_j}, plus
 * its offset if the fit had offsets. A multinomial model has one such score, or <em>output</em>, for each class.
 * Immutable.
 *
 * <p>A prediction throws {@link InvalidInputException} if the matrix has another number of features, if one that is
 * used is not finite and has no fill, or if offsets are missing or not wanted.
 */
public final class Model {
    private final Loss loss;
    private final List<String> classes;
    private final Coefficients coefficients;
    private final Map<Integer, Double> fills;
    private final boolean needsOffsets;

    Model(
            Loss loss,
            List<String> classes,
            Coefficients coefficients,
            Map<Integer, Double> fills,
            boolean needsOffsets) {
        this.loss = loss;
        this.classes = classes;
        this.coefficients = coefficients;
        this.fills = fills;
        this.needsOffsets = needsOffsets;
    }

    /**
     * Returns the model with the given parts, such as those of a saved one.
     *
     * @param classes the negative and then the positive class, or none for a regression
     * @throws InvalidInputException if a number is not finite, or the classes do not suit the loss
     */
    public static Model of(Loss loss, List<String> classes, double[] coefficients, double intercept) {
        return of(loss, classes, new double[][] {coefficients}, new double[] {intercept});
    }

    /**
     * Returns the model with coefficients and an intercept for each of its {@link #outputs}.
     *
     * @throws InvalidInputException if a number is not finite, or the classes or the lengths do not suit the loss
     */
    public static Model of(Loss loss, List<String> classes, double[][] coefficients, double[] intercepts) {
        LossFamily family = LossFamily.of(Objects.requireNonNull(loss, "loss"));
        if (!family.takes(classes.size()) || Set.copyOf(classes).size() < classes.size()) {
            throw new InvalidInputException(
                    "a model with the " + loss.name() + " loss cannot have the classes " + classes);
        }
        int outputs = family.outputs(classes.size());
        if (coefficients.length != outputs || intercepts.length != outputs) {
            throw new InvalidInputException("the model needs " + outputs + " of each, but has " + coefficients.length
                    + " lists of coefficients and " + intercepts.length + " intercepts");
        }
        return new Model(loss, List.copyOf(classes), Coefficients.of(coefficients, intercepts), Map.of(), false);
    }

    /**
     * Returns the model with a value for some features to stand in for NaN.
     *
     * @throws InvalidInputException if a key is no feature, or a value is not finite
     */
    public Model withFills(Map<Integer, Double> fills) {
        fills.forEach((feature, fill) -> {
            if (feature < 0 || feature >= coefficients.size() || !Double.isFinite(fill)) {
                throw new InvalidInputException("a model with " + coefficients.size() + " features cannot fill feature "
                        + feature + " with " + fill);
            }
        });
        return new Model(loss, classes, coefficients, Collections.unmodifiableMap(new TreeMap<>(fills)), needsOffsets);
    }

    /**
     * Returns the model as one that was fitted with offsets, so that it {@link #needsOffsets}.
     *
     * @throws InvalidInputException if it is multinomial
     */
    public Model withOffsets() {
        requireOneOutput("offsets");
        return new Model(loss, classes, coefficients, fills, true);
    }

    /** Returns the loss that the model was fitted with. */
    public Loss loss() {
        return loss;
    }

    /** Returns the classes, of two the negative one first, or none for a regression. */
    public List<String> classes() {
        return classes;
    }

    /** Returns the number of scores for each sample: one, or for the multinomial loss one for each class. */
    public int outputs() {
        return coefficients.outputs();
    }

    /** Returns one coefficient for each feature. It is an error for a multinomial model. */
    public double[] coefficients() {
        requireOneOutput("single list of coefficients");
        return coefficients(0);
    }

    /**
     * Returns a copy of the coefficients of one of the {@link #outputs}, counted from zero, with one for each feature.
     */
    public double[] coefficients(int output) {
        return coefficients.dense(output);
    }

    /** Returns the features with a coefficient that is not zero, in increasing order. */
    public int[] support() {
        return coefficients.support().clone();
    }

    /** Returns the intercept. It is an error for a multinomial model. */
    public double intercept() {
        requireOneOutput("single intercept");
        return intercept(0);
    }

    /** Returns the intercept of one of the {@link #outputs}, counted from zero. */
    public double intercept(int output) {
        return coefficients.intercept(output);
    }

    /** Returns what stands in for NaN in each feature that had gaps, in increasing order of the features. */
    public Map<Integer, Double> fills() {
        return fills;
    }

    /** Tells whether the model was fitted with offsets, so that a prediction needs them too. */
    public boolean needsOffsets() {
        return needsOffsets;
    }

    /**
     * Returns each row's prediction. For a regression that is the expected target, such as a count or a proportion. For
     * two classes it is the score, which is positive for the positive class. It is an error for a multinomial model.
     */
    public double[] predict(Matrix features) {
        return predictions(scores(features, null));
    }

    /** Returns each row's {@linkplain #predict(Matrix) prediction}, given its offset. */
    public double[] predict(Matrix features, double[] offsets) {
        return predictions(scores(features, offsets));
    }

    private double[] predictions(double[] scores) {
        requireOneOutput("single score");
        return classes.isEmpty() ? Require.finite("predictions", means(scores)) : scores;
    }

    private double[] means(double[] scores) {
        return Arrays.stream(scores).map(LossFamily.of(loss)::mean).toArray();
    }

    /** Returns each row's class. It is an error for a regression. */
    public List<String> classify(Matrix features) {
        return labels(scores(features, null));
    }

    /** Returns each row's class, given its offset. It is an error for a regression. */
    public List<String> classify(Matrix features, double[] offsets) {
        return labels(scores(features, offsets));
    }

    private List<String> labels(double[] scores) {
        if (classes.isEmpty()) {
            throw new InvalidInputException("a regression has no classes");
        }
        return IntStream.range(0, scores.length / outputs())
                .mapToObj(row -> classes.get(likeliest(scores, outputs(), row)))
                .toList();
    }

    /**
     * Returns each row's probability of the positive class. Only the logistic loss gives those; a multinomial model has
     * {@link #classProbabilities} instead, and here it is an error.
     */
    public Optional<double[]> probabilities(Matrix features) {
        return hasProbability() ? Optional.of(means(scores(features, null))) : Optional.empty();
    }

    /** Returns each row's {@linkplain #probabilities(Matrix) probability}, given its offset. */
    public Optional<double[]> probabilities(Matrix features, double[] offsets) {
        return hasProbability() ? Optional.of(means(scores(features, offsets))) : Optional.empty();
    }

    private boolean hasProbability() {
        requireOneOutput("positive class");
        return LossFamily.of(loss) == LossFamily.BINOMIAL;
    }

    /** Returns for each row the probability of each class, if the model is multinomial. */
    public Optional<double[][]> classProbabilities(Matrix features) {
        if (outputs() == 1) {
            return Optional.empty();
        }
        double[] logs = SoftmaxLoss.logarithms(scores(features, null), outputs());
        return Optional.of(IntStream.range(0, features.rows())
                .mapToObj(row -> Arrays.stream(logs, row * outputs(), (row + 1) * outputs())
                        .map(Math::exp)
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Returns the class of a row's highest score, and of equal ones the first. Two classes may share one score. */
    static int likeliest(double[] scores, int outputs, int row) {
        int best = outputs == 1 && scores[row] > 0 ? 1 : 0;
        for (int k = 1; k < outputs; k++) {
            best = scores[row * outputs + k] > scores[row * outputs + best] ? k : best;
        }
        return best;
    }

    /** Returns the scores in row-major order, including any offsets. */
    double[] scores(Matrix features, double @Nullable [] offsets) {
        if (needsOffsets == (offsets == null)) {
            throw new InvalidInputException(
                    needsOffsets
                            ? "the model was fitted with offsets, so a prediction needs them too"
                            : "the model was fitted without offsets, so a prediction takes none");
        }
        double[] scores = coefficients.apply(features, fills);
        if (offsets != null) {
            Require.length("the list of offsets", offsets.length, features.rows(), "rows");
            return Vectors.axpy(scores, 1, Require.finite("offsets", offsets));
        }
        return scores;
    }

    private void requireOneOutput(String what) {
        if (outputs() > 1) {
            throw new InvalidInputException("a multinomial model has a score for each class, and no " + what);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Model model
                && loss.equals(model.loss)
                && classes.equals(model.classes)
                && coefficients.equals(model.coefficients)
                && fills.equals(model.fills)
                && needsOffsets == model.needsOffsets;
    }

    @Override
    public int hashCode() {
        return Objects.hash(loss, classes, coefficients, fills, needsOffsets);
    }

    @Override
    public String toString() {
        return loss.name() + " model with " + coefficients.support().length + " of " + coefficients.size()
                + " features, and " + (outputs() == 1 ? "the intercept " + intercept() : outputs() + " classes");
    }
}
