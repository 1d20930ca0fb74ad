package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.SingleEntry;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Optional;

/**
 * For p below 1, where zero is a local minimum in every penalised entry and no Newton step can leave it: entries and
 * groups jump to and from zero by {@link CoordinateMoves}.
 */
record MovePricing(WorkingSet set, Accuracy accuracy, MoveSearch search) implements Pricing {
    /** The most matrix entries that an exhaustive search visits one by one, for a loss that is not quadratic. */
    private static final double SCAN_BUDGET = 2e7;

    @Override
    public Assessment price(OptimalityTest test) {
        Regularizer penalty = test.penalty();
        Slopes outside = set.slopes();
        int[] entries = set.entries();
        CoordinateMoves moves = new CoordinateMoves(set, penalty);
        Point point = set.point();
        boolean firstOrder = set.choice(penalty, accuracy) == SolverChoice.ACCELERATED_GRADIENT;
        double excess = test.allowance(entries, point, Accuracy.SUFFICIENT).excess(entries, point);
        boolean settled = firstOrder ? test.holds(entries, point, false) : excess <= 1;
        double margin = Math.max(
                test.tolerance().leastGain(point.value(), test.term(entries, point)),
                set.loss().rounding(entries, point).ofGain());
        int[] joining = search == MoveSearch.UNPENALISED
                ? new int[0]
                : set.closure(penalty, Vectors.difference(moves.shortlist(outside, search), entries));
        Optional<SparsePoint> found = moves.improve(
                        Vectors.concat(entries, joining), set.widened(joining), margin, search, settled)
                .or(() -> search == MoveSearch.EXHAUSTIVE && (settled || !firstOrder)
                        ? scan(penalty, margin)
                        : Optional.empty());
        return new Assessment(
                settled && found.isEmpty(),
                excess,
                () -> found.isEmpty() && test.holds(entries, point, false),
                () -> found.map(moved -> moved.trimmed(penalty))
                        .ifPresentOrElse(
                                moved -> set.moveTo(penalty, moved.entries(), moved.values()),
                                () -> set.revise(penalty, new int[0])),
                found.isPresent());
    }

    private Optional<SparsePoint> scan(Regularizer penalty, double margin) {
        Smooth f = ((BackendLoss) set.loss()).smooth();
        Point point = set.wholePoint();
        return SingleEntry.search(f, penalty, point, margin, SCAN_BUDGET)
                .move()
                .map(move -> SparsePoint.of(move.applyTo(point.x()), penalty));
    }
}
