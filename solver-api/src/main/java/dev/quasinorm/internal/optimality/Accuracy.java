package dev.quasinorm.internal.optimality;

/** How closely a solve aims at a stationary point. {@link OptimalityTest} turns it into each entry's allowance. */
public enum Accuracy {
    /** A rough l1 solution, which is all that a start needs. */
    ROUGH(Double.POSITIVE_INFINITY, 0.1),

    /** An l1 solution that only supplies the weights of the next. */
    APPROXIMATE(Double.POSITIVE_INFINITY, 1e-3),

    /** Half the tolerance: enough to pass the optimality test with a margin. */
    SUFFICIENT(0.5, Double.POSITIVE_INFINITY),

    /** A local minimum well within the tolerance, whose last digits Newton's method makes cheap, and not a saddle. */
    TIGHT(0.01, Double.POSITIVE_INFINITY),

    /** An l1 solution to nine digits. */
    EXACT(0.5, 1e-9);

    private final double ofTolerance;
    private final double ofWeight;

    Accuracy(double ofTolerance, double ofWeight) {
        this.ofTolerance = ofTolerance;
        this.ofWeight = ofWeight;
    }

    /** Returns the share of the tolerance that may remain, or infinity if the tolerance does not apply. */
    public double ofTolerance() {
        return ofTolerance;
    }

    /** Returns the share of its weight by which an entry's slope may be off, or infinity if any may. */
    public double ofWeight() {
        return ofWeight;
    }
}
