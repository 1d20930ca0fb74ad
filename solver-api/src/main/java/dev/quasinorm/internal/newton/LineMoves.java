package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.MoveModel;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.optimality.CoordinateLine;
import dev.quasinorm.internal.optimality.Move;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Moves entries or groups in turn for a loss that is not quadratic, each along its own line through zero. A line is
 * evaluated on the loss itself, and only on the rows in which its column is not zero.
 */
final class LineMoves {
    /**
     * A move is tried once the slope reaches this share of the threshold, and from a smaller share where the loss is
     * far from quadratic. The share is below one because a {@link MoveModel.Section} may be some values of lambda old.
     */
    private static final double THRESHOLD_SHARE = 0.99;

    /** A cap on the rounds of {@link #largestLambda}. They converge superlinearly, so a few usually suffice. */
    private static final int LAMBDA_ROUNDS = 50;

    private final ColumnLoss loss;
    private final Regularizer penalty;
    private final int[] entries;
    private final Point point;
    private final LossFunction function;
    private final Ridge ridge;

    /** The predictions with the moves made so far. */
    private double[] z;

    private boolean moved;

    /**
     * The line on which an entry or a group moves. A group keeps its direction, or from zero takes the steepest.
     *
     * @param at the place on the line: a lone entry's value, or a group's norm
     * @param slope the derivative of f along the line
     */
    private record Ray(int[] places, int[] members, double[] direction, double at, double slope) {
        int entry() {
            return members[0];
        }
    }

    /** Starts from the point that the loss last evaluated, which is given on a list of entries. */
    LineMoves(ColumnLoss loss, Regularizer penalty, int[] entries, Point point) {
        this.loss = loss;
        this.penalty = penalty;
        this.entries = entries;
        this.point = point;
        function = loss.scale().function();
        ridge = loss.scale().ridge();
        z = loss.predictions();
    }

    /**
     * Returns the point after the moves at some places that each gain more than a margin, if there are any.
     *
     * @param searched how many of the first lines are searched exactly. The others are tried where a model suggests
     */
    Optional<double[]> apply(int[] movers, int searched, double margin) {
        List<Ray> rays = rays(movers);
        double[] guesses = rays.stream().mapToDouble(this::guess).toArray();
        double[] x = point.x().clone();
        for (int r = 0; r < guesses.length; r++) {
            Ray ray = rays.get(r);
            if (r >= searched && (ray.at() == 0) == (guesses[r] == 0)) {
                continue;
            }
            ColumnPool.Column image = loss.image(ray.members(), ray.direction());
            CoordinateLine line = line(ray, image);
            Optional<Move> move = penalty.weight(ray.entry()) == 0
                    ? Optional.of(line.descend(penalty))
                    : r < searched ? line.improve(penalty, margin) : line.probe(penalty, guesses[r], margin);
            if (move.isPresent()) {
                shift(image, move.get().value() - ray.at());
                for (int k = 0; k < ray.places().length; k++) {
                    x[ray.places()[k]] = move.get().value() * ray.direction()[k];
                }
            } else {
                remember(ray, line.meanCurvature() - ridge.curvature(ray.entry()));
            }
        }
        return Arrays.equals(x, point.x()) ? Optional.empty() : Optional.of(x);
    }

    /**
     * Raises a lambda until no zero entry at some places can gain more than a margin. The penalty's own lambda must be
     * one. A move that still gains shows by how much lambda must rise.
     */
    double largestLambda(int[] places, double first, double margin) {
        double lambda = first;
        for (Ray ray : rays(places)) {
            CoordinateLine line = line(ray, loss.image(ray.members(), ray.direction()));
            for (int round = 0; round < LAMBDA_ROUNDS; round++) {
                Optional<Move> move = line.improve(penalty.withLambda(lambda), margin);
                if (move.isEmpty()) {
                    break;
                }
                lambda += move.get().gain()
                        / penalty.value(ray.entry(), move.get().value());
            }
        }
        return lambda;
    }

    private List<Ray> rays(int[] places) {
        Partition groups = penalty.isGrouped() ? penalty.partition(entries) : null;
        List<Ray> rays = new ArrayList<>();
        for (int k : places) {
            rays.add(ray(groups == null ? new int[] {k} : groups.members(groups.groupOf(k))));
        }
        loss.fetch(penalty.closure(Vectors.pick(entries, places)));
        return rays;
    }

    private Ray ray(int[] places) {
        double[] x = Vectors.pick(point.x(), places);
        double[] gradient = Vectors.pick(point.gradient(), places);
        int[] members = Vectors.pick(entries, places);
        if (places.length == 1) {
            return new Ray(places, members, new double[] {1}, x[0], gradient[0]);
        }
        double size = Vectors.norm(x);
        double[] direction = size == 0
                ? Vectors.axpy(x, -1 / Vectors.norm(gradient), gradient)
                : Vectors.axpy(new double[x.length], 1 / size, x);
        return new Ray(places, members, direction, size, Vectors.dot(gradient, direction));
    }

    /**
     * Returns the proximal step under a quadratic model of the loss along a ray. To allow for the model's error, lambda
     * is biased toward a change: down for a zero entry, and up for a nonzero one.
     */
    private double guess(Ray ray) {
        double t = ray.at();
        MoveModel.Section section = loss.section(ray.members(), ray.direction());
        double h = section.squaredNorm() * loss.moveModel().meanCurvature() + ridge.curvature(ray.entry());
        double share = Math.max(
                CoordinateMoves.NEAR, THRESHOLD_SHARE - section.nonlinearity() * Math.abs(t - ray.slope() / h) / 6);
        double factor = penalty.shape().lambdaFactor(share);
        Regularizer lenient = penalty.withLambda(t == 0 ? penalty.lambda() * factor : penalty.lambda() / factor);
        return Move.of(lenient, ray.entry(), t, ray.slope(), h).value();
    }

    /** Caches the mean curvature measured over a failed move, so that the same move is not proposed again at once. */
    private void remember(Ray ray, double curvature) {
        if (curvature > 0) {
            loss.correctSection(
                    ray.entry(),
                    new MoveModel.Section(curvature / loss.moveModel().meanCurvature(), 0));
        }
    }

    private CoordinateLine line(Ray ray, ColumnPool.Column image) {
        CoordinateLine line =
                new CoordinateLine(function, z, image, ray.entry(), ray.at(), ridge.curvature(ray.entry()));
        if (!moved && image.rows() == null) {
            double own = 0.5 * ridge.curvature(ray.entry()) * ray.at() * ray.at();
            line.setStart(point.value() - ridge.value(entries, point.x()) + own, ray.slope());
        }
        return line;
    }

    private void shift(ColumnPool.Column image, double step) {
        int[] rows = image.rows();
        if (rows == null) {
            z = Vectors.axpy(z, step, image.values());
        } else {
            z = moved ? z : z.clone();
            Vectors.scatter(step, image.values(), BlockVectors.entries(rows, function.width()), z);
        }
        moved = true;
    }
}
