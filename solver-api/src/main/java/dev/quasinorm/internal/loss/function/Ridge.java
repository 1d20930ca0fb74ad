package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.HostMatrix;

/**
 * The term {@code weight |x|^2 / 2} of a linear model.
 *
 * @param weight its multiplier, which is zero if there is no such term
 * @param count how many leading entries it covers: all but an intercept
 */
public record Ridge(double weight, int count) {
    /** No ridge term. */
    public static final Ridge NONE = new Ridge(0, 0);

    /** Returns the second derivative along an entry. */
    public double curvature(int entry) {
        return entry < count ? weight : 0;
    }

    /** Returns the term. */
    public double value(double[] x) {
        double squares = 0;
        for (int j = 0; j < count; j++) {
            squares += x[j] * x[j];
        }
        return 0.5 * weight * squares;
    }

    /** Returns the term for a point that is zero outside the given entries. */
    public double value(int[] entries, double[] x) {
        return weight == 0 ? 0 : 0.5 * Vectors.dot(x, addGradient(entries, x, new double[x.length]));
    }

    /** Adds the term's gradient at a point on some entries to a vector, and returns that. */
    public double[] addGradient(int[] entries, double[] x, double[] gradient) {
        for (int k = 0; weight != 0 && k < entries.length; k++) {
            gradient[k] += curvature(entries[k]) * x[k];
        }
        return gradient;
    }

    /** Returns a point on some entries, from the loss alone and its gradient, which is changed in place. */
    public Point addTo(int[] entries, double[] x, double loss, double[] gradient) {
        return new Point(x, loss + value(entries, x), addGradient(entries, x, gradient));
    }

    /** Adds the term's Hessian to that of a loss, from a row on. A diagonal that rounding made negative is zero. */
    public void addHessian(int[] entries, int firstRow, HostMatrix hessian) {
        for (int k = firstRow; k < entries.length; k++) {
            hessian.set(k, k, Math.max(0, hessian.get(k, k)) + curvature(entries[k]));
        }
    }
}
