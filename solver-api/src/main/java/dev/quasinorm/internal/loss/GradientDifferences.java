package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Bounds;
import dev.quasinorm.internal.penalty.RatioTest;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Products with the Hessian of a function that gives only its gradient. Each usually takes one evaluation. */
final class GradientDifferences implements UnaryOperator<double[]> {
    /**
     * Sizes the finite-difference step d: {@code d' H d} is about this share of the total decrease of f, which balances
     * rounding against truncation error.
     */
    private static final double SHARE = 1e-12;

    /** A step that proves more than this many times too short is repeated, longer by this factor. */
    private static final double SLACK = 300;

    private static final int TRIALS = 3;

    private final Function<double[], Point> function;
    private final Point at;
    private final double[] curvatures;
    private final Bounds bounds;
    private final double change;

    /**
     * Prepares the products at a point.
     *
     * @param bounds what no step may cross
     * @param fall about how far f falls from zero to its minimum
     */
    GradientDifferences(Function<double[], Point> function, Point at, double[] curvatures, Bounds bounds, double fall) {
        this.function = function;
        this.at = at;
        this.curvatures = curvatures;
        this.bounds = bounds;
        change = SHARE * fall;
    }

    @Override
    public double[] apply(double[] v) {
        double[] zeros = new double[v.length];
        double[] product = zeros;
        double longest = longest(v);
        double length = Math.min(longest, Math.sqrt(change / Vectors.dot(Vectors.times(curvatures, v), v)));
        for (int trial = 0; trial < TRIALS && length > 0 && Double.isFinite(length); trial++) {
            Point near = function.apply(Vectors.axpy(at.x(), length, v));
            if (Double.isInfinite(near.value())) {
                break;
            }
            product = Vectors.axpy(zeros, 1 / length, Vectors.axpy(near.gradient(), -1, at.gradient()));
            if (length == longest || Math.pow(SLACK * length, 2) * Math.abs(Vectors.dot(product, v)) >= change) {
                break;
            }
            length = Math.min(longest, SLACK * length);
        }
        return product;
    }

    /** Returns half the length at which a step would meet a bound. */
    private double longest(double[] v) {
        return RatioTest.of(v.length, Double.POSITIVE_INFINITY, j -> bounds.stepToBound(j, at.x()[j], v[j]))
                        .length()
                / 2;
    }
}
