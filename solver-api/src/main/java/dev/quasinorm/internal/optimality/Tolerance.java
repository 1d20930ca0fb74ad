package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.function.LossFunction;
import java.util.OptionalDouble;

/**
 * The bound that the first-order residual must meet: {@code max(absolute, relative (F - inf f))}.
 *
 * <p>The residual's entries are the changes in F per relative change in x_i. They have the unit of F, so a bound in
 * proportion to F is free of the data's scale. Without a lower bound on f, the penalty alone stands in for F.
 *
 * @param absolute the least bound
 * @param relative the bound per unit of the objective, which is zero if the caller has set the bound
 * @param lowerBound a lower bound on f, or minus infinity
 * @param ceiling the most that f counts for
 * @param flatness the mean curvature over a distance that matters, as a share of its bound
 */
public record Tolerance(double absolute, double relative, double lowerBound, double ceiling, double flatness) {
    /** The default bound, per unit of the objective. */
    public static final double DEFAULT_RELATIVE = 1e-6;

    /** The least default bound, per unit of f at zero. The gradient's errors follow that, however small F becomes. */
    private static final double FLOOR = 10 * Rounding.OF_SUM;

    /** Returns the paper's test if its bound is given, and otherwise the scale-free one. */
    public static Tolerance of(OptionalDouble bound, LossScale f) {
        double relative = bound.isPresent() ? 0 : DEFAULT_RELATIVE;
        if (!(f instanceof LinearPredictor model
                && Double.isFinite(model.function().ceiling()))) {
            return new Tolerance(
                    bound.orElse(FLOOR * f.magnitude()), relative, f.lowerBound(), Double.POSITIVE_INFINITY, 1);
        }
        LossFunction function = model.function();
        double ceiling = function.ceiling();
        // Samples on the Huber loss's quadratic part pass on the rounding of their targets, however small delta is.
        double size = function.typicalSize();
        double passed = FLOOR * size * size * function.totalWeight() / Math.sqrt(function.count());
        double floor =
                Math.max(FLOOR * Math.min(ceiling / DEFAULT_RELATIVE, f.magnitude()), Math.min(ceiling / 10, passed));
        return new Tolerance(
                bound.orElse(floor), relative, 0, ceiling, function.flatness(LossFunction.COUNTED_RESIDUAL));
    }

    /** Returns this with a relative bound that is some times wider. */
    public Tolerance loosened(double factor) {
        return new Tolerance(absolute, factor * relative, lowerBound, ceiling, flatness);
    }

    /** Returns the bound at a point with the given loss and penalty. */
    public double at(double loss, double penalty) {
        return Math.max(absolute, relative * objectiveScale(loss, penalty));
    }

    /**
     * Returns the slope that may be put down to rounding, per unit of a column's norm. That is the typical error, or
     * the worst-case one if {@code F - inf f} is itself within the bound. It is zero if the caller has set the bound,
     * or if the objective's own rounding error exceeds it.
     */
    public double excusedSlope(double loss, double penalty, Rounding rounding) {
        double bound = at(loss, penalty);
        if (relative == 0 || rounding.ofObjective(loss + penalty) > bound) {
            return 0;
        }
        boolean exact = penalty + loss - lowerBound <= bound;
        return exact ? rounding.ofSlopes() : rounding.usualOfSlopes();
    }

    /** Returns the least gain that is worth a move: well within this bound, and within the default one. */
    public double leastGain(double loss, double penalty) {
        return Math.min(at(loss, penalty), DEFAULT_RELATIVE * objectiveScale(loss, penalty)) / 4;
    }

    /** Returns the size of the objective, {@code F - inf f}, which no constant added to f changes. */
    public double objectiveScale(double loss, double penalty) {
        return penalty + (Double.isFinite(lowerBound) ? Math.max(0, Math.min(ceiling, loss - lowerBound)) : 0);
    }

    /** Returns the distance in which an entry's curvature would change the objective by a given amount. */
    public double lengthScale(double change, double curvature) {
        return Math.sqrt(change / (flatness * curvature));
    }
}
