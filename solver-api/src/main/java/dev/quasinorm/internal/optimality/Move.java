package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * A change to one entry, or to one group.
 *
 * @param entries the indices
 * @param values their new values
 * @param gain how much the objective falls under the quadratic that suggested it
 */
public record Move(int[] entries, double[] values, double gain) {
    private static final int DOUBLINGS = 60;

    /** Returns the best change to a lone entry under the quadratic with the given slope and curvature. */
    public static Move of(Regularizer penalty, int entry, double from, double slope, double curvature) {
        return of(penalty, new int[] {entry}, new double[] {from}, new double[] {slope}, curvature);
    }

    /** Returns the best change to an entry's group under the quadratic with the given curvature in every direction. */
    static Move of(Regularizer penalty, int entry, Point point, double curvature) {
        int[] members = penalty.members(entry);
        return of(
                penalty, members, Vectors.pick(point.x(), members), Vectors.pick(point.gradient(), members), curvature);
    }

    /** Returns the best change to a group's entries, from their values and slopes and one curvature. */
    public static Move of(Regularizer penalty, int[] entries, double[] from, double[] slopes, double curvature) {
        int entry = entries[0];
        double[] to = new double[from.length];
        Arrays.setAll(to, k -> curvature > 0 ? from[k] - slopes[k] / curvature : 0);
        double target = !penalty.bounds().allows(entry, to[0]) ? 0 : Vectors.norm(to);
        double size = target == 0 ? 0 : penalty.shape().prox(penalty.weight(entry) / curvature, target);
        Arrays.setAll(to, k -> size == 0 ? 0 : to[k] / target * size);
        double[] step = Vectors.axpy(to, -1, from);
        double rise = Vectors.dot(step, Vectors.axpy(slopes, 0.5 * curvature, step));
        return new Move(entries, to, penalty.value(entry, Vectors.norm(from)) - penalty.value(entry, size) - rise);
    }

    /**
     * Returns each entry's best change if it gains more than a margin, best first. That is exact for a quadratic f, and
     * otherwise errs toward staying. A group's change may err either way, unless its columns are orthogonal and alike.
     */
    static List<Move> improving(LossScale f, Regularizer penalty, Point point, double margin) {
        int[] zeros = new EntryScores(f, penalty, 1).screen(new Slopes(null, point.gradient()), 1);
        IntToDoubleFunction curvature = f.curvatures(penalty);
        return Arrays.stream(Vectors.union(penalty.support(point.x()), zeros))
                .filter(penalty::leads)
                .mapToObj(j -> of(penalty, j, point, curvature.applyAsDouble(j)))
                .filter(move -> move.gain() > margin)
                .sorted(Comparator.comparingDouble(Move::gain).reversed())
                .toList();
    }

    /**
     * Returns a move whose gain an evaluation of f confirms. The estimated curvature is doubled, which shortens the
     * move, until the objective falls by more than a margin or the model no longer predicts that.
     *
     * @param suggest gives the move for a curvature
     * @param gain gives the true fall in the objective
     */
    public static Optional<Move> confirmed(
            DoubleFunction<Move> suggest, double curvature, ToDoubleFunction<Move> gain, double margin) {
        Move move = suggest.apply(curvature);
        for (int k = 1; k < DOUBLINGS && move.gain() > margin; k++) {
            double fall = gain.applyAsDouble(move);
            if (fall > margin) {
                return Optional.of(new Move(move.entries, move.values, fall));
            }
            move = suggest.apply(Math.scalb(curvature, k));
        }
        return Optional.empty();
    }

    /** Returns the first entry. */
    public int entry() {
        return entries[0];
    }

    /** Returns the new value of a lone entry, or the new norm of a group. */
    public double value() {
        return values.length == 1 ? values[0] : Vectors.norm(values);
    }

    /** Makes this change in place. */
    public void apply(double[] x) {
        for (int k = 0; k < entries.length; k++) {
            x[entries[k]] = values[k];
        }
    }

    /** Returns a copy of x with this change made. */
    public double[] applyTo(double[] x) {
        double[] moved = x.clone();
        apply(moved);
        return moved;
    }
}
