package dev.quasinorm.internal.newton;

/** Which moves of single entries or groups a solve for p below 1 looks for. */
public enum MoveSearch {
    /** Only those that take an unpenalised entry off its bound, so that the support stays within the start's. */
    UNPENALISED,

    /** Those that a quadratic model suggests. From an empty support, a few entries are searched exactly. */
    QUICK,

    /** As {@code QUICK}, but from an empty support it searches all entries that can set a path's largest lambda. */
    PROMISING,

    /** As {@code PROMISING}, and when that finds nothing, every value of every entry, as far as a budget allows. */
    EXHAUSTIVE
}
