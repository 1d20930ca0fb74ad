package dev.quasinorm.internal.convex;

import dev.quasinorm.internal.accelerated.FirstOrderMethod;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.HostEvaluator;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.Stop;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minimises {@code f(x) + sum w_i |x_i|} on a growing working set.
 *
 * <p>Each round makes one pass over all columns, and then solves the problem on the support together with the entries
 * that violate optimality most. Sets that can be factored go to {@link ProximalNewton}, and others to the {@link
 * FirstOrderMethod}. That needs no working set for an operator, whose products cost the same on any.
 */
public final class Lasso {
    /** The violation that may remain in an entry, as a share of its weight, when the answer is to be exact. */
    public static final double EXACT = 1e-9;

    /** The largest working set that is factored. Its Hessian and factor take 256 MiB. */
    public static final int LARGEST_FACTORED = 4096;

    /** The largest with groups, whose factor cannot be updated and is computed afresh for each step. */
    public static final int LARGEST_REFACTORED = 1024;

    /** How many entries may enter a working set, however small the support is. */
    static final int LEAST_GROWTH = 128;

    /** Rounds in a row that may pass with no gain in either the objective or the violation. */
    private static final int PATIENCE = 4;

    private final Smooth f;
    private final Monitor monitor;
    private final HostEvaluator evaluator;
    private final ProximalNewton newton;
    private boolean estimates;

    /**
     * The end of a solve.
     *
     * @param point the last point, which is also the best
     * @param stop why the solve ended
     * @param residualBound the bound that the stopping test implies for the paper's first-order residual
     */
    public record LassoResult(Point point, Stop stop, double residualBound) {}

    /** Prepares for any number of solves, for as long as the scope lives. */
    public Lasso(Scope scope, Smooth f, Monitor monitor) {
        this.f = f;
        this.monitor = monitor;
        evaluator = new HostEvaluator(f, scope);
        newton = new ProximalNewton(scope, f, monitor);
    }

    /** Returns x with f and the whole gradient. */
    public Point at(double[] x) {
        return withGradient(x, evaluator.value(x));
    }

    /**
     * Lets the slopes of zero entries be estimates from now on. That suits the starts and the moves for p below 1: a
     * decision that six digits get wrong gains less than the tolerance.
     */
    public void allowEstimates() {
        estimates = true;
    }

    private Point withGradient(double[] x, double value) {
        Point point = new Point(x, value, estimates ? evaluator.estimateGradient(x) : evaluator.gradient());
        monitor.offer(point);
        return point;
    }

    /** Does as {@link #at} if f(x) is below a bound, and otherwise spares the pass for the gradient. */
    public Optional<Point> atIfBelow(double[] x, double bound) {
        double value = evaluator.value(x);
        return value < bound ? Optional.of(withGradient(x, value)) : Optional.empty();
    }

    /** Returns the best point whose penalised entries are all zero. */
    public Point origin(Regularizer penalty) {
        Point zero = at(new double[f.size()]);
        if (penalty.freeEntries().length == 0) {
            return zero;
        }
        double[] weights = new double[f.size()];
        Arrays.setAll(weights, j -> penalty.weight(j) == 0 ? 0 : Double.POSITIVE_INFINITY);
        return solve(penalty.toL1(1, weights), zero, EXACT, false).point();
    }

    /**
     * Solves until no entry violates optimality by more than {@code accuracy w_i}, beyond rounding.
     *
     * @param counted whether the rounds are the solve's own iterations, and not those of a start or a subproblem
     */
    public LassoResult solve(Regularizer penalty, Point start, double accuracy, boolean counted) {
        // The kernels know a free entry by its factor.
        return inRounds(
                penalty.lambda() == 0 ? penalty.toL1(1, new double[f.size()]) : penalty, start, accuracy, counted);
    }

    private LassoResult inRounds(Regularizer penalty, Point start, double accuracy, boolean counted) {
        FirstOrderMethod firstOrder = firstOrder(penalty, counted);
        Continuation continuation = new Continuation(penalty, f.hasHessian() && penalty.value(start.x()) == 0);
        int[] columns = penalty.support(start.x());
        double leastObjective = Double.POSITIVE_INFINITY;
        double leastExcess = Double.POSITIVE_INFINITY;
        Violations now = new Violations(f, penalty, f.hasHessian() ? start : firstOrder.follow(start, 1), accuracy);
        LastDigits digits = new LastDigits(f, penalty, monitor);
        for (int idle = 0; now.count() > 0; idle++) {
            Point point = now.point();
            Optional<LassoResult> early = accuracy >= EXACT && !canFactor(f, penalty, columns.length)
                    ? digits.giveUpAt(point, firstOrder.steps(), idle >= PATIENCE)
                    : Optional.empty();
            if (early.isPresent()) {
                return early.get();
            }
            double objective = penalty.objective(point);
            Optional<Stop> stop = counted
                    ? monitor.iterate(objective, penalty.residual(point), point::x)
                    : monitor.innerRound(penalty, point);
            Regularizer stage = continuation.next(point, Continuation.RATIO);
            boolean arrived = continuation.hasArrived();
            boolean gained =
                    objective < leastObjective - 1e-12 * Math.abs(objective) || now.worst() < 0.9 * leastExcess;
            idle = arrived && !gained ? idle : 0;
            if (stop.isPresent() || idle > PATIENCE) {
                return new LassoResult(point, stop.orElse(Stop.STALLED), now.residualBound());
            }
            leastObjective = Math.min(leastObjective, objective);
            leastExcess = Math.min(leastExcess, now.worst());
            L1Entries set = (arrived ? now : new Violations(f, stage, point, accuracy))
                    .workingSet(kept(penalty, columns), LEAST_GROWTH);
            columns = set.columns();
            now = new Violations(f, penalty, improve(firstOrder, set, point.x(), accuracy), accuracy);
        }
        return new LassoResult(now.point(), Stop.CONVERGED, now.residualBound());
    }

    /** Steps by products move all entries, so free ones may have left zero outside the last working set. */
    private int[] kept(Regularizer penalty, int[] columns) {
        return f.hasHessian() ? columns : Vectors.union(columns, penalty.freeEntries());
    }

    private Point improve(FirstOrderMethod firstOrder, L1Entries set, double[] x, double accuracy) {
        return canFactor(f, set.penalty(), set.columns().length)
                ? at(round(set, x))
                : round(firstOrder, set, x, accuracy);
    }

    /** Tells whether the Hessian of f on that many entries can be formed and factored. */
    public static boolean canFactor(Smooth f, Regularizer penalty, int size) {
        return f.hasHessian() && canFactor(penalty, size);
    }

    /** Tells whether it can on the entries that may move at x. */
    public static boolean canFactor(Smooth f, Regularizer penalty, double[] x) {
        return f.hasHessian() && canFactor(penalty, penalty.movable(x).length);
    }

    /** Tells whether a Hessian of that order can be factored. */
    public static boolean canFactor(Regularizer penalty, int size) {
        return size <= (penalty.isGrouped() ? LARGEST_REFACTORED : LARGEST_FACTORED);
    }

    /** Solves on a working set that can be factored, and returns all n entries. */
    double[] round(L1Entries set, double[] x) {
        return Vectors.spread(newton.improve(set, Vectors.pick(x, set.columns())), set.columns(), x.length);
    }

    /** Improves on any working set. The steps aim well within the accuracy, since they know only the mean violation. */
    static Point round(FirstOrderMethod firstOrder, L1Entries set, double[] x, double accuracy) {
        double freeTolerance = IntStream.range(0, set.columns().length)
                .filter(k -> set.penalty().weight(set.columns()[k]) == 0)
                .mapToDouble(k -> set.tolerances()[k])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return firstOrder.improve(
                set.penalty(),
                set.columns(),
                x,
                (now, violation) ->
                        violation <= accuracy / 10 && now.stationarity().freeSlope() <= freeTolerance);
    }

    FirstOrderMethod firstOrder(Regularizer penalty, boolean counted) {
        return new FirstOrderMethod(
                f,
                penalty,
                monitor,
                (objective, residual, x) -> (counted
                                ? monitor.step(objective, residual, x)
                                : monitor.innerStep(objective, residual, x))
                        .isEmpty());
    }
}
