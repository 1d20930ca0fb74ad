package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.spi.Backend;
import java.util.Optional;

/** Decides when a run of {@link Reweighting} has converged, and which point it returns. */
interface StoppingRule {
    /** Returns the result if the stepper's current point, just measured, yields one. */
    Optional<Outcome> reached(Evaluation measure, Stepper stepper);

    /** Returns the objective by which points are ranked. */
    default double rank(Evaluation measure) {
        return measure.objective();
    }

    /** Returns the residual that should vanish. */
    default double residual(Evaluation measure) {
        return measure.stationarity().residual();
    }

    /** Returns the result of a run that stopped early at a point. */
    default Outcome settleFor(Evaluation measure, double[] x, Stop stop) {
        return new Outcome(x, measure.loss(), measure.stationarity().penalty(), residual(measure), stop);
    }

    /** Applies the stopping test to a residual of a measured point. */
    static boolean passes(OptimalityTest test, Evaluation measure, double residual) {
        Backend.Stationarity at = measure.stationarity();
        return test.holds(measure.loss(), at.penalty(), residual, at.freeSlope());
    }

    /** Returns the paper's rule: stop at the first iterate that passes the first-order test. */
    static StoppingRule stationary(OptimalityTest test) {
        return new StoppingRule() {
            @Override
            public Optional<Outcome> reached(Evaluation measure, Stepper stepper) {
                return passes(test, measure, residual(measure))
                        ? Optional.of(settleFor(measure, stepper.point(), Stop.CONVERGED))
                        : Optional.empty();
            }
        };
    }
}
