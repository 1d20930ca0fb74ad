package dev.quasinorm.internal.math;

/** Powers, which dominate the cost of the elementwise work. */
public final class Powers {
    private Powers() {}

    /** Returns {@code base^exponent}, several times faster than {@link Math#pow} for the exponents met most. */
    public static double of(double base, double exponent) {
        if (exponent == 1) {
            return base;
        }
        if (exponent == 0) {
            return 1;
        }
        if (exponent == 0.5) {
            return Math.sqrt(base);
        }
        if (exponent == -0.5) {
            return 1 / Math.sqrt(base);
        }
        return exponent == 2 ? base * base : Math.pow(base, exponent);
    }
}
