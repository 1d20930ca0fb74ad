package dev.quasinorm;

import java.time.Duration;
import java.util.Locale;

/** Where the time of a solve went, by the wall clock. Immutable. */
public final class Timings {
    private final Duration load;
    private final Duration start;
    private final Duration iterate;

    Timings(Duration load, Duration start, Duration iterate) {
        this.load = load;
        this.start = start;
        this.iterate = iterate;
    }

    /**
     * Returns the time to start the backend, and to load and check the data. A {@link Workspace} has done most of it.
     */
    public Duration load() {
        return load;
    }

    /** Returns the time to compute the first point. */
    public Duration start() {
        return start;
    }

    /** Returns the time of the method itself. */
    public Duration iterate() {
        return iterate;
    }

    /** Returns the time from the matrix in memory to the result. */
    public Duration total() {
        return load.plus(start).plus(iterate);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%.3g s (load %.2g, start %.2g, iterate %.2g)",
                total().toNanos() / 1e9,
                load.toNanos() / 1e9,
                start.toNanos() / 1e9,
                iterate.toNanos() / 1e9);
    }
}
