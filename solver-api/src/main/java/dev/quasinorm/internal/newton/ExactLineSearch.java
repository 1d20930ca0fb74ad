package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds the lowest point along a step, for a loss that curves only within a narrow band.
 *
 * <p>Where residuals are far larger than delta, the Huber loss is nearly a sum of absolute values, and its Hessian
 * comes from the few samples within delta. A damped step seldom brings another sample into that band. The minimum along
 * the step does, so a search for it makes Newton's method finite (Madsen and Nielsen, 1990).
 */
final class ExactLineSearch {
    /** Enough to resolve the length to the last digit, even by bisection on every other step. */
    private static final int EVALUATIONS = 110;

    /** The search ends once the directional derivative is within this share of its initial size. */
    private static final double FLAT = 1e-3;

    private final LossEvaluator losses;
    private final double[] from;
    private final double[] change;
    private final double[] moved;
    private final double resolution;

    /** Takes the predictions at both ends. */
    ExactLineSearch(LossFunction function, double[] from, double[] to) {
        losses = function.evaluator();
        this.from = from;
        change = Vectors.axpy(to, -1, from);
        moved = new double[from.length];
        resolution = function.curvedBand().orElseThrow()
                / 8
                / Arrays.stream(change).map(Math::abs).max().orElse(1);
    }

    /**
     * Returns the point at which the objective stops falling, unless it does not fall at first or falls all the way.
     *
     * @param entries the unknowns that x and y hold, which are the points at both ends
     */
    Optional<double[]> lowest(Regularizer penalty, Ridge ridge, int[] entries, double[] x, double[] y) {
        double[] direction = Vectors.axpy(y, -1, x);
        DoubleUnaryOperator slope = t -> {
            double[] at = Vectors.axpy(x, t, direction);
            PenaltyHessian own = new PenaltyHessian(penalty, entries, at);
            double sum = slope(t);
            for (int k = 0; k < at.length; k++) {
                sum += direction[k] * (own.slope(k) + ridge.curvature(entries[k]) * at[k]);
            }
            return sum;
        };
        double length = root(slope);
        return length > 0 ? Optional.of(Vectors.axpy(x, length, direction)) : Optional.empty();
    }

    /**
     * Finds the derivative's root in (0, 1) by secant steps and geometric bisection in turn, or returns zero if it is
     * not bracketed. The bracket starts just above zero, to include the penalty of entries that leave zero.
     */
    private double root(DoubleUnaryOperator slope) {
        double low = Math.min(1e-3, resolution * 1e-3);
        double high = 1;
        double atLow = slope.applyAsDouble(low);
        double atHigh = slope.applyAsDouble(high);
        double enough = -FLAT * atLow;
        if (!(atLow < 0 && atHigh > 0)) {
            return 0;
        }
        for (int k = 0; k < EVALUATIONS && high - low > Math.min(resolution, FLAT * high); k++) {
            double t = k % 2 == 0 ? low + (high - low) * atLow / (atLow - atHigh) : Math.sqrt(low * high);
            double own = slope.applyAsDouble(t);
            if (Math.abs(own) <= enough) {
                return t;
            }
            if (own < 0) {
                low = t;
                atLow = own;
            } else {
                high = t;
                atHigh = own;
            }
        }
        return low;
    }

    private double slope(double t) {
        for (int i = 0; i < moved.length; i++) {
            moved[i] = from[i] + t * change[i];
        }
        losses.evaluate(moved);
        return Vectors.dot(change, losses.slopes());
    }
}
