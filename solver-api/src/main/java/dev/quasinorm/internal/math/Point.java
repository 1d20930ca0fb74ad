package dev.quasinorm.internal.math;

import org.jspecify.annotations.Nullable;

/**
 * A point on the host with f and its gradient there. Its arrays are shared and never modified.
 *
 * @param x the entries
 * @param value f(x)
 * @param gradient the gradient of f
 */
public record Point(double[] x, double value, double[] gradient) {
    /** Compares the arrays by identity, as the generated method would, but without its slow first call. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Point point
                && x == point.x
                && gradient == point.gradient
                && Double.compare(value, point.value) == 0;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(x);
    }

    /** Returns the same point on some of its places, which must cover its support. */
    public Point pick(int[] places) {
        return new Point(Vectors.pick(x, places), value, Vectors.pick(gradient, places));
    }

    /** Returns {@code dx' dg} for the step from another point to this one. */
    public double secant(Point from) {
        return Vectors.dot(Vectors.axpy(x, -1, from.x), Vectors.axpy(gradient, -1, from.gradient));
    }
}
