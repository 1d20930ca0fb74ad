package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The objective along one entry of a linear model: a convex loss plus a concave penalty, with any number of minima.
 *
 * <p>Only the side of zero on which the loss falls matters. There, the loss's tangent at t plus the penalty lies under
 * the objective, so no lower value can occur before that bound first dips below the level sought. Jumping to that
 * place and drawing the next tangent either closes in on a lower value or passes them all.
 */
public final class CoordinateLine {
    /** A cap on the tangents. Near a minimum each halves or doubles the distance to it, so a few dozen are usual. */
    private static final int TANGENTS = 2000;

    private static final int POLISHES = 50;

    /** The least that a polishing step must add to the gain so far. The caller refines all entries afterwards. */
    private static final double WORTHWHILE = 0.01;

    private static final int PROBES = 3;
    private static final double STIFFENING = 4;

    private final int entry;
    private final double from;
    private final double ridge;
    private final double[] column;
    private final double[] predictions;
    private final double[] moved;
    private final LossEvaluator losses;
    private final LossFunction function;
    private @Nullable Tangent start;
    private double meanCurvature = Double.NaN;

    /** The loss and its slope at one value of the entry. */
    private record Tangent(double t, double loss, double slope) {}

    /**
     * Takes the line through an entry's present value.
     *
     * @param image the change in the predictions for each unit of the entry. Samples that it lacks are left out
     * @param ridge the curvature of any ridge term
     */
    public CoordinateLine(
            LossFunction whole, double[] z, ColumnPool.Column image, int entry, double from, double ridge) {
        this.entry = entry;
        this.from = from;
        this.ridge = ridge;
        int[] rows = image.rows();
        column = image.values();
        predictions = rows == null ? z : Vectors.pick(z, BlockVectors.entries(rows, whole.width()));
        moved = new double[column.length];
        function = rows == null ? whole : whole.pick(rows);
        losses = function.evaluator();
    }

    /** Spares an evaluation, given the loss of the line's samples and its slope, both with the entry's ridge term. */
    public void setStart(double loss, double slope) {
        start = new Tangent(from, loss, slope);
    }

    private Tangent start() {
        if (start == null) {
            start = tangent(from);
        }
        return start;
    }

    /**
     * Tries a value for the entry, and then a few that secants suggest. Returns the first that gains more than a
     * margin. That takes far fewer evaluations than {@link #improve}, but proves nothing.
     */
    public Optional<Move> probe(Regularizer penalty, double value, double margin) {
        Tangent at = start();
        double t = value;
        for (int k = 0; k < PROBES; k++) {
            Tangent next = tangent(t);
            if (k == 0) {
                meanCurvature = 2 * (next.loss() - at.loss() - at.slope() * (t - from)) / ((t - from) * (t - from));
            }
            double gain = objective(penalty, start()) - objective(penalty, next);
            if (gain > margin) {
                return Optional.of(new Move(new int[] {entry}, new double[] {t}, gain));
            }
            double curvature = (next.slope() - at.slope()) / (t - at.t());
            Move move = Move.of(penalty, entry, t, next.slope(), curvature);
            if (!(curvature > 0) || t == 0 || move.value() == 0 || gain + 2 * move.gain() <= margin) {
                break;
            }
            at = next;
            t = move.value();
        }
        return Optional.empty();
    }

    /**
     * Returns the curvature of the quadratic that matches the loss at the last probe's first value, or NaN before any.
     */
    public double meanCurvature() {
        return meanCurvature;
    }

    /** Returns the best change under a quadratic that lies above the loss as far as that change goes. */
    public Move descend(Regularizer penalty) {
        double h = curvature();
        Move move = Move.of(penalty, entry, from, start().slope(), h);
        for (int k = 0; k < POLISHES && !function.hasCurvatureBound() && curvesMore(move.value(), h); k++) {
            h *= STIFFENING;
            move = Move.of(penalty, entry, from, start().slope(), h);
        }
        return move;
    }

    private boolean curvesMore(double t, double h) {
        return (tangent(t).slope() - start().slope()) / (t - from) > h;
    }

    /** Returns a change that gains more than the margin. One is sure to be found if any gains twice the margin. */
    public Optional<Move> improve(Regularizer penalty, double margin) {
        double current = objective(penalty, start());
        Tangent at = from == 0 ? start() : tangent(0);
        double side = penalty.bounds().constrains(entry) || at.slope() < 0 ? 1 : -1;
        for (int k = 0; k < TANGENTS; k++) {
            if (objective(penalty, at) < current - margin) {
                Tangent lowest = polish(penalty, at, current);
                return Optional.of(
                        new Move(new int[] {entry}, new double[] {lowest.t()}, current - objective(penalty, lowest)));
            }
            double next = side * at.slope() < 0 ? dip(penalty, at, current - 2 * margin) : Double.POSITIVE_INFINITY;
            if (!(next > Math.abs(at.t()) && penalty.value(entry, next) < current)) {
                break;
            }
            at = tangent(side * next);
        }
        return Optional.empty();
    }

    /** Returns the distance from zero at which the tangent plus the penalty falls to a level. That sum is concave. */
    private double dip(Regularizer penalty, Tangent at, double level) {
        double fall = Math.abs(at.slope());
        double room = at.loss() + fall * Math.abs(at.t()) - level;
        return penalty.shape().crossing(penalty.weight(entry), room, fall, Math.abs(at.t()));
    }

    /**
     * Refines a point by proximal steps whose curvature is the secant of the last two slopes. The curvature is raised
     * after a failed step, and falls by a bounded factor where the loss is linear.
     */
    private Tangent polish(Regularizer penalty, Tangent first, double current) {
        Tangent at = first;
        double h = curvature();
        boolean measured = false;
        for (int k = 0; k < POLISHES; k++) {
            Move move = Move.of(penalty, entry, at.t(), at.slope(), h);
            if (move.value() == at.t() || (measured && move.gain() < WORTHWHILE * (current - objective(penalty, at)))) {
                break;
            }
            Tangent next = tangent(move.value());
            double secant = (next.slope() - at.slope()) / (next.t() - at.t());
            boolean gained = objective(penalty, next) < objective(penalty, at);
            measured = !gained || secant > h / STIFFENING;
            h = gained ? Math.max(secant, h / STIFFENING / STIFFENING) : STIFFENING * h;
            at = gained ? next : at;
        }
        return at;
    }

    private double curvature() {
        double[] weights = function.predictionWeights();
        double[] weighted = weights == null ? column : Vectors.times(weights, column);
        return ridge + function.typicalCurvature() * Vectors.dot(weighted, column);
    }

    private double objective(Regularizer penalty, Tangent at) {
        return at.loss() + penalty.value(entry, at.t());
    }

    private Tangent tangent(double t) {
        double step = t - from;
        for (int i = 0; i < moved.length; i++) {
            moved[i] = predictions[i] + step * column[i];
        }
        double loss = losses.evaluate(moved);
        return new Tangent(t, loss + 0.5 * ridge * t * t, Vectors.dot(column, losses.slopes()) + ridge * t);
    }
}
