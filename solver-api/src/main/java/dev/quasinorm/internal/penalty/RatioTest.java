package dev.quasinorm.internal.penalty;

import java.util.function.IntToDoubleFunction;

/**
 * How far a step may go before an entry reaches a bound or a kink of the penalty.
 *
 * @param length the step's length
 * @param blocker the place of the entry that ends the step, or -1 if none does
 */
public record RatioTest(double length, int blocker) {
    /**
     * Finds the first of some places to block a step. In a tie the last of them is the blocker.
     *
     * @param longest the length of a step that nothing blocks
     * @param limit gives the length at which each place blocks it
     */
    public static RatioTest of(int places, double longest, IntToDoubleFunction limit) {
        double length = longest;
        int blocker = -1;
        for (int place = 0; place < places; place++) {
            double own = limit.applyAsDouble(place);
            if (own <= length && own < Double.POSITIVE_INFINITY) {
                length = own;
                blocker = place;
            }
        }
        return new RatioTest(length, blocker);
    }

    /** Returns the step length at which a distance that changes at some rate is used up, or infinity. */
    public static double ratio(double distance, double rate) {
        return rate < 0 ? Math.max(0, distance) / -rate : Double.POSITIVE_INFINITY;
    }

    /** Tells whether an entry ends the step. */
    public boolean isBlocked() {
        return blocker >= 0;
    }
}
