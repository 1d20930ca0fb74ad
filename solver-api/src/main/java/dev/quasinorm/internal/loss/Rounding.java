package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;

/**
 * The rounding errors of f and its slopes at one point.
 *
 * <p>A prediction sums the terms {@code A_ij x_j}, so the vector of predictions errs by about {@code u sum_j |x_j|
 * |a_j|}, for the unit roundoff u. A slope is a column's product with the residual, and errs by the column's norm times
 * that. For another loss than the squared one, the root of an entry's curvature stands for its column's norm, and
 * {@code sqrt(2 f)} for the residual's.
 *
 * @param magnitude how far f can be expected to fall from zero
 * @param share the share of an error in the predictions that reaches a slope
 * @param terms {@code sum_j |x_j| |a_j|}
 * @param largestTerm the largest of those terms
 * @param misfit the norm of the residual
 * @param amplification what an error in the predictions is multiplied by in f
 */
public record Rounding(
        double magnitude, double share, double terms, double largestTerm, double misfit, double amplification) {
    /** The relative error of a long sum at its worst: about five units in the last place. */
    public static final double OF_SUM = 1e-15;

    /** The relative error of a value of the objective. The loss's series are accurate to about 1e-14 each. */
    public static final double OF_VALUE = 1e-13;

    /** The relative error of a sum of like terms, such as an intercept's slope, whose errors do not cancel. */
    public static final double OF_LIKE_TERMS = 1e-12;

    /** Estimates the errors at a point on some entries, where f is computed from the residual. */
    public static Rounding at(LossScale f, int[] entries, Point point) {
        return at(f, entries, point.x(), point.value());
    }

    private static Rounding at(LossScale f, int[] entries, double[] x, double loss) {
        double terms = 0;
        double largest = 0;
        for (int k = 0; k < entries.length; k++) {
            if (x[k] != 0) {
                double term = Math.abs(x[k]) * Math.sqrt(f.storedCurvature(entries[k]));
                terms += term;
                largest = Math.max(largest, term);
            }
        }
        double misfit = Math.sqrt(2 * Math.abs(loss));
        return new Rounding(f.magnitude(), f.roundingShare(loss), terms, largest, misfit, misfit);
    }

    /** Estimates the errors at a point on all the entries, given f there. */
    public static Rounding at(LossScale f, double[] x, double loss) {
        int[] support = Vectors.support(x);
        return at(f, support, Vectors.pick(x, support), loss);
    }

    /** Returns the errors if f is computed from a Gram matrix, as a sum whose terms cancel. */
    Rounding ofGramMatrix() {
        return new Rounding(magnitude, share, terms, largestTerm, misfit, dataNorm() + terms);
    }

    private double dataNorm() {
        return Math.sqrt(2 * magnitude);
    }

    /** Returns a bound on the error of a slope, for each unit of its column's norm. */
    public double ofSlopes() {
        return share * OF_SUM * (misfit + terms);
    }

    /**
     * Returns the error that a slope usually has, for each unit of its column's norm. Most of its terms' errors cancel.
     */
    public double usualOfSlopes() {
        return ofSlopes() / 16;
    }

    /** Returns the error of a slope whose terms' errors do not cancel, for each unit of its column's norm. */
    public double ofLikeTerms() {
        return OF_LIKE_TERMS * misfit;
    }

    /** Returns a bound on the error of an objective. */
    public double ofObjective(double objective) {
        return OF_VALUE * Math.abs(objective) + OF_SUM * amplification * (dataNorm() + share * terms);
    }

    /** Returns a gain that rounding alone could promise for a move of one entry. */
    public double ofGain() {
        return OF_SUM / 20 * misfit * misfit + 100 * OF_SUM * OF_SUM * magnitude;
    }
}
