package dev.quasinorm;

import java.util.Locale;

/** The methods, named as in Zhaosong Lu's paper. For p = 1 and for lambda = 0, one convex solver serves them all. */
public enum Method {
    /**
     * The recommended method: Newton steps on the support, and a {@link Search} over supports. For a stored
     * matrix and a support of up to 4096 entries, its result is a local minimum that no single entry can improve.
     */
    AUTO,
    /** Solves a sequence of smoothed problems, with epsilon and their tolerance falling tenfold each time. */
    IRL1_1,
    /** Takes one step for each epsilon, which falls by half a percent each time. */
    IRL1_2,
    /** Fixes epsilon below its computable threshold, and works on the support's columns alone. */
    IRL1_3,
    /**
     * As {@link #IRL1_1}, with weighted squares. Entries that tend to zero are cut, and the result is checked again.
     */
    IRL2_1,
    /** As {@link #IRL1_2}, with weighted squares, and cut in the same way. */
    IRL2_2,
    /**
     * Minimises {@code f(x) + lambda sum (|x_i|^alpha + epsilon)^(p / alpha)} for one epsilon. The result is stationary
     * for that problem, whose residual it reports, and is not sparse for alpha above 1.
     */
    SMOOTHED;

    /** Returns the name used on the command line and in JSON, such as {@code irl1-3}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
