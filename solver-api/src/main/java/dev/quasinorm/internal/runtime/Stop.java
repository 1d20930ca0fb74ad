package dev.quasinorm.internal.runtime;

/** Why an algorithm returned. */
public enum Stop {
    /** Its stopping test holds. */
    CONVERGED,
    /** Rounding prevents further progress. */
    STALLED,
    /** It used all its iterations, or all its products. */
    ITERATION_LIMIT,
    /** It used all its time. */
    TIME_LIMIT,
    /** Its thread was interrupted. */
    INTERRUPTED,
    /** The objective has no minimiser. */
    UNBOUNDED,
    /** The caller's function failed. */
    FUNCTION_FAILED
}
