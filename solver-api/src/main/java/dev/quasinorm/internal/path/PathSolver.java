package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.newton.IterationListener;
import dev.quasinorm.internal.newton.LargestLambda;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.SparsePoint;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.newton.WorkingSetSolver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.SeparatedRows;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Solves a linear model for one lambda after another, each from the last solution. It is the path behind both {@code
 * LambdaPath} and a fit, which differ only in the loss that their working sets use.
 */
public final class PathSolver {
    private final WorkingSet set;
    private final Regularizer unit;
    private final boolean convex;
    private final Tolerance tolerance;
    private final Monitor monitor;
    private final int size;
    private SparsePoint origin = new SparsePoint(new int[0], new double[0]);

    /** The notice about separated rows, by the number of unpenalised entries. Only a lambda of zero adds to those. */
    private final Map<Integer, Optional<String>> separations = new HashMap<>();

    /**
     * Prepares a path of f on a working set.
     *
     * @param unit the penalty at a lambda of one
     */
    public PathSolver(WorkingSet set, LossScale f, Regularizer unit, Tolerance tolerance, Monitor monitor) {
        this.set = set;
        this.unit = unit;
        this.tolerance = tolerance;
        this.monitor = monitor;
        size = f.size();
        convex = unit.isConvex(size);
    }

    /** Moves to the best point whose penalised entries are zero. Every solve builds on it, so no limit applies. */
    public void findOrigin(Accuracy accuracy) {
        run(unit.holdingPenalisedAtZero(size), accuracy, MoveSearch.QUICK, Monitor.unlimited());
        if (!convex) {
            set.include(unit, unit.freeEntries());
        }
        origin = new SparsePoint(set.entries(), set.values());
    }

    /** Returns the least lambda at which no single entry improves on the origin. */
    public double largestLambda() {
        SparsePoint last = new SparsePoint(set.entries(), set.values());
        set.moveTo(unit, origin.entries(), origin.values());
        try {
            return LargestLambda.of(set, unit, tolerance);
        } finally {
            set.moveTo(unit, last.entries(), last.values());
        }
    }

    /** Tells whether the problem at a lambda is an l1 problem. */
    public boolean isConvex(double lambda) {
        return convex || lambda == 0;
    }

    /** Returns the penalty at a lambda, which is an l1 norm if it is convex. */
    public Regularizer penalty(double lambda) {
        return isConvex(lambda) ? unit.withLambda(lambda).asL1(size) : unit.withLambda(lambda);
    }

    /** Solves for a lambda under a fresh count of the limits, and leaves the working set at the solution. */
    public Stop solve(double lambda, Accuracy accuracy, MoveSearch search) {
        monitor.restart();
        monitor.beginIterating();
        Regularizer penalty = penalty(lambda);
        Stop stop = run(penalty, accuracy, search, monitor);
        if (stop != Stop.UNBOUNDED && monitor.halt().isEmpty() && set.loss().scale() instanceof LinearPredictor f) {
            int[] free = Arrays.stream(set.entries())
                    .filter(entry -> penalty.weight(entry) == 0)
                    .toArray();
            separations
                    .computeIfAbsent(free.length, count -> SeparatedRows.notice(f, penalty, free, monitor))
                    .ifPresent(monitor::notice);
        }
        return stop;
    }

    private Stop run(Regularizer penalty, Accuracy accuracy, MoveSearch search, Monitor limits) {
        set.include(penalty, new int[0]);
        OptimalityTest test = new OptimalityTest(set.loss().scale(), penalty, tolerance);
        return new WorkingSetSolver(set, test, accuracy, limits, IterationListener.counting(limits)).solve(search);
    }
}
