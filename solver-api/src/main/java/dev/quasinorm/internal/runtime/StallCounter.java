package dev.quasinorm.internal.runtime;

/** Counts the rounds in a row in which an iteration has made no progress. */
public final class StallCounter {
    /** The rounds without progress that end a descent, unless it has a reason to wait longer. */
    private static final int USUAL_LIMIT = 3;

    private final int limit;
    private int idle;

    /** Creates a counter that reports a stall after three rounds without progress. */
    public StallCounter() {
        this(USUAL_LIMIT);
    }

    /** Creates a counter that reports a stall after so many rounds without progress. */
    public StallCounter(int limit) {
        this.limit = limit;
    }

    /** Records a round, and tells whether the iteration has now stalled. */
    public boolean record(boolean progressed) {
        idle = progressed ? 0 : idle + 1;
        return hasStalled();
    }

    /** Tells whether the limit has been reached. */
    public boolean hasStalled() {
        return idle >= limit;
    }
}
