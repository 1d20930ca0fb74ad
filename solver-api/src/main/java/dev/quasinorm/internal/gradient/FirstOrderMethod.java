package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.gradient.AcceleratedDescent.Advance;
import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.AcceleratedStep.Gradient;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises by products alone: accelerated steps along a {@link Homotopy}, more of them on the penalty itself, and
 * Newton steps by conjugate gradients once the support has settled.
 *
 * <p>A stored matrix is restricted to the entries that may move. For any other f that would save nothing. Every result
 * has its whole gradient.
 */
public final class FirstOrderMethod {
    /** The gain of a step, as a share of the objective, below which a change of the support is likely to gain more. */
    private static final double SLOW = 1e-4;

    /**
     * The fewest steps that {@code approach} takes before it may stop as slow, to amortise the caller's next pricing.
     */
    private static final int LEAST_STEPS = 4;

    /** The fewest steps without a change after which the support counts as settled, and the most in any round. */
    private static final int SETTLED = 10;

    private static final int ROUND = 500;

    /** The least share of the rows that a support is taken to leave unused. */
    private static final double LEAST_ROOM = 0.1;

    private final Smooth f;
    private final Regularizer penalty;
    private final Monitor monitor;
    private final StepListener listener;
    private @Nullable Scales whole;
    private @Nullable StepLength length;

    /**
     * The steps without a change that come before a Newton step. Each such step ends the momentum, and on a singular
     * support it gains little. So this doubles when one gains less than the steps before it, and otherwise halves.
     */
    private int settling = SETTLED;

    /** Prepares for any number of descents. The listener hears of their points as the given penalty measures them. */
    public FirstOrderMethod(Smooth f, Regularizer penalty, Monitor monitor, StepListener listener) {
        this.f = f;
        this.penalty = penalty;
        this.monitor = monitor;
        this.listener = listener;
    }

    /**
     * Follows the homotopy over all entries, and returns its end. If a limit comes first, it returns the lowest point.
     *
     * @param patience how many times more slowly than usual to go
     */
    public Point follow(Point from, double patience) {
        Scales scales = scales(Vectors.range(f.size()));
        Homotopy homotopy = new Homotopy(penalty, scales, from, patience, monitor.stepsLeft());
        if (homotopy.hasArrived()) {
            return from;
        }
        try (Scope scope = new Scope(f.backend())) {
            AcceleratedDescent descent = begin(scope, scales, from.x());
            Gradient kept = new Gradient(scope.vector(f.size()), scope.vector(f.size()));
            Evaluation lowest = null;
            while (!homotopy.hasArrived()) {
                Evaluation now = descent.measure();
                if (lowest == null || now.objective() <= lowest.objective()) {
                    lowest = now;
                    f.backend().copy(descent.current().at(), kept.at());
                    f.backend().copy(descent.current().slopes(), kept.slopes());
                }
                if (!listener.proceed(lowest.objective(), lowest.stationarity().residual(), kept.at()::read)
                        || monitor.halt().isPresent()) {
                    return point(scales, kept, lowest.loss());
                }
                homotopy.stepped(
                        descent.advance(homotopy.surrogate()).map(this::lag).orElse(0.0));
            }
            return point(scales, descent.current(), descent.loss());
        }
    }

    /**
     * Returns the violation over {@code max(LEAST_ROOM, 1 - nonzeros / rows)}. That slows the homotopy when the support
     * is nearly as large as the number of rows, where it is slow to shrink.
     */
    private double lag(Advance step) {
        double fill = f instanceof LinearModel model
                ? step.density() * f.size() / model.function().count()
                : 0;
        return step.violation() / Math.max(LEAST_ROOM, 1 - fill);
    }

    /** Returns how many steps all its descents have taken. */
    public int steps() {
        return length == null ? 0 : length.steps();
    }

    /** Descends within the support of x, until a step gains at most the share {@code SLOW} of the objective. */
    public Point approach(double[] x) {
        Scales scales = scales(penalty.movable(x));
        try (Scope scope = new Scope(f.backend())) {
            AcceleratedDescent descent = begin(scope, scales, x);
            int before = descent.steps();
            steps(
                    descent,
                    scales,
                    penalty,
                    (now, last) ->
                            descent.steps() >= before + LEAST_STEPS && last.gain() <= SLOW * Math.abs(now.objective()));
            return withWholeGradient(scales, point(scales, descent.current(), descent.loss()));
        }
    }

    /**
     * Descends until a point is good enough or the support settles, and in that case takes a Newton step.
     *
     * @param stage the penalty to descend on, which may differ from this method's in lambda
     * @param entries those that may move, which must cover the support of x
     * @param enough judges a point by its measure, and by the violation that the step to it left
     */
    public Point improve(Regularizer stage, int[] entries, double[] x, BiPredicate<Evaluation, Double> enough) {
        Scales scales = scales(entries);
        try (Scope scope = new Scope(f.backend())) {
            AcceleratedDescent descent = begin(scope, scales, x);
            OptionalDouble gain = steps(descent, scales, stage, (now, last) -> enough.test(now, last.violation()));
            Point point = point(scales, descent.current(), descent.loss());
            if (gain.isEmpty()) {
                return withWholeGradient(scales, point);
            }
            Point next = newtonStep(stage, point, descent.steps()).orElseGet(() -> withWholeGradient(scales, point));
            double fall = stage.objective(point) - stage.objective(next);
            boolean repaid = Math.max(fall, Rounding.OF_VALUE * Math.abs(stage.objective(point))) >= gain.getAsDouble();
            settling = repaid ? Math.max(SETTLED, settling / 2) : Math.min(ROUND / 2, 2 * settling);
            return next;
        }
    }

    /** Returns what the steps gained, if they ended because the support had settled. */
    private OptionalDouble steps(
            AcceleratedDescent descent, Scales scales, Regularizer stage, BiPredicate<Evaluation, Advance> enough) {
        Supplier<double[]> x = () -> Vectors.spread(descent.current().at().read(), scales.columns(), f.size());
        Evaluation now = descent.measure();
        int unchanged = 0;
        double gain = 0;
        for (int k = 0;
                k < ROUND
                        && listener.proceed(now.objective(), now.stationarity().residual(), x);
                k++) {
            Optional<Advance> step = descent.advance(stage.unsmoothed());
            now = descent.measure();
            if (step.isEmpty() || step.get().gain() == 0 || enough.test(now, step.get())) {
                break;
            }
            gain += step.get().gain();
            unchanged = step.get().changes() == 0 ? unchanged + 1 : 0;
            if (unchanged == settling) {
                return OptionalDouble.of(gain);
            }
        }
        return OptionalDouble.empty();
    }

    /**
     * Takes a truncated Newton step on the support. Conjugate gradients make no progress in x until they end, so their
     * iterations are limited to the number of accelerated steps so far.
     */
    private Optional<Point> newtonStep(Regularizer stage, Point from, int steps) {
        int[] support = stage.movable(from.x());
        try (Scope scope = new Scope(f.backend())) {
            HostEvaluator evaluator = new HostEvaluator(f, scope);
            evaluator.oracle().restrict(support);
            double[] x = Vectors.pick(from.x(), support);
            Point start = new Point(x, evaluator.value(x), Vectors.pick(from.gradient(), support));
            int most = (int) Math.min(monitor.products().remaining() / 4, steps);
            return new TruncatedNewton(f, evaluator, stage, support, most, monitor)
                    .step(start, null)
                    .map(end -> at(Vectors.spread(end.x(), support, f.size())));
        }
    }

    private Scales scales(int[] entries) {
        if (f.hasColumns() && entries.length < f.size()) {
            return Scales.of(f, penalty, entries);
        }
        whole = whole == null ? Scales.of(f, penalty, Vectors.range(f.size())) : whole;
        return whole;
    }

    private AcceleratedDescent begin(Scope scope, Scales scales, double[] x) {
        length = length == null ? new StepLength(scales.largestCurvature(), f.isQuadratic()) : length;
        length.restart(Math.max(1, f.size()));
        return new AcceleratedDescent(scope, f, penalty, scales, length, monitor, x);
    }

    /** Fetches a point, whose gradient is zero outside the given entries, and hands it to the monitor. */
    private Point point(Scales scales, Gradient onDevice, double loss) {
        Point point = new Point(
                Vectors.spread(onDevice.at().read(), scales.columns(), f.size()),
                loss,
                Vectors.spread(onDevice.slopes().read(), scales.columns(), f.size()));
        monitor.offer(() -> point);
        return point;
    }

    private Point withWholeGradient(Scales scales, Point point) {
        return scales.columns().length == f.size() ? point : at(point.x());
    }

    private Point at(double[] x) {
        try (Scope scope = new Scope(f.backend())) {
            Point point = new HostEvaluator(f, scope).at(x);
            monitor.offer(() -> point);
            return point;
        }
    }
}
