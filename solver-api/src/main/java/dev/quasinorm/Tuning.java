package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.gradient.LineSearch;
import dev.quasinorm.internal.irl.Variant;
import dev.quasinorm.internal.runtime.Require;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of the paper's methods. Immutable, and checked like {@link Options}.
 *
 * <p>Values set here are in the data's own units. A parameter that the chosen method does not have is an error.
 */
public final class Tuning {
    private static final Tuning PAPER = new Tuning(new TuningValues());

    private final TuningValues values;

    private static final class TuningValues {
        private Subproblem subproblem = Subproblem.LINEARIZED;
        private OptionalDouble alpha = OptionalDouble.empty();
        private @Nullable IntToDoubleFunction epsilon;
        private @Nullable IntToDoubleFunction delta;
        private double @Nullable [] smoothing;
        private @Nullable LineSearch search;
    }

    private Tuning(TuningValues values) {
        this.values = values;
    }

    /** Returns the choices of the paper's experiments. */
    public static Tuning paper() {
        return PAPER;
    }

    private Tuning with(Consumer<TuningValues> change) {
        TuningValues copy = new TuningValues();
        copy.subproblem = values.subproblem;
        copy.alpha = values.alpha;
        copy.epsilon = values.epsilon;
        copy.delta = values.delta;
        copy.smoothing = values.smoothing;
        copy.search = values.search;
        change.accept(copy);
        return new Tuning(copy);
    }

    /** Chooses the subproblem. The default is the linearised one. */
    public Tuning withSubproblem(Subproblem subproblem) {
        return with(next -> next.subproblem = Objects.requireNonNull(subproblem, "subproblem"));
    }

    /** Replaces the exponent in the method's name by any real number from 1 up. IRL1-3 exists for 1 alone. */
    public Tuning withAlpha(double alpha) {
        return with(next -> next.alpha = OptionalDouble.of(Require.atLeast("alpha", alpha, 1)));
    }

    /**
     * Sets epsilon_k for k = 0, 1, ..., which must start positive, never rise, and tend to zero. {@link
     * Method#SMOOTHED} uses epsilon_0 alone.
     */
    public Tuning withEpsilon(IntToDoubleFunction epsilon) {
        Require.positive("epsilon_0", epsilon.applyAsDouble(0));
        return with(next -> next.epsilon = k -> {
            double value = Require.atLeast("epsilon_" + k, epsilon.applyAsDouble(k), 0);
            if (k > 0 && value > epsilon.applyAsDouble(k - 1)) {
                throw new InvalidInputException("epsilon_" + k + " is " + value + ", above the one before it");
            }
            return value;
        });
    }

    /** Makes epsilon a vector: entry i gets its positive factor times epsilon_k. */
    public Tuning withEpsilonFactors(double[] factors) {
        return with(next -> next.smoothing =
                Require.each("epsilon factors", factors, e -> e > 0 && Double.isFinite(e), "finite and above 0"));
    }

    /** Sets the residual delta_k to which a method of the first type solves its k-th problem. It must tend to zero. */
    public Tuning withDelta(IntToDoubleFunction delta) {
        return with(next -> next.delta = k -> Require.atLeast("delta_" + k, delta.applyAsDouble(k), 0));
    }

    /**
     * Sets the constants of the linearised step's line search.
     *
     * @param initial the curvature of the very first trial, L_0^0; the paper has 1
     * @param min the least curvature of a first trial, L_min; the paper has 1e-8
     * @param max the greatest, L_max; the paper has 1e8
     * @param growth the factor between trials, tau, above 1; the paper has 1.1
     * @param decrease the decrease demanded, c; the paper has 1e-4
     */
    public Tuning withLineSearch(double initial, double min, double max, double growth, double decrease) {
        if (!(Require.positive("L_min", min) <= initial && initial <= Require.positive("L_max", max))) {
            throw new InvalidInputException(
                    "the first curvature is " + initial + ", but must be from " + min + " to " + max);
        }
        LineSearch search =
                new LineSearch(initial, min, max, Require.above("tau", growth, 1), Require.positive("c", decrease));
        return with(next -> next.search = search);
    }

    /** Returns the method with these parameters, after checking that it has them all. For {@code auto} it is null. */
    @Nullable
    Variant variant(Method method, Problem problem) {
        Variant.WeightRule family = switch (method) {
            case SMOOTHED -> Variant.WeightRule.SMOOTHED;
            case IRL1_1, IRL2_1 -> Variant.WeightRule.FIRST_TYPE;
            case IRL1_2, IRL2_2 -> Variant.WeightRule.SECOND_TYPE;
            case IRL1_3, AUTO -> Variant.WeightRule.THRESHOLD;
        };
        double alpha = values.alpha.orElse(method == Method.IRL2_1 || method == Method.IRL2_2 ? 2 : 1);
        boolean exact = values.subproblem == Subproblem.EXACT;
        if (family == Variant.WeightRule.THRESHOLD) {
            refuse(alpha != 1, method, "alpha other than 1");
            refuse(values.epsilon != null || values.smoothing != null, method, "epsilon to set");
        }
        refuse(values.delta != null && family != Variant.WeightRule.FIRST_TYPE, method, "delta");
        refuse(values.search != null && exact, method, "line search with exact subproblems");
        if (method == Method.AUTO) {
            refuse(exact || values.search != null, method, "subproblem or line search to set");
            return null;
        }
        problem.requireOnePerUnknown("the list of epsilon factors", values.smoothing);
        double[] smoothing = values.smoothing;
        if (smoothing != null && problem.hasIntercept()) {
            smoothing = DoubleStream.concat(Arrays.stream(smoothing), DoubleStream.of(1))
                    .toArray();
        }
        return new Variant(family, alpha, exact, values.epsilon, values.delta, smoothing, values.search);
    }

    private static void refuse(boolean given, Method method, String parameter) {
        if (given) {
            throw new InvalidInputException(
                    "the method " + method + " has no " + parameter + "; choose another method");
        }
    }
}
