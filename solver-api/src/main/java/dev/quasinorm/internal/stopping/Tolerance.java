package dev.quasinorm.internal.stopping;

import dev.quasinorm.internal.smooth.LinearModel;
import dev.quasinorm.internal.smooth.Response;
import dev.quasinorm.internal.smooth.Smooth;
import java.util.OptionalDouble;

/**
 * The bound that the first-order residual must meet: {@code max(absolute, relative (F - inf f))}.
 *
 * <p>The residual's entries are the changes in F per relative change in x_i. They have the unit of F, so a bound in
 * proportion to F is free of the data's scale. Without a lower bound on f, the penalty alone stands in for F.
 *
 * @param absolute the least bound
 * @param relative the bound per unit of the objective
 * @param lowerBound a lower bound on f, or minus infinity
 * @param ceiling the most that f counts for
 * @param flatness the share of its bound that the curvature has over a distance that matters
 */
public record Tolerance(double absolute, double relative, double lowerBound, double ceiling, double flatness) {
    /** The default bound, per unit of the objective. */
    public static final double DEFAULT_RELATIVE = 1e-6;

    /** Rounding in the gradient follows f at zero, however small F becomes: about fifty units in the last place. */
    private static final double ROUNDING = 1e-14;

    /** Returns the paper's test if its bound is given, and otherwise the scale-free one. */
    public static Tolerance of(OptionalDouble bound, Smooth f) {
        return f instanceof LinearModel model
                ? of(bound, model.response(), f.magnitude())
                : of(bound, ROUNDING * f.magnitude(), f.lowerBound(), Double.POSITIVE_INFINITY, 1);
    }

    /** Does so for a linear model, given its value at zero. */
    public static Tolerance of(OptionalDouble bound, Response response, double magnitude) {
        double ceiling = response.ceiling();
        double rounding = ROUNDING * Math.min(ceiling / DEFAULT_RELATIVE, magnitude);
        if (Double.isInfinite(ceiling)) {
            return of(bound, rounding, 0, ceiling, 1);
        }
        // Samples on the Huber loss's quadratic part pass on the rounding of their targets, however small delta is.
        double size = response.typicalSize();
        double passed = ROUNDING * size * size * response.totalWeight() / Math.sqrt(response.count());
        return of(
                bound,
                Math.max(rounding, Math.min(ceiling / 10, passed)),
                0,
                ceiling,
                response.flatness(Response.COUNTED));
    }

    private static Tolerance of(
            OptionalDouble bound, double rounding, double lowerBound, double ceiling, double flatness) {
        return new Tolerance(
                bound.orElse(rounding), bound.isPresent() ? 0 : DEFAULT_RELATIVE, lowerBound, ceiling, flatness);
    }

    /** Returns this with a relative bound that is some times wider. */
    public Tolerance loosened(double factor) {
        return new Tolerance(absolute, factor * relative, lowerBound, ceiling, flatness);
    }

    /** Returns the bound at a point with the given loss and penalty. */
    public double at(double loss, double penalty) {
        return Math.max(absolute, relative * height(loss, penalty));
    }

    /** Returns the least gain that is worth a move: well within this bound, and within the default one. */
    public double leastGain(double loss, double penalty) {
        return Math.min(at(loss, penalty), DEFAULT_RELATIVE * height(loss, penalty)) / 4;
    }

    /** Returns the size of the objective, which no constant added to f changes. */
    public double height(double loss, double penalty) {
        return penalty + (Double.isFinite(lowerBound) ? Math.max(0, Math.min(ceiling, loss - lowerBound)) : 0);
    }

    /** Returns the distance in which an entry's curvature would change the objective by a given height. */
    public double reach(double height, double curvature) {
        return Math.sqrt(height / (flatness * curvature));
    }
}
