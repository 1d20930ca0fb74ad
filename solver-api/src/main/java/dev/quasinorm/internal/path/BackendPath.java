package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.IterationListener;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.newton.WorkingSetSolver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.internal.solve.SolveResult;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;

/** A path whose values of lambda come one at a time, with every column on the backend as a candidate. */
public final class BackendPath {
    private final LinearModel plain;
    private final Centring centring;
    private final WorkingSet set;

    /** A set on the columns as the caller gave them. It is the path's own unless that is centred. */
    private final WorkingSet plainSet;

    private final Tolerance tolerance;
    private final Monitor monitor;
    private final PathSolver solver;

    /**
     * Finds the origin of a path that lives as long as the scope.
     *
     * @param intercept whether the last entry is a single intercept
     * @param unit the penalty at a lambda of one
     * @throws CancellationException if the thread is interrupted
     */
    public BackendPath(
            Scope scope,
            LinearModel plain,
            boolean intercept,
            Regularizer unit,
            OptionalDouble bound,
            Monitor monitor) {
        // For p below 1 entries enter one at a time. Centring lets each do so without moving the mean prediction.
        LinearModel.Centred centred = intercept && !unit.isConvex(plain.size())
                ? plain.centred(scope)
                : new LinearModel.Centred(plain, Centring.NONE);
        LinearModel f = centred.model();
        this.plain = plain;
        this.monitor = monitor;
        centring = centred.centring();
        set = WorkingSet.on(scope, f);
        plainSet = f.equals(plain) ? set : WorkingSet.on(scope, plain);
        tolerance = Tolerance.of(bound, plain);
        solver = new PathSolver(set, f, unit, Tolerance.of(bound, f), monitor);
        solver.findOrigin(Accuracy.EXACT);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the path was interrupted as it began");
        }
    }

    /** Returns the least lambda at which no single entry improves on the origin. */
    public double largestLambda() {
        return solver.largestLambda();
    }

    /** Solves for a lambda, from the last solution. */
    public SolveResult solve(double lambda) {
        Accuracy accuracy = solver.isConvex(lambda) ? Accuracy.EXACT : Accuracy.TIGHT;
        Stop stop = solver.solve(lambda, accuracy, MoveSearch.PROMISING);
        OptimalityTest test = new OptimalityTest(plain, solver.penalty(lambda), tolerance);
        if (!plainSet.equals(set)) {
            stop = finishUncentred(test, accuracy, stop);
        }
        return SolveResult.at(plain, test, lambda, plainSet.wholePoint(), stop);
    }

    /**
     * Carries a centred solve's point to the caller's columns, where the test must hold, and goes on there if it does
     * not. Centring subtracts from a Gram matrix, and the rounding errors of that can stall a solve whose Hessian is
     * singular.
     */
    private Stop finishUncentred(OptimalityTest test, Accuracy accuracy, Stop stop) {
        plainSet.moveTo(test.penalty(), centring.outward(Vectors.spread(set.values(), set.entries(), plain.size())));
        boolean unfinished = stop == Stop.STALLED || (stop == Stop.CONVERGED && !test.holds(plainSet.wholePoint()));
        return unfinished
                ? new WorkingSetSolver(plainSet, test, accuracy, monitor, IterationListener.counting(monitor))
                        .solve(MoveSearch.PROMISING)
                : stop;
    }
}
