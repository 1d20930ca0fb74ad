package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import java.util.OptionalDouble;

/** Solves weighted l1 problems of one f on its backend, for callers that hold all n entries of a point. */
public final class L1Solver {
    private final Smooth f;
    private final WorkingSet set;
    private final Monitor monitor;
    private final Tolerance tolerance;

    /**
     * The end of a solve.
     *
     * @param point the last point, which is also the best
     */
    public record L1Solution(Point point, Stop stop) {}

    /** Prepares for any number of solves, for as long as the scope lives. */
    public L1Solver(Scope scope, Smooth f, Monitor monitor) {
        this.f = f;
        this.monitor = monitor;
        set = WorkingSet.on(scope, f);
        tolerance = Tolerance.of(OptionalDouble.empty(), f);
    }

    /** Returns the working set, so that solves for other penalties can share its Hessian. */
    public WorkingSet set() {
        return set;
    }

    /** Lets the slopes of zero entries be {@linkplain BackendLoss#allowEstimates estimates} from now on. */
    public void allowEstimates() {
        ((BackendLoss) set.loss()).allowEstimates();
    }

    /** Returns x with f and the whole gradient. */
    public Point at(double[] x) {
        set.moveTo(Regularizer.PLAIN_L1, x);
        monitor.offer(set::wholePoint);
        return set.wholePoint();
    }

    /** Returns the best point whose penalised entries are all zero. */
    public Point origin(Regularizer penalty) {
        Point zero = at(new double[f.size()]);
        return penalty.freeEntries().length == 0
                ? zero
                : solve(penalty.holdingPenalisedAtZero(f.size()), zero, Accuracy.EXACT)
                        .point();
    }

    /** Solves for a start or a subproblem, without counting its rounds as iterations. The penalty must be convex. */
    public L1Solution solve(Regularizer penalty, Point start, Accuracy accuracy) {
        Stop stop = prepare(penalty, start, accuracy, tolerance, IterationListener.inner(monitor))
                .solve(MoveSearch.QUICK);
        return new L1Solution(set.wholePoint(), stop);
    }

    /** Solves the caller's own problem exactly, and counts the rounds as iterations. The penalty must be convex. */
    public L1Solution solveCounting(Regularizer penalty, Point start, Tolerance own) {
        Stop stop = prepare(penalty, start, Accuracy.EXACT, own, IterationListener.counting(monitor))
                .solve(MoveSearch.QUICK);
        return new L1Solution(set.wholePoint(), stop);
    }

    /** Returns a rough solution after at most so many rounds at the penalty itself, and takes no pass to check it. */
    public double[] solveRoughly(Regularizer penalty, Point start, int rounds) {
        prepare(penalty, start, Accuracy.ROUGH, tolerance, IterationListener.inner(monitor))
                .solve(MoveSearch.QUICK, rounds);
        return Vectors.spread(set.values(), set.entries(), f.size());
    }

    private WorkingSetSolver prepare(
            Regularizer penalty, Point start, Accuracy accuracy, Tolerance own, IterationListener listener) {
        Regularizer l1 = penalty.asL1(f.size());
        set.moveTo(l1, start);
        return new WorkingSetSolver(set, new OptimalityTest(f, l1, own), accuracy, monitor, listener);
    }
}
