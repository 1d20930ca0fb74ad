package dev.quasinorm.internal.solve;

import dev.quasinorm.internal.certify.Move;
import dev.quasinorm.internal.certify.SeparatedRows;
import dev.quasinorm.internal.certify.Separation;
import dev.quasinorm.internal.certify.SingleEntry;
import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.irl.PaperMethod;
import dev.quasinorm.internal.irl.Variant;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.search.DefaultMethod;
import dev.quasinorm.internal.smooth.CallbackModel;
import dev.quasinorm.internal.smooth.HostEvaluator;
import dev.quasinorm.internal.smooth.LinearModel;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.smooth.Units;
import dev.quasinorm.internal.start.Density;
import dev.quasinorm.internal.start.SteepStart;
import dev.quasinorm.internal.stopping.FirstOrderTest;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.Outcome;
import dev.quasinorm.internal.stopping.ProductBudget;
import dev.quasinorm.internal.stopping.Stop;
import dev.quasinorm.internal.stopping.Tolerance;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Runs one solve from start to verdict. */
public final class Minimizer {
    /** The most matrix entries that a solve visits one by one to find a move from the origin. */
    private static final double SCAN_BUDGET = 1e7;

    private final Smooth f;
    private final Regularizer penalty;
    private final Plan plan;
    private final Monitor monitor;
    private final Lasso lasso;
    private final Tolerance tolerance;
    private @Nullable Point origin;

    /**
     * The end of a solve.
     *
     * @param outcome the point and why the solve stopped there
     * @param lambda the multiplier that the outcome belongs to
     * @param tolerance the bound that the residual had to meet
     * @param dualityGap for p = 1, a bound on how far the objective lies above the minimum
     * @param failure what the caller's function threw, if that ended the solve
     */
    public record Result(
            Outcome outcome, double lambda, double tolerance, OptionalDouble dualityGap, Optional<Throwable> failure) {
        static Result of(Outcome outcome, Regularizer penalty, Tolerance tolerance) {
            return new Result(
                    outcome,
                    penalty.lambda(),
                    tolerance.at(outcome.loss(), outcome.penalty()),
                    OptionalDouble.empty(),
                    Optional.empty());
        }
    }

    private Minimizer(Scope scope, Smooth f, Regularizer penalty, Plan plan, Monitor monitor) {
        this.f = f;
        this.penalty = penalty;
        this.plan = plan;
        this.monitor = monitor;
        lasso = new Lasso(scope, f, monitor);
        tolerance = Tolerance.of(plan.tolerance(), f);
    }

    /** Minimises f plus the penalty. */
    public static Result minimize(Smooth f, Regularizer penalty, Plan plan, Monitor monitor) {
        try (Scope scope = new Scope(f.backend())) {
            Minimizer minimizer = new Minimizer(scope, f, penalty, plan, monitor);
            try {
                Result result = minimizer.withinBudget(scope);
                minimizer.noticeIfFull(result.outcome());
                if (f instanceof LinearModel model && result.outcome().stop() != Stop.UNBOUNDED) {
                    SeparatedRows.notice(model, penalty, monitor).ifPresent(monitor::notice);
                }
                return result;
            } catch (CallbackModel.Failure failure) {
                monitor.notice(String.valueOf(failure.getMessage()));
                Outcome best = Outcome.at(((CallbackModel) f).best(), penalty, Stop.FUNCTION_FAILED);
                double bound = minimizer.tolerance.at(best.loss(), best.penalty());
                return new Result(
                        best, penalty.lambda(), bound, OptionalDouble.empty(), Optional.ofNullable(failure.getCause()));
            }
        }
    }

    /** Only a linear model has products. At zero its value is known without any, and its residual is zero. */
    private Result withinBudget(Scope scope) {
        Outcome zero = new Outcome(
                new double[f.size()],
                f instanceof LinearModel model ? model.response().valueAtZero() : 0,
                0,
                0,
                Stop.ITERATION_LIMIT);
        BestPoint<Outcome> best = new BestPoint<>(
                zero,
                point -> Outcome.at(point, penalty, Stop.ITERATION_LIMIT),
                (one, other) -> one.objective() < other.objective());
        if (monitor.products().isLimited()) {
            monitor.keepWith(best);
        }
        Result result;

        try {
            Point given = plan.start() == null
                    ? null
                    : new HostEvaluator(f, scope).atGiven(SteepStart.shorten(f, plan.start()));
            Optional.ofNullable(given).ifPresent(monitor::offer);
            result = plan.residual().isPresent() ? withinBound(scope, given) : penalised(scope, given);
        } catch (ProductBudget.Exhausted e) {
            result = Result.of(best.get(), penalty, tolerance);
        }
        if (result.outcome().stop() == Stop.ITERATION_LIMIT && !monitor.isOutOfIterations()) {
            monitor.notice(
                    "the solve stopped at its limit of " + monitor.products().limit() + " products");
        }
        return result;
    }

    private Result penalised(Scope scope, @Nullable Point given) {
        return penalty.isConvex(f.size()) ? convex(given) : nonconvex(scope, given);
    }

    private Result withinBound(Scope scope, @Nullable Point given) {
        ResidualBound bound = new ResidualBound(
                scope, (LinearModel) f, penalty, plan.residual().orElseThrow(), tolerance, monitor);
        ResidualSearch.LambdaTrial best = bound.minimize((tried, near) -> {
            try (Scope inner = new Scope(f.backend())) {
                return new Minimizer(inner, f, tried, plan, monitor)
                        .penalised(inner, near == null ? given : near)
                        .outcome()
                        .x();
            }
        });
        monitor.beginIterating();
        Regularizer found = penalty.withLambda(best.lambda());
        if (!bound.isMet(best)) {
            monitor.notice("the residual is " + best.residual() + ", which is still above the bound");
        }
        boolean unpenalised = best.lambda() == 0 && penalty.value(best.point().x()) > 0;
        if (unpenalised && bound.isMet(best)) {
            monitor.notice("only plain least squares met the bound, so the penalty may be far from the least");
        }
        boolean solved =
                bound.isMet(best) && !unpenalised && new FirstOrderTest(f, found, tolerance).holds(best.point());
        Stop stop = monitor.halt().orElse(solved ? Stop.CONVERGED : Stop.STALLED);
        return Result.of(Outcome.at(best.point(), found, stop), found, tolerance);
    }

    /** A smoothed problem, or one without a penalty, is not meant to have a sparse solution. */
    private void noticeIfFull(Outcome outcome) {
        boolean smoothed = plan.variant() != null && plan.variant().family() == Variant.WeightRule.SMOOTHED;
        if (f instanceof LinearModel model
                && !smoothed
                && outcome.penalty() > 0
                && Density.of(f, outcome.x()) == Density.FULL) {
            monitor.notice("the solution has " + Vectors.support(outcome.x()).length + " nonzeros for "
                    + model.response().count() + " rows. So many could fit any data, so it is probably not a sparse"
                    + " explanation; try a larger lambda, a smaller p, the thorough search or more rows");
        }
    }

    private Result convex(@Nullable Point given) {
        Point start = given == null ? lasso.at(new double[f.size()]) : given;
        monitor.beginIterating();
        return Convex.solve(f, penalty, lasso, start, plan.tolerance(), monitor).result();
    }

    private Result nonconvex(Scope scope, @Nullable Point given) {
        if (plan.allowsEstimates(penalty, f.size())) {
            lasso.allowEstimates();
        }
        if (plan.variant() != null) {
            monitor.exemptInnerSteps();
        }
        FirstOrderTest test = new FirstOrderTest(f, penalty, tolerance);
        Variant variant = plan.variant();
        // By products, fitting the free entries alone takes long, and first-order steps can do without it.
        boolean later = variant == null && !f.hasHessian() && f.isQuadratic() && penalty.freeEntries().length > 0;
        Point first = later ? lasso.at(new double[f.size()]) : origin();
        if (!later && Separation.check(f, penalty, first, monitor)) {
            monitor.beginIterating();
            return Result.of(Outcome.at(first, penalty, Stop.UNBOUNDED), penalty, tolerance);
        }
        Outcome outcome = variant == null
                ? new DefaultMethod(scope, f, penalty, test, monitor, lasso, first, this::origin)
                        .run(given, plan.efforts())
                : byThePaper(variant, first, given, test);
        return Result.of(outcome, penalty, tolerance);
    }

    private Point origin() {
        origin = origin == null ? lasso.origin(penalty) : origin;
        return origin;
    }

    private Outcome byThePaper(Variant variant, Point origin, @Nullable Point given, FirstOrderTest test) {
        Units units = plan.tolerance().isPresent() ? Units.ABSOLUTE : Units.of(f, penalty, origin);
        Point start = given == null ? l1Start(origin, units) : given;
        monitor.beginIterating();
        PaperMethod method = new PaperMethod(f, penalty, units, test, monitor);
        return monitor.halt()
                .map(stop -> Outcome.at(penalty.objective(start) < origin.value() ? start : origin, penalty, stop))
                .orElseGet(() -> checkAgainst(origin, method.run(variant, start), variant, method));
    }

    /** Solves the l1 problem whose penalty equals ours at an entry of unit size. */
    private Point l1Start(Point origin, Units units) {
        double lambda = units.l1Lambda(penalty);
        Lasso.LassoResult end = lasso.solve(penalty.toL1(lambda, penalty.factors()), origin, Lasso.EXACT, false);
        if (end.stop() == Stop.STALLED) {
            monitor.notice("the l1 start is inexact, because its steps stalled");
        }
        return end.point();
    }

    /**
     * The origin passes the paper's test for every problem, and another stationary point may lie above it. So an
     * outcome must beat the origin, and the origin stands only if no single entry can lower the objective.
     */
    private Outcome checkAgainst(Point origin, Outcome outcome, Variant variant, PaperMethod method) {
        boolean beats = outcome.objective() < origin.value() && outcome.penalty() > 0;
        if (beats || variant.family() == Variant.WeightRule.SMOOTHED) {
            return outcome;
        }
        Optional<Move> move = outcome.stop() == Stop.CONVERGED
                ? SingleEntry.search(f, penalty, origin, 1e-12 * f.magnitude(), SCAN_BUDGET)
                        .move()
                : Optional.empty();
        if (move.isEmpty()) {
            boolean failed = outcome.stop() == Stop.CONVERGED && !method.test().holds(origin);
            return Outcome.at(origin, penalty, failed ? Stop.STALLED : outcome.stop());
        }
        monitor.notice("the method got no lower than x = 0, so IRL1-3 went on from the best single entry");
        // Only the threshold family descends on F itself. A smoothed one could return to where it was.
        Variant descent = new Variant(Variant.WeightRule.THRESHOLD, 1, variant.exact(), null, null, null, null);
        return method.run(descent, lasso.at(move.get().applyTo(f, origin.x())));
    }
}
