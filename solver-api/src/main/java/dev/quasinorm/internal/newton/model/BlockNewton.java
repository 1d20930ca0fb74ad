package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.penalty.ProjectedSearch;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.StallCounter;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Finds a local minimiser of a quadratic model plus a penalty on groups, over a working set. For p = 1 that is the
 * minimiser.
 *
 * <p>A group has a direction where a lone entry has a sign, so no face makes the problem quadratic. Instead, proximal
 * steps decide which groups are zero, and Newton's method moves the others together.
 */
final class BlockNewton {
    /** The share of its penalty's slope that may remain in a group, beyond rounding. */
    private static final double ACCURACY = 1e-10;

    /** The most lengths that are tried for a step, each a quarter of the last. */
    private static final int LENGTHS = 26;

    /** The most rounds for each group. It is a guard: the caller checks the result. */
    private static final int ROUNDS_PER_GROUP = 20;

    private final ModelHessian hessian;
    private final Regularizer penalty;
    private final int[] columns;
    private final double[] tolerances;
    private final Partition groups;

    /** For each group, a bound on the eigenvalues of its block of the Hessian. */
    private final double[] bounds;

    /** For each group, the slope that may remain beyond {@link #ACCURACY}. */
    private final double[] slack;

    private double[] x;
    private double[] gradient;

    /** The share of a Newton step that was taken, and whether it gained more than rounding. */
    private record StepTaken(double length, boolean gained) {}

    BlockNewton(ModelHessian hessian, ModelProblem problem) {
        Point from = problem.from();
        this.hessian = hessian;
        penalty = problem.penalty();
        columns = problem.entries();
        tolerances = problem.tolerances();
        groups = penalty.partition(columns);
        x = from.x().clone();
        gradient = from.gradient().clone();
        bounds = new double[groups.count()];
        Arrays.setAll(bounds, group -> hessian.bound(groups.members(group)));
        slack = new double[groups.count()];
    }

    /**
     * Returns a rough minimiser, at which each slope is within its tolerance or the worst has fallen to a
     * share of what it was.
     */
    double[] approach(double reduction, Monitor monitor) {
        Arrays.fill(slack, Double.MAX_VALUE);
        for (int i = 0; i < x.length; i++) {
            slack[groups.groupOf(i)] = Math.min(slack[groups.groupOf(i)], tolerances[i]);
        }
        double widening = Math.max(1, reduction * excess(penalty.shape().isLinear()));
        Arrays.setAll(slack, group -> Math.min(Double.MAX_VALUE, widening * slack[group]));
        return minimize(monitor);
    }

    /** Returns the minimiser, or the point reached when a halt is called. */
    double[] minimize(Monitor monitor) {
        // As in an active-set method, groups enter only after a whole step. Otherwise one would block every step.
        boolean blocked = false;
        StallCounter stall = new StallCounter();
        for (int round = 0;
                round < ROUNDS_PER_GROUP * groups.count()
                        && !stall.hasStalled()
                        && monitor.halt().isEmpty();
                round++) {
            boolean moved = moveGroups(!blocked);
            double excess = excess(false);
            if (!moved && !blocked && excess <= 1 && !leaveSaddle()) {
                break;
            }
            StepTaken step = excess <= 1 ? new StepTaken(1, false) : step(direction(0.5 / excess));
            blocked = step.gained() && step.length() < 1;
            stall.record(step.gained() || moved);
        }
        return x;
    }

    /**
     * Takes the proximal steps that make a group zero or, if allowed, leave zero: as many at once as still gain more
     * than the best of them alone. Tells whether there was one.
     */
    private boolean moveGroups(boolean mayEnter) {
        double rounding = rounding();
        double[] steps = new double[x.length];
        double[] gains = new double[groups.count()];
        for (int group = 0; group < gains.length; group++) {
            gains[group] = propose(group, mayEnter, rounding, steps);
        }
        int[] movers = Vectors.largest(gains, gains.length);
        for (int count = movers.length; count > 0; count = count == 1 ? 0 : Math.max(1, count / 4)) {
            double[] trial = x.clone();
            for (int k = 0; k < count; k++) {
                Arrays.stream(groups.members(movers[k])).forEach(i -> trial[i] += steps[i]);
            }
            if (moveTo(trial, count == 1 ? Double.POSITIVE_INFINITY : -gains[movers[0]])
                    .isPresent()) {
                return true;
            }
        }
        return false;
    }

    /**
     * Writes a group's proximal step if it makes the group zero or lets it leave zero. Returns a positive lower bound
     * on that step's gain, or zero if there is no such step.
     */
    private double propose(int group, boolean mayEnter, double rounding, double[] steps) {
        double weight = weight(group);
        double h = bounds[group];
        double target = h > 0 ? groups.norm(group, x, -1 / h, gradient) : 0;
        double size = h > 0 ? penalty.shape().prox(weight / h, target) : 0;
        double before = groups.norm(group, x);
        boolean enters = mayEnter && weight > 0 && h * size > allowance(group, weight, rounding);
        if (before == 0 ? !enters : size != 0) {
            return 0;
        }
        double gain = penalty.shape().value(weight, before) - penalty.shape().value(weight, size);
        for (int i : groups.members(group)) {
            steps[i] = size == 0 ? -x[i] : -gradient[i] / h * size / target;
            gain -= steps[i] * (gradient[i] + 0.5 * h * steps[i]);
        }
        return Math.max(Double.MIN_NORMAL, gain);
    }

    /** Moves to a point if the model changes by no more than a limit, and then returns that change. */
    private OptionalDouble moveTo(double[] trial, double limit) {
        double[] step = Vectors.axpy(trial, -1, x);
        double[] image = hessian.multiply(step);
        double change = Vectors.dot(Vectors.axpy(gradient, 0.5, image), step) + term(trial) - term(x);
        if (!(change <= limit)) {
            return OptionalDouble.empty();
        }
        x = trial;
        gradient = Vectors.axpy(gradient, 1, image);
        return OptionalDouble.of(change);
    }

    private double term(double[] point) {
        double term = 0;
        for (int group = 0; group < groups.count(); group++) {
            term += penalty.shape().value(weight(group), groups.norm(group, point));
        }
        return term;
    }

    /** Returns the largest slope of the objective over its allowance, in the smooth groups or also in those at zero. */
    private double excess(boolean atZeros) {
        double rounding = rounding();
        double excess = 0;
        for (int group = 0; group < groups.count(); group++) {
            double t = groups.norm(group, x);
            double slope = t == 0 ? weight(group) : penalty.shape().slope(weight(group), t);
            double violation = t != 0
                    ? groups.norm(group, gradient, slope / t, x)
                    : atZeros || isSmooth(group) ? groups.norm(group, gradient) - slope : 0;
            excess = violation > 0 ? Math.max(excess, violation / allowance(group, slope, rounding)) : excess;
        }
        return excess;
    }

    private double allowance(int group, double slope, double rounding) {
        return slack[group] + ACCURACY * slope + rounding * Math.sqrt(bounds[group]);
    }

    private double rounding() {
        double terms = 0;
        for (int i = 0; i < x.length; i++) {
            terms += x[i] == 0 ? 0 : Math.abs(x[i]) * Math.sqrt(hessian.diagonal(i));
        }
        return Rounding.OF_SUM / 4 * terms;
    }

    private double weight(int group) {
        return penalty.weight(columns[groups.first(group)]);
    }

    private boolean isSmooth(int group) {
        return weight(group) == 0 ? bounds[group] > 0 : groups.norm(group, x) > 0;
    }

    /** Takes a step on the smooth groups, which is shortened until it descends. */
    private StepTaken step(double[] direction) {
        double noise = 10 * Rounding.OF_SUM * term(x);
        return new ProjectedSearch(penalty, columns, groups, x, direction)
                .backtrack(
                        1,
                        0.25,
                        LENGTHS,
                        (length, trial) -> moveTo(trial, noise).stream()
                                .mapToObj(change -> new StepTaken(length, change < -noise))
                                .findFirst())
                .orElse(new StepTaken(0, false));
    }

    /**
     * Follows any direction of negative curvature, and tells whether that gained. Such saddles arise when equal columns
     * share a coefficient between them.
     */
    private boolean leaveSaddle() {
        if (penalty.shape().isLinear()) {
            return false;
        }
        int[] places = smoothPlaces();
        return hessian.negativeCurvature(places, derivatives(places))
                .map(found -> {
                    double[] direction = Vectors.spread(found, places, x.length);
                    double length = new ProjectedSearch(penalty, columns, groups, x, direction).firstCrossing();
                    return step(Vectors.axpy(new double[x.length], Double.isFinite(length) ? length : 0, direction))
                            .gained();
                })
                .orElse(false);
    }

    private int[] smoothPlaces() {
        boolean[] smooth = new boolean[groups.count()];
        IntStream.range(0, smooth.length).forEach(group -> smooth[group] = isSmooth(group));
        return Vectors.where(x.length, i -> smooth[groups.groupOf(i)]);
    }

    private PenaltyHessian derivatives(int[] places) {
        return new PenaltyHessian(penalty, Vectors.pick(columns, places), Vectors.pick(x, places));
    }

    private double[] direction(double reduction) {
        int[] places = smoothPlaces();
        PenaltyHessian own = derivatives(places);
        double[] descent = new double[places.length];
        Arrays.setAll(descent, k -> -gradient[places[k]] - own.slope(k));
        return Vectors.spread(hessian.solve(places, own, descent, reduction), places, x.length);
    }
}
