package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.descent.Descent;
import dev.quasinorm.internal.descent.LineSearch;
import dev.quasinorm.internal.descent.Stepper;
import dev.quasinorm.internal.model.FirstOrderTest;
import dev.quasinorm.internal.model.Monitor;
import dev.quasinorm.internal.model.Outcome;
import dev.quasinorm.internal.model.Point;
import dev.quasinorm.internal.model.Probe;
import dev.quasinorm.internal.model.Regularizer;
import dev.quasinorm.internal.model.Scope;
import dev.quasinorm.internal.model.Smooth;
import dev.quasinorm.internal.model.Units;
import dev.quasinorm.internal.model.Vectors;
import dev.quasinorm.spi.Surrogate;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * Assembles one of the paper's methods from its {@link Recipe}, with the parameters of the paper's experiments.
 *
 * @param f the smooth term
 * @param penalty the penalty, with p below 1
 * @param units the units of the paper's constants
 * @param test when to stop
 * @param monitor the limits of the run
 */
public record PaperMethod(Smooth f, Regularizer penalty, Units units, FirstOrderTest test, Monitor monitor) {
    /** The width of the smoothing in the smoothed problem, for which the paper gives none. */
    private static final double SMOOTHED_WIDTH = 1e-3;

    /** Runs the method from a start. */
    public Outcome run(Recipe recipe, Point start) {
        try (Scope scope = new Scope(f.backend())) {
            Schedule schedule = schedule(recipe, start);
            Stepper stepper = stepper(scope, recipe, start);
            if (penalty.value(start.x()) == 0 && recipe.family() != Recipe.Family.THRESHOLD) {
                // Zero passes every test, so its finite weights get the chance of one step first.
                stepper.measure(schedule.surrogate());
                stepper.advance();
            }
            return Reweighting.run(stepper, schedule, goal(scope, recipe, schedule), monitor);
        }
    }

    private Stepper stepper(Scope scope, Recipe recipe, Point start) {
        if (recipe.exact()) {
            return new ExactStep(scope, f, penalty, recipe.smoothing(), start, monitor);
        }
        // Under the threshold a zero entry's weight exceeds every slope, so the support's columns are all that matter.
        boolean onSupport = recipe.family() == Recipe.Family.THRESHOLD;
        int[] columns = Vectors.where(f.size(), j -> !onSupport || start.x()[j] != 0 || penalty.weight(j) == 0);
        LineSearch search = Objects.requireNonNullElse(recipe.search(), LineSearch.paper(units.curvature()));
        return new Descent(
                scope, f, penalty, search, new Descent.Origin(start.x(), columns, onSupport, recipe.smoothing()));
    }

    private Schedule schedule(Recipe recipe, Point start) {
        double alpha = recipe.alpha();
        return switch (recipe.family()) {
            case SMOOTHED -> {
                double epsilon = epsilon(recipe, SMOOTHED_WIDTH, 1).applyAsDouble(0);
                yield Schedule.fixed(Surrogate.shifted(penalty.lambda(), penalty.p(), alpha, epsilon, epsilon));
            }
            case FIRST_TYPE ->
                Schedule.firstType(
                        penalty,
                        alpha,
                        epsilon(recipe, 1, 0.1),
                        Objects.requireNonNullElse(recipe.delta(), k -> units.objective() * Math.pow(0.1, k)));
            case SECOND_TYPE -> Schedule.secondType(penalty, alpha, epsilon(recipe, 1, 0.995));
            case THRESHOLD -> Schedule.fixed(Threshold.surrogate(f, penalty, penalty.objective(start)));
        };
    }

    /** The paper's schedules are for alpha = 1. For any other, the width {@code epsilon^(1 / alpha)} follows them. */
    private IntToDoubleFunction epsilon(Recipe recipe, double width, double ratio) {
        return Objects.requireNonNullElse(
                recipe.epsilon(), k -> Math.pow(width * units.entry() * Math.pow(ratio, k), recipe.alpha()));
    }

    private Goal goal(Scope scope, Recipe recipe, Schedule schedule) {
        if (recipe.family() == Recipe.Family.SMOOTHED) {
            return new SmoothedGoal(penalty, test, new Probe(f, scope), schedule.surrogate(), recipe.smoothing());
        }
        return recipe.alpha() == 1 ? Goal.stationary(test) : new SparseGoal(f, penalty, test, new Probe(f, scope));
    }
}
