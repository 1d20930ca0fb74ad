package dev.quasinorm.internal.solve;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.optimality.DualityGap;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The end of a solve.
 *
 * @param outcome the point and why the solve stopped there
 * @param lambda the multiplier that the outcome belongs to
 * @param tolerance the bound that the residual had to meet
 * @param dualityGap for p = 1, a bound on how far the objective lies above the minimum
 * @param failure what the caller's function threw, if that ended the solve
 */
public record SolveResult(
        Outcome outcome, double lambda, double tolerance, OptionalDouble dualityGap, Optional<Throwable> failure) {
    /** Returns the result of an outcome under the test's own penalty. */
    static SolveResult of(Outcome outcome, OptimalityTest test) {
        return new SolveResult(
                outcome,
                test.penalty().lambda(),
                test.bound(outcome.x(), outcome.loss()),
                OptionalDouble.empty(),
                Optional.empty());
    }

    /**
     * Returns the result at a point with its whole gradient. Under an l1 penalty it has a duality gap, if one exists.
     */
    public static SolveResult at(Smooth f, OptimalityTest test, double lambda, Point point, Stop stop) {
        Regularizer penalty = test.penalty();
        OptionalDouble gap = f instanceof LinearModel model && penalty.shape().isLinear()
                ? DualityGap.at(model, penalty, point)
                : OptionalDouble.empty();
        return new SolveResult(Outcome.at(point, penalty, stop), lambda, test.bound(point), gap, Optional.empty());
    }
}
