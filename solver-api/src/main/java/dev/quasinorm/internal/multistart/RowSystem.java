package dev.quasinorm.internal.multistart;

/**
 * The m x m system {@code K = R B D B' R + I} of a ridge regression, where B is A with scaled columns, and R and D are
 * diagonal.
 */
interface RowSystem {
    /** Returns {@code B u}. */
    double[] apply(double[] u);

    /** Returns {@code B' y}. */
    double[] applyTransposed(double[] y);

    /** Sets the diagonals of R and D, and returns {@code K^-1 b}. */
    double[] solve(double[] rowScales, double[] variances, double[] b);

    /** Returns {@code b_j' R K^-1 R b_j} for each column, under the last R and D. */
    double[] precisions();

    /** Tells whether the precisions are exact. If not, each is their mean, and D must be equal on penalised entries. */
    boolean isExact();
}
