package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;

/**
 * Decides when first-order steps should give up on an accurate l1 solution. On an ill-conditioned problem its last
 * digits can cost many times the rest.
 *
 * <ul>
 *   <li>Once a point passes the optimality test, they may cost as much again.
 *   <li>Short of that test, the steps have stalled if twice the products gain less than its share of the objective,
 *       and hardly lower the residual.
 * </ul>
 */
final class FirstOrderBudget {
    /**
     * Progress is checked after FIRST_PRODUCTS products, and then each time their number has doubled. A residual that
     * has fallen by the factor FALL between checks counts as progress.
     */
    private static final int FIRST_PRODUCTS = 8000;

    private static final double FALL = 4;

    /** The most products for steps that no limit on the iterations would ever end. */
    private static final int MOST_UNCOUNTED = 100_000;

    private final Smooth f;
    private final OptimalityTest test;
    private final Monitor monitor;
    private final long began;
    private long deadline = Long.MAX_VALUE;
    private Mark last = new Mark(FIRST_PRODUCTS / 2, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The state after so many products. */
    private record Mark(long products, double objective, double residual) {}

    FirstOrderBudget(Smooth f, OptimalityTest test, Monitor monitor) {
        this.f = f;
        this.test = test;
        this.monitor = monitor;
        began = work();
    }

    /** Returns the matrix products so far. An evaluation of the caller's own function counts as two. */
    private long work() {
        return monitor.products().spent() + 2 * f.evaluations();
    }

    /**
     * Returns the reason to stop at a point, or empty if further steps are worthwhile.
     *
     * @param passes whether that point passes the optimality test
     * @param steps the first-order steps so far, which stand for two products each where none are counted
     */
    Optional<Stop> stopAt(Point point, boolean passes, int steps) {
        long products = Math.max(2L * steps, work() - began);
        if (passes) {
            deadline = Math.min(deadline, 2 * products);
            boolean spent = products > deadline || monitor.products().remaining() < 2;
            return spent ? Optional.of(Stop.CONVERGED) : Optional.empty();
        }
        if (products > MOST_UNCOUNTED && !monitor.countsInnerSteps()) {
            return Optional.of(Stop.STALLED);
        }
        if (products < 2 * last.products()) {
            return Optional.empty();
        }
        Mark before = last;
        last = new Mark(
                products, test.penalty().objective(point), test.penalty().residual(point));
        boolean stalled =
                before.objective() - last.objective() < Tolerance.DEFAULT_RELATIVE * test.objectiveScale(point)
                        && FALL * last.residual() > before.residual();
        return stalled && deadline == Long.MAX_VALUE ? Optional.of(Stop.STALLED) : Optional.empty();
    }
}
