package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * Looks for one entry whose change, to any value, lowers the objective.
 *
 * @param move the change found, if any
 * @param exhaustive whether every value of every entry was covered, so that finding none proves that there is none
 */
public record SingleEntry(Optional<Move> move, boolean exhaustive) {
    /** How many entries of A come to the host at a time. On a cluster, each such batch takes a pass. */
    private static final int BATCH_ENTRIES = 1 << 22;

    /** How many suggested moves are tried on an f whose curvatures are not known exactly. */
    private static final int CONFIRMED = 8;

    /**
     * Searches from a point with its whole gradient.
     *
     * @param margin the least gain that counts
     * @param budget the most matrix entries to visit one by one, which a loss that is not quadratic needs
     */
    public static SingleEntry search(Smooth f, Regularizer penalty, Point point, double margin, double budget) {
        if (!(f instanceof LinearModel model && f.hasColumns() && hasLines(model, penalty))) {
            return new SingleEntry(confirmed(f, penalty, point, margin), false);
        }
        Optional<Move> move = suggested(model, penalty, point, margin);
        if (move.isPresent() || f.isQuadratic()) {
            return new SingleEntry(move, true);
        }
        double[] scores = scoreZeros(model, penalty, point);
        int[] support = Vectors.support(point.x());
        int[] zeros = Vectors.largest(scores, (int) Math.min(scores.length, Math.max(1, budget / model.rows())));
        return new SingleEntry(
                scan(model, penalty, point, margin, Vectors.concat(support, zeros)),
                !Thread.currentThread().isInterrupted()
                        && zeros.length == Vectors.where(scores.length, j -> scores[j] > 0).length);
    }

    private static boolean hasLines(LinearModel f, Regularizer penalty) {
        return !penalty.isGrouped() && f.function().width() == 1;
    }

    /** Returns the best move of a lone entry that the curvatures suggest, if it is sure to gain. */
    private static Optional<Move> suggested(LinearModel f, Regularizer penalty, Point point, double margin) {
        return !f.function().hasCurvatureBound()
                ? confirmed(f, penalty, point, margin)
                : Move.improving(f, penalty, point, margin).stream().findFirst();
    }

    /** The curvature of a callback, an operator, a group or the Poisson loss is an estimate, so f judges each move. */
    private static Optional<Move> confirmed(Smooth f, Regularizer penalty, Point point, double margin) {
        List<Move> moves = Move.improving(f, penalty, point, margin);
        if (moves.isEmpty()) {
            return Optional.empty();
        }
        try (Scope scope = new Scope(f.backend())) {
            HostEvaluator evaluator = new HostEvaluator(f, scope);
            ToDoubleFunction<Move> gain = move -> {
                double[] x = move.applyTo(point.x());
                return penalty.objective(point) - evaluator.value(x) - penalty.value(x);
            };
            IntToDoubleFunction curvature = f.curvatures(penalty);
            return moves.stream()
                    .limit(CONFIRMED)
                    .flatMap(first -> Move.confirmed(
                            h -> Move.of(penalty, first.entry(), point, h),
                            curvature.applyAsDouble(first.entry()),
                            gain,
                            margin)
                            .stream())
                    .findFirst();
        }
    }

    /** Scores the zero entries, with zero for one that is sure to gain nothing. */
    private static double[] scoreZeros(LinearModel f, Regularizer penalty, Point point) {
        double[] scores = new double[f.size()];
        double weight = 0;
        double leastSlope = 0;
        for (int j = 0; j < scores.length; j++) {
            if (penalty.weight(j) != weight) {
                // By convexity f falls by at most its slope times |t|, and never by more than its value.
                weight = penalty.weight(j);
                leastSlope = point.value() / penalty.shape().inverse(weight, point.value());
            }
            double slope = penalty.bounds().descentRate(j, point.gradient()[j]);
            scores[j] = point.x()[j] != 0 || slope <= leastSlope ? 0 : slope * slope / (f.curvature(j) * weight);
        }
        return scores;
    }

    private static Optional<Move> scan(LinearModel f, Regularizer penalty, Point point, double margin, int[] entries) {
        double[] predictions = f.predict(point.x());
        int width = Math.max(1, BATCH_ENTRIES / f.rows());
        for (int first = 0; first < entries.length && !Thread.currentThread().isInterrupted(); first += width) {
            int[] batch = Arrays.copyOfRange(entries, first, Math.min(entries.length, first + width));
            List<ColumnPool.Column> columns = f.columns(batch);
            for (int k = 0; k < batch.length; k++) {
                int j = batch[k];
                Optional<Move> move = new CoordinateLine(
                                f.function(),
                                predictions,
                                columns.get(k),
                                j,
                                point.x()[j],
                                f.ridge().curvature(j))
                        .improve(penalty, margin);
                if (move.isPresent()) {
                    return move;
                }
            }
        }
        return Optional.empty();
    }
}
