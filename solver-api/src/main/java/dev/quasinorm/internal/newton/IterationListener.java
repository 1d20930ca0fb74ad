package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.gradient.StepListener;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;

/** Hears of the rounds and the first-order steps of a {@link WorkingSetSolver}, and may end them. */
public interface IterationListener extends StepListener {
    /** Takes the state before a round, and returns the reason if there may be none. */
    Optional<Stop> beginRound(WorkingSet set, Regularizer penalty);

    /** Returns a listener for which each round and step is an iteration of the solve. */
    static IterationListener counting(Monitor monitor) {
        return new MonitorListener(monitor, true);
    }

    /** Returns a listener for the rounds of a start or a subproblem, which are not iterations of the solve. */
    static IterationListener inner(Monitor monitor) {
        return new MonitorListener(monitor, false);
    }
}
