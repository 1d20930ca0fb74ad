package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.WorkingSet;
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
    private final LinearModel f;
    private final Centring centring;
    private final WorkingSet set;
    private final Tolerance tolerance;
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
        f = centred.model();
        centring = centred.centring();
        set = WorkingSet.on(scope, f);
        tolerance = Tolerance.of(bound, f);
        solver = new PathSolver(set, f, unit, tolerance, monitor);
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
        Stop stop =
                solver.solve(lambda, solver.isConvex(lambda) ? Accuracy.EXACT : Accuracy.TIGHT, MoveSearch.PROMISING);
        OptimalityTest test = new OptimalityTest(f, solver.penalty(lambda), tolerance);
        return SolveResult.at(f, test, lambda, set.wholePoint(), stop).mapPoint(centring::outward);
    }
}
