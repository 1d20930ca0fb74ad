package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Stop;

/**
 * Where an algorithm ended.
 *
 * @param x the point
 * @param loss f(x)
 * @param penalty the penalty at x
 * @param residual the first-order residual that the algorithm drives to zero
 * @param stop why it ended
 */
public record Outcome(double[] x, double loss, double penalty, double residual, Stop stop) {
    /** Measures a point. */
    public static Outcome at(Point point, Regularizer penalty, Stop stop) {
        return new Outcome(point.x(), point.value(), penalty.value(point.x()), penalty.residual(point), stop);
    }

    /** Returns F(x). */
    public double objective() {
        return loss + penalty;
    }

    /** Returns the same point with another reason for stopping. */
    public Outcome because(Stop reason) {
        return new Outcome(x, loss, penalty, residual, reason);
    }
}
