package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.spi.Surrogate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stops at a stationary point of the smoothed problem itself.
 *
 * <p>The paper's scaled residual vanishes at every zero entry. Under a fixed epsilon the penalty has a finite slope
 * there, so the gradient is checked against that slope as well.
 */
record SmoothedRule(
        Regularizer penalty,
        OptimalityTest test,
        HostEvaluator evaluator,
        Surrogate surrogate,
        double @Nullable [] smoothing)
        implements StoppingRule {
    @Override
    public Optional<Outcome> reached(Evaluation measure, Stepper stepper) {
        if (!StoppingRule.passes(test, measure, residual(measure))) {
            return Optional.empty();
        }
        Point point = evaluator.at(stepper.point());
        return test.holdsAtZeros(point, this::barrier)
                ? Optional.of(settleFor(measure, point.x(), Stop.CONVERGED))
                : Optional.empty();
    }

    private double barrier(int j) {
        double weight = surrogate.alpha() == 1 ? surrogate.weight(0, smoothing == null ? 1 : smoothing[j]) : 0;
        return penalty.slope(j, 1) * weight;
    }

    @Override
    public double rank(Evaluation measure) {
        return measure.surrogateObjective();
    }

    @Override
    public double residual(Evaluation measure) {
        return measure.stationarity().surrogateResidual();
    }
}
