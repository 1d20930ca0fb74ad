package dev.quasinorm;

import java.time.Duration;
import java.util.Locale;

/** The state of a running solve, before one of its iterations. Immutable. */
public final class Progress {
    private final boolean starting;
    private final int iteration;
    private final double objective;
    private final double stationarity;
    private final Duration elapsed;

    Progress(boolean starting, int iteration, double objective, double stationarity, Duration elapsed) {
        this.starting = starting;
        this.iteration = iteration;
        this.objective = objective;
        this.stationarity = stationarity;
        this.elapsed = elapsed;
    }

    /** Tells whether the l1 start is still being computed. The figures are then those of the l1 problem. */
    public boolean starting() {
        return starting;
    }

    /** Returns the iterations taken since the start ended. */
    public int iteration() {
        return iteration;
    }

    /** Returns the objective at the current point. */
    public double objective() {
        return objective;
    }

    /** Returns the first-order residual there, as {@link Solution#stationarity} defines it. */
    public double stationarity() {
        return stationarity;
    }

    /** Returns the time since the solve began. */
    public Duration elapsed() {
        return elapsed;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%5.1f s  %s  objective %.6g  stationarity %.1e",
                elapsed.toMillis() / 1e3,
                starting ? "l1 start" : "iteration " + iteration,
                objective,
                stationarity);
    }
}
