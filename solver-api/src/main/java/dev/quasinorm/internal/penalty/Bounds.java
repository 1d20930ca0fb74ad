package dev.quasinorm.internal.penalty;

/**
 * The interval in which each entry must lie. Every interval contains zero.
 *
 * @param nonNegative how many leading entries must not be negative; the others have no bound
 */
public record Bounds(int nonNegative) {
    /** No entry has a bound. */
    public static final Bounds NONE = new Bounds(0);

    /** Tells whether any entry has a bound. */
    public boolean isEmpty() {
        return nonNegative == 0;
    }

    /** Tells whether an entry has a bound. */
    public boolean constrains(int entry) {
        return entry < nonNegative;
    }

    /** Returns an entry's lower bound, which is minus infinity if it has none. */
    public double lower(int entry) {
        return constrains(entry) ? 0 : Double.NEGATIVE_INFINITY;
    }

    /** Tells whether an entry may take a value. */
    public boolean allows(int entry, double t) {
        return !(t < lower(entry));
    }

    /** Returns the allowed value of an entry that is nearest to t. */
    public double project(int entry, double t) {
        return Math.max(lower(entry), t);
    }

    /** Returns how steeply f falls as a zero entry with the given slope moves in its better allowed direction. */
    public double descentRate(int entry, double slope) {
        return constrains(entry) ? Math.max(0, -slope) : Math.abs(slope);
    }

    /** Returns the step length at which an entry that moves from t at some rate meets a bound, or infinity. */
    public double stepToBound(int entry, double t, double rate) {
        return RatioTest.ratio(t - lower(entry), rate);
    }
}
