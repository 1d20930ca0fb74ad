package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.spi.SampleLoss;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The loss of one sample in a linear model, as a function of its prediction z and its target y. Immutable. */
public final class Loss {
    private static final String MULTINOMIAL = "multinomial";

    /** The formula, or null for the multinomial loss, which is not one of a single prediction. */
    private final @Nullable SampleLoss sample;

    private final String name;

    private Loss(SampleLoss.Kind kind, double delta) {
        this(new SampleLoss(kind, delta), kind.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    private Loss(@Nullable SampleLoss sample, String name) {
        this.sample = sample;
        this.name = name;
    }

    /** Returns {@code (z - y)^2 / 2}. */
    public static Loss squared() {
        return new Loss(SampleLoss.Kind.SQUARED, 0);
    }

    /**
     * Returns {@code log(1 + exp(-y z))}, for two classes. A target may also be the proportion q of the positive class,
     * from 0 to 1, which mixes the two losses: {@code log(1 + exp(z)) - q z}.
     */
    public static Loss logistic() {
        return new Loss(SampleLoss.Kind.LOGISTIC, 0);
    }

    /**
     * Returns {@code r^2 / 2} for {@code r = |z - y|} up to delta, and {@code delta (r - delta / 2)} beyond it.
     *
     * @throws InvalidInputException unless delta is finite and positive
     */
    public static Loss huber(double delta) {
        return new Loss(SampleLoss.Kind.HUBER, Require.positive("the Huber loss's delta", delta));
    }

    /** Returns {@code max(0, 1 - y z)^2}, for two classes. */
    public static Loss squaredHinge() {
        return new Loss(SampleLoss.Kind.SQUARED_HINGE, 0);
    }

    /**
     * Returns half the deviance of a count y whose mean is {@code exp(z)}: {@code exp(z) - y - y (z - log y)}. A target
     * must not be negative, and need not be whole.
     */
    public static Loss poisson() {
        return new Loss(SampleLoss.Kind.POISSON, 0);
    }

    /**
     * Returns {@code log(sum_k exp(z_k)) - z_y}, for K classes with a prediction each. The target y is a class's index,
     * from 0 to K - 1. A column of A has K coefficients, which are one group of the penalty.
     */
    public static Loss multinomial() {
        return new Loss(null, MULTINOMIAL);
    }

    /**
     * Returns the loss with a {@link #name}. The Huber loss gets a delta of 1.
     *
     * @throws InvalidInputException if there is none
     */
    public static Loss named(String name) {
        List<Loss> all = List.of(squared(), logistic(), huber(1), squaredHinge(), poisson(), multinomial());
        return all.stream()
                .filter(loss -> loss.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("the loss is '" + name + "', but must be one of "
                        + all.stream().map(Loss::name).toList()));
    }

    /** Tells whether the targets are two classes, given as -1 and +1 or as 0 and 1. */
    public boolean classifies() {
        return is(SampleLoss.Kind.LOGISTIC) || is(SampleLoss.Kind.SQUARED_HINGE);
    }

    /** Returns the delta of the Huber loss, and empty for the others. */
    public OptionalDouble delta() {
        return sample != null && is(SampleLoss.Kind.HUBER) ? OptionalDouble.of(sample.delta()) : OptionalDouble.empty();
    }

    /**
     * Returns {@code squared}, {@code logistic}, {@code huber}, {@code squared-hinge}, {@code poisson} or {@code
     * multinomial}.
     */
    public String name() {
        return name;
    }

    /**
     * Returns the loss of a prediction z for a target y, where classes are -1 and +1, or 0 and 1.
     *
     * @throws UnsupportedOperationException for the multinomial loss, which takes a prediction for each class
     */
    public double value(double z, double y) {
        if (sample == null) {
            throw new UnsupportedOperationException("the multinomial loss takes a prediction for each class");
        }
        return isProportion(y)
                ? new SampleLoss(SampleLoss.Kind.BINOMIAL, 0).value(z, y)
                : sample.value(z, classifies() && y == 0 ? -1 : y);
    }

    boolean isMultinomial() {
        return sample == null;
    }

    private boolean is(SampleLoss.Kind kind) {
        return sample != null && sample.kind() == kind;
    }

    private boolean isProportion(double y) {
        return is(SampleLoss.Kind.LOGISTIC) && y > 0 && y < 1;
    }

    /** Returns this loss on a checked copy of the targets. */
    LossFunction function(double[] given) {
        if (sample == null) {
            return classes(given);
        }
        if (Arrays.stream(given).anyMatch(this::isProportion)) {
            return SeparableLoss.ofProportions(
                    Require.each("b", given, y -> y >= 0 && y <= 1, "a proportion from 0 to 1, as others are"), null);
        }
        if (sample.kind() == SampleLoss.Kind.POISSON) {
            return SeparableLoss.of(sample, Require.nonNegative("b", given), null);
        }
        return SeparableLoss.of(sample, classifies() ? signs(given) : Require.finite("b", given), null);
    }

    private double[] signs(double[] given) {
        double lower = Arrays.stream(given).anyMatch(y -> y == -1) ? -1 : 0;
        double[] labels = Require.each(
                "b", given, y -> y == 1 || y == lower, "a class of the " + name + " loss: -1 and 1, or 0 and 1");
        Arrays.setAll(labels, i -> labels[i] == 1 ? 1 : -1);
        return labels;
    }

    /** No more classes than samples keeps a column of measurements from passing for indices. */
    private static LossFunction classes(double[] given) {
        int most = Math.max(2, given.length);
        double[] indices = Require.each(
                "b",
                given,
                y -> y >= 0 && y < most && y == Math.rint(y),
                "the index of a class: a whole number from 0 to " + (most - 1));
        return new SoftmaxLoss(indices, Math.max(2, (int) Vectors.max(indices) + 1), null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Loss loss && Objects.equals(sample, loss.sample);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(sample);
    }

    @Override
    public String toString() {
        return name() + (delta().isPresent() ? " with delta " + delta().getAsDouble() : "");
    }
}
