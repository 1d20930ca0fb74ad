package dev.quasinorm.internal.convex;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.stopping.FirstOrderTest;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.Stop;
import dev.quasinorm.internal.stopping.Tolerance;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Decides when first-order steps should give up on an exact l1 solution. On an ill-conditioned problem its last digits
 * can cost many times the rest.
 *
 * <ul>
 *   <li>Once a point passes the default stopping test, they may cost as much again.
 *   <li>Short of that test, the steps have stalled if twice the products gain less than its share of the objective,
 *       and hardly lower the residual.
 * </ul>
 */
final class LastDigits {
    /** The products before the first doubling, and the fall in the residual that shows linear convergence. */
    private static final int FIRST_PRODUCTS = 8000;

    private static final double FALL = 4;

    /** The most products for steps that no limit on the iterations would ever end. */
    private static final int MOST_UNCOUNTED = 100_000;

    private final Smooth f;
    private final Regularizer penalty;
    private final FirstOrderTest test;
    private final Monitor monitor;
    private final long began;
    private long deadline = Long.MAX_VALUE;
    private Mark last = new Mark(FIRST_PRODUCTS / 2, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The state after so many products. */
    private record Mark(long products, double objective, double residual) {}

    LastDigits(Smooth f, Regularizer penalty, Monitor monitor) {
        this.f = f;
        this.penalty = penalty;
        this.monitor = monitor;
        test = new FirstOrderTest(f, penalty, Tolerance.of(OptionalDouble.empty(), f));
        began = work();
    }

    /** An evaluation of the caller's own function stands for two products. */
    private long work() {
        return monitor.products().spent() + 2 * f.evaluations();
    }

    /**
     * Returns the end of the solve, if anything better than a point is out of reach.
     *
     * @param steps the first-order steps so far, which stand for two products each where f has none to count
     * @param idle whether rounding has stopped them
     */
    Optional<Lasso.LassoResult> giveUpAt(Point point, int steps, boolean idle) {
        long products = Math.max(2L * steps, work() - began);
        if (test.holds(point) && test.holdsForSlopes(point)) {
            deadline = Math.min(deadline, 2 * products);
            return idle || products > deadline || monitor.products().remaining() < 2
                    ? end(point, Stop.CONVERGED)
                    : Optional.empty();
        }
        if (products > MOST_UNCOUNTED && !monitor.countsInnerSteps()) {
            return end(point, Stop.STALLED);
        }
        if (products < 2 * last.products()) {
            return Optional.empty();
        }
        Mark before = last;
        last = new Mark(products, penalty.objective(point), penalty.residual(point));
        boolean stalled = before.objective() - last.objective() < Tolerance.DEFAULT_RELATIVE * test.height(point)
                && FALL * last.residual() > before.residual();
        return stalled && deadline == Long.MAX_VALUE ? end(point, Stop.STALLED) : Optional.empty();
    }

    private Optional<Lasso.LassoResult> end(Point point, Stop stop) {
        return Optional.of(new Lasso.LassoResult(point, stop, test.bound(point)));
    }
}
