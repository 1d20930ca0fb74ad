package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Descent;
import dev.quasinorm.internal.gradient.LineSearch;
import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.optimality.Units;
import dev.quasinorm.internal.penalty.EpsilonThreshold;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * Assembles one of the paper's methods from its {@link Variant}, with the parameters of the paper's experiments.
 *
 * @param f the smooth term
 * @param penalty the penalty, with p below 1
 * @param units the units of the paper's constants
 * @param test when to stop
 * @param monitor the limits of the run
 */
public record PaperMethod(Smooth f, Regularizer penalty, Units units, OptimalityTest test, Monitor monitor) {
    /** The width of the smoothing in the smoothed problem, for which the paper gives none. */
    private static final double SMOOTHED_WIDTH = 1e-3;

    /** Runs the method from a start. */
    public Outcome run(Variant variant, Point start) {
        try (Scope scope = new Scope(f.backend())) {
            Schedule schedule = schedule(variant, start);
            Stepper stepper = stepper(scope, variant, start);
            if (penalty.value(start.x()) == 0 && variant.family() != Variant.WeightRule.THRESHOLD) {
                // Zero always passes the stationarity test, so take one step first: the smoothed weights are finite
                // there.
                stepper.measure(schedule.surrogate());
                stepper.advance();
            }
            return Reweighting.run(stepper, schedule, rule(scope, variant, schedule), monitor);
        }
    }

    private Stepper stepper(Scope scope, Variant variant, Point start) {
        if (variant.exact()) {
            return new ExactStep(scope, f, penalty, variant.smoothing(), start, monitor);
        }
        // Under the threshold a zero entry's weight exceeds every slope, so the support's columns are all that matter.
        boolean onSupport = variant.family() == Variant.WeightRule.THRESHOLD;
        IntToDoubleFunction size = penalty.sizes(start.x());
        int[] columns = Vectors.where(f.size(), j -> !onSupport || size.applyAsDouble(j) > 0 || penalty.weight(j) == 0);
        LineSearch search = Objects.requireNonNullElse(variant.search(), LineSearch.paper(units.curvature()));
        return new Descent(
                scope, f, penalty, search, new Descent.Origin(start.x(), columns, onSupport, variant.smoothing()));
    }

    private Schedule schedule(Variant variant, Point start) {
        double alpha = variant.alpha();
        return switch (variant.family()) {
            case SMOOTHED -> {
                double epsilon = epsilon(variant, SMOOTHED_WIDTH, 1).applyAsDouble(0);
                yield Schedule.fixed(penalty.shape().shifted(penalty.lambda(), alpha, epsilon, epsilon));
            }
            case FIRST_TYPE ->
                Schedule.firstType(
                        penalty,
                        alpha,
                        epsilon(variant, 1, 0.1),
                        Objects.requireNonNullElse(variant.delta(), k -> units.objective() * Math.pow(0.1, k)));
            case SECOND_TYPE -> Schedule.secondType(penalty, alpha, epsilon(variant, 1, 0.995));
            case THRESHOLD ->
                Schedule.fixed(EpsilonThreshold.surrogate(
                        penalty, f.size(), f.lipschitz(), penalty.objective(start) - f.lowerBound()));
        };
    }

    /** The paper's schedules are for alpha = 1. For any other, the width {@code epsilon^(1 / alpha)} follows them. */
    private IntToDoubleFunction epsilon(Variant variant, double width, double ratio) {
        return Objects.requireNonNullElse(
                variant.epsilon(), k -> Math.pow(width * units.entry() * Math.pow(ratio, k), variant.alpha()));
    }

    private StoppingRule rule(Scope scope, Variant variant, Schedule schedule) {
        if (variant.family() == Variant.WeightRule.SMOOTHED) {
            return new SmoothedRule(
                    penalty, test, new HostEvaluator(f, scope), schedule.surrogate(), variant.smoothing());
        }
        return variant.alpha() == 1
                ? StoppingRule.stationary(test)
                : new SparseRule(f, penalty, test, new HostEvaluator(f, scope));
    }
}
