package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;

/** The loop that all of the paper's methods share. */
final class Reweighting {
    /** Iterations in a row that may pass with no gain in either the surrogate objective or the residual. */
    private static final int MOST_IDLE_STEPS = 2000;

    /** The most reductions of epsilon between two steps. Only a slow schedule comes near it. */
    private static final int TIGHTENINGS = 100;

    /** A relative fall in the objective that is more than rounding. */
    private static final double GAIN = 1e-13;

    private Reweighting() {}

    /** Iterates until the goal is reached. If it has to stop earlier, it returns the lowest point that it met. */
    static Outcome run(Stepper stepper, Schedule schedule, StoppingRule rule, Monitor monitor) {
        Evaluation best = null;
        double leastSurrogate = Double.POSITIVE_INFINITY;
        double leastResidual = Double.POSITIVE_INFINITY;
        int idle = 0;
        int tightenings = 0;
        try {
            while (true) {
                Evaluation now = stepper.measure(schedule.surrogate());
                Optional<Outcome> result = rule.reached(now, stepper);
                if (result.isPresent()) {
                    return result.get();
                }
                if (best == null || rule.rank(now) <= rule.rank(best)) {
                    best = now;
                    stepper.keep();
                }
                if (tightenings++ < TIGHTENINGS && schedule.tighten(now.stationarity())) {
                    continue;
                }
                tightenings = 0;
                double residual = rule.residual(now);
                double surrogate = now.surrogateObjective();
                if (surrogate < leastSurrogate - GAIN * Math.abs(surrogate) || residual < leastResidual) {
                    leastSurrogate = Math.min(leastSurrogate, surrogate);
                    leastResidual = Math.min(leastResidual, residual);
                    idle = 0;
                } else if (++idle > MOST_IDLE_STEPS) {
                    return rule.settleFor(best, stepper.kept(), Stop.STALLED);
                }
                Optional<Stop> stop = monitor.iterate(rule.rank(now), residual, stepper::point);
                if (stop.isPresent()) {
                    return rule.settleFor(best, stepper.kept(), stop.get());
                }
                if (!stepper.advance() && !schedule.skip()) {
                    return rule.settleFor(best, stepper.kept(), monitor.halt().orElse(Stop.STALLED));
                }
                schedule.stepped();
            }
        } catch (ProductBudget.Exhausted exhausted) {
            return Optional.ofNullable(best)
                    .map(kept -> withoutProducts(kept, stepper.kept()))
                    .orElseThrow(() -> exhausted);
        }
    }

    private static Outcome withoutProducts(Evaluation at, double[] x) {
        return new Outcome(
                x, at.loss(), at.stationarity().penalty(), at.stationarity().residual(), Stop.ITERATION_LIMIT);
    }
}
