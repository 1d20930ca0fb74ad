package dev.quasinorm;

import dev.quasinorm.internal.runtime.Monitor;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of a running solve, before one of its iterations. Immutable, apart from {@link #x}. */
public final class Progress {
    private final boolean starting;
    private final int iteration;
    private final double objective;
    private final double stationarity;
    private final Duration elapsed;

    private final long products;
    private final Thread solver = Thread.currentThread();
    private @Nullable Supplier<double[]> x;

    Progress(Monitor monitor, double objective, double stationarity, @Nullable Supplier<double[]> x) {
        starting = monitor.isStarting();
        iteration = monitor.iterations();
        this.objective = objective;
        this.stationarity = stationarity;
        elapsed = Duration.ofNanos(monitor.elapsed());
        products = monitor.products().spent();
        this.x = x;
    }

    void expire() {
        x = null;
    }

    /**
     * Returns a copy of the point that the figures belong to. It is fetched from the backend only on request, so the
     * listener itself must ask. It is empty once the listener has returned, and on other threads.
     */
    public Optional<double[]> x() {
        return Thread.currentThread().equals(solver) ? Optional.ofNullable(x).map(Supplier::get) : Optional.empty();
    }

    /** Returns the products so far, as {@link Solution#products} counts them. */
    public long products() {
        return products;
    }

    /** Tells whether the l1 start is still being computed. The figures are then those of the l1 problem. */
    public boolean starting() {
        return starting;
    }

    /** Returns the iterations so far, as {@link Solution#iterations} counts them. */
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
