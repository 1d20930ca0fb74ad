package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.RestrictedLoss;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.EntryScores;
import dev.quasinorm.internal.optimality.Move;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Moves single entries or groups to and from zero, by the exact proximal map of the penalty. Every result lowers the
 * objective itself.
 *
 * <p>A few entries of a stored matrix move in turn, each given those before it: by their Hessian for the squared loss,
 * and otherwise by {@link LineMoves}. Many entries, groups, and those of an f without columns move at once, in a batch
 * that shrinks until evaluating f confirms the gain.
 */
final class CoordinateMoves {
    /** The most entries that move in turn in one round. */
    private static final int MOST_IN_TURN = 256;

    /**
     * Thresholds on the entry score (its reciprocal for a nonzero entry), which exceeds one if a move gains. Unless the
     * loss is quadratic it is only an estimate, so all entries above NEAR are tried, and the best FEW above FAR.
     */
    static final double NEAR = 0.85;

    private static final double FAR = 0.5;
    private static final int FEW = 6;

    /** The entries that are searched exactly for a path's largest lambda, and for its first entry. */
    static final int FIRST_ENTRIES = 24;

    /** The most moves that are checked against f one at a time, at a stationary point. */
    private static final int CONFIRMED = 8;

    private final Backend backend;
    private final RestrictedLoss loss;
    private final Regularizer penalty;
    private final EntryScores scores;
    private final boolean fromEmpty;

    /** Prepares the moves from a set's point. */
    CoordinateMoves(WorkingSet set, Regularizer penalty) {
        backend = set.backend();
        this.penalty = penalty;
        loss = set.loss();
        scores = new EntryScores(loss.scale(), penalty, set.curvatureShare(penalty));
        fromEmpty = set.isEmpty(penalty);
    }

    /**
     * Tells whether moves search along lines on the loss itself. They do for stored columns and a loss that is not
     * quadratic. Groups do so only for the multinomial loss, whose curvature bound is far too loose.
     */
    static boolean usesLines(RestrictedLoss loss, Regularizer penalty) {
        return loss instanceof ColumnLoss stored
                && !stored.scale().isQuadratic()
                && (!penalty.isGrouped() || stored.scale().function().width() > 1);
    }

    /** Returns how many of the best entries are searched exactly, which is done only from an empty support. */
    private int searched(MoveSearch search) {
        return !fromEmpty ? 0 : search == MoveSearch.QUICK ? FEW : FIRST_ENTRIES;
    }

    /** Returns the entries among some slopes that may gain by leaving zero, each standing for its group. */
    int[] shortlist(Slopes slopes, MoveSearch search) {
        boolean lines = usesLines(loss, penalty);
        double least = !lines ? 1 : searched(search) == FIRST_ENTRIES ? 0 : FAR;
        int[] places = scores.screen(slopes, least);
        int[] entries = slopes.entries(places);
        double[] own = scores.ofZeros(new Slopes(entries, Vectors.pick(slopes.values(), places)));
        Arrays.setAll(own, k -> own[k] > least && penalty.leads(entries[k]) ? own[k] : 0);
        // The slopes may cover the support, whose entries must not crowd the others out.
        int[] ranked = Vectors.largest(own, own.length);
        int few = slopes.entries() == null ? ranked.length : FIRST_ENTRIES;
        return Vectors.pick(
                entries, Vectors.pick(ranked, Vectors.where(ranked.length, r -> r < few || own[ranked[r]] > NEAR)));
    }

    /**
     * Returns the point after some moves that each gain more than a margin, if there are any.
     *
     * @param settled whether the point is stationary, so that only a move can improve it
     */
    Optional<SparsePoint> improve(int[] entries, Point point, double margin, MoveSearch search, boolean settled) {
        int[] movers = movers(entries, point, search);
        boolean lines = usesLines(loss, penalty);
        boolean inTurn = lines || (loss instanceof ColumnLoss && !penalty.isGrouped());
        int[] first = Arrays.copyOf(movers, Math.min(MOST_IN_TURN, movers.length));
        Optional<double[]> x = Optional.empty();
        if (movers.length > (inTurn ? MOST_IN_TURN : 0)) {
            List<Move> moves = underTheBound(entries, point, movers, margin);
            x = together(entries, point, moves, inTurn ? MOST_IN_TURN : 1)
                    .or(() ->
                            inTurn ? Optional.empty() : alone(entries, point, moves, settled ? CONFIRMED : 1, margin));
        }
        if (x.isEmpty() && inTurn && first.length > 0) {
            ColumnLoss stored = (ColumnLoss) loss;
            x = lines
                    ? new LineMoves(stored, penalty, entries, point).apply(first, searched(search), margin)
                    : byHessian(stored, entries, point, first, margin);
        }
        return x.map(values -> new SparsePoint(entries, values));
    }

    /** Returns the places that may gain by leaving zero or by becoming zero, most promising first. */
    private int[] movers(int[] entries, Point point, MoveSearch search) {
        boolean lines = usesLines(loss, penalty);
        double[] ratios = scores.of(entries, point.x(), point.gradient());
        int searched = searched(search);
        IntToDoubleFunction size = penalty.sizes(entries, point.x());
        for (int k = 0; k < ratios.length; k++) {
            boolean zero = size.applyAsDouble(k) == 0;
            double ratio = zero ? ratios[k] : 1 / ratios[k];
            double least = !lines ? 1 : !zero ? NEAR : searched == FIRST_ENTRIES ? 0 : FAR;
            ratios[k] = ratio > least && mayMove(entries[k], zero, search) ? ratio : 0;
        }
        int[] ranked = Vectors.largest(ratios, ratios.length);
        return Vectors.pick(
                ranked, Vectors.where(ranked.length, r -> r < Math.max(FEW, searched) || ratios[ranked[r]] > NEAR));
    }

    /** An unpenalised entry needs a move only to leave its bound. Newton steps do the rest. */
    private boolean mayMove(int entry, boolean zero, MoveSearch search) {
        return penalty.weight(entry) == 0
                ? zero && !penalty.isSmooth(entry)
                : penalty.leads(entry) && search != MoveSearch.UNPENALISED;
    }

    /** Returns the gain that a move needs. It is zero for an unpenalised entry, or the optimality test could fail. */
    private double leastGain(int entry, double margin) {
        return penalty.weight(entry) == 0 ? 0 : margin;
    }

    private Optional<double[]> byHessian(ColumnLoss stored, int[] entries, Point point, int[] movers, double margin) {
        double[] x = point.x().clone();
        boolean moved = false;
        try (DenseAlgebra.Allocation room = backend.algebra().allocate(movers.length, movers.length)) {
            HostMatrix hessian = room.matrix();
            stored.hessian(0).write(Vectors.pick(entries, movers), 0, hessian);
            double[] slopes = Vectors.pick(point.gradient(), movers);
            for (int a = 0; a < movers.length; a++) {
                int k = movers[a];
                Move move = Move.of(penalty, entries[k], x[k], slopes[a], hessian.get(a, a));
                if (move.gain() > leastGain(entries[k], margin)) {
                    for (int b = a + 1; b < movers.length; b++) {
                        slopes[b] += (move.value() - x[k]) * hessian.get(b, a);
                    }
                    x[k] = move.value();
                    moved = true;
                }
            }
        }
        return moved ? Optional.of(x) : Optional.empty();
    }

    /** Returns the movers' changes under the bound on the curvature, best first. Each holds places, not entries. */
    private List<Move> underTheBound(int[] entries, Point point, int[] movers, double margin) {
        Partition groups = penalty.partition(entries);
        IntToDoubleFunction curvature = loss.scale().curvatures(penalty);
        List<Move> moves = new ArrayList<>();
        for (int k : movers) {
            Move move =
                    atPlaces(entries, point, groups.members(groups.groupOf(k)), curvature.applyAsDouble(entries[k]));
            if (move.gain() > leastGain(entries[k], margin)) {
                moves.add(move);
            }
        }
        moves.sort(Comparator.comparingDouble(Move::gain).reversed());
        return moves;
    }

    private Move atPlaces(int[] entries, Point point, int[] places, double curvature) {
        Point own = point.pick(places);
        Move move = Move.of(penalty, Vectors.pick(entries, places), own.x(), own.gradient(), curvature);
        return new Move(places, move.values(), move.gain());
    }

    /**
     * Applies the best k moves at once, dividing k by 4 until they gain more than the best move promises alone. Returns
     * empty once k is at most {@code fewest}.
     */
    private Optional<double[]> together(int[] entries, Point point, List<Move> moves, int fewest) {
        for (int count = moves.size(); count > fewest; count /= 4) {
            double[] x = point.x().clone();
            moves.subList(0, count).forEach(move -> move.apply(x));
            if (gain(entries, point, x) > moves.get(0).gain()) {
                return Optional.of(x);
            }
        }
        return Optional.empty();
    }

    /** Tries the first {@code count} moves singly, and applies the first whose gain an evaluation of f confirms. */
    private Optional<double[]> alone(int[] entries, Point point, List<Move> moves, int count, double margin) {
        IntToDoubleFunction curvature = loss.scale().curvatures(penalty);
        return moves.stream()
                .limit(count)
                .flatMap(first -> Move.confirmed(
                        h -> atPlaces(entries, point, first.entries(), h),
                        curvature.applyAsDouble(entries[first.entry()]),
                        move -> gain(entries, point, move.applyTo(point.x())),
                        leastGain(entries[first.entry()], margin))
                        .stream())
                .findFirst()
                .map(move -> move.applyTo(point.x()));
    }

    private double gain(int[] entries, Point from, double[] x) {
        return from.value() + penalty.value(entries, from.x()) - loss.trial(entries, x) - penalty.value(entries, x);
    }
}
