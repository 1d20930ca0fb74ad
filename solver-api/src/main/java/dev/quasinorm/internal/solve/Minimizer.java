package dev.quasinorm.internal.solve;

import dev.quasinorm.internal.irl.PaperMethod;
import dev.quasinorm.internal.irl.Variant;
import dev.quasinorm.internal.loss.CallbackModel;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.multistart.DefaultMethod;
import dev.quasinorm.internal.multistart.Density;
import dev.quasinorm.internal.multistart.SteepStart;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.Move;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.optimality.SeparatedRows;
import dev.quasinorm.internal.optimality.Separation;
import dev.quasinorm.internal.optimality.SingleEntry;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.optimality.Units;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Runs one solve: finds a start, applies the method and decides the status. */
public final class Minimizer {
    /** The most matrix entries that a solve visits one by one to find a move from the origin. */
    private static final double SCAN_BUDGET = 1e7;

    private final Smooth f;
    private final Regularizer penalty;
    private final Plan plan;
    private final Monitor monitor;
    private final L1Solver l1;
    private final Tolerance tolerance;
    private @Nullable Point origin;

    private Minimizer(Scope scope, Smooth f, Regularizer penalty, Plan plan, Monitor monitor) {
        this.f = f;
        this.penalty = penalty;
        this.plan = plan;
        this.monitor = monitor;
        l1 = new L1Solver(scope, f, monitor);
        tolerance = Tolerance.of(plan.tolerance(), f);
    }

    /** Minimises f plus the penalty. */
    public static SolveResult minimize(Smooth f, Regularizer penalty, Plan plan, Monitor monitor) {
        try (Scope scope = new Scope(f.backend())) {
            Minimizer minimizer = new Minimizer(scope, f, penalty, plan, monitor);
            try {
                SolveResult result = minimizer.withinBudget(scope);
                minimizer.noticeIfFull(result.outcome());
                if (f instanceof LinearModel model && result.outcome().stop() != Stop.UNBOUNDED) {
                    SeparatedRows.notice(model, penalty, penalty.freeEntries(f.size()), monitor)
                            .ifPresent(monitor::notice);
                }
                return result;
            } catch (CallbackModel.Failure failure) {
                monitor.notice(String.valueOf(failure.getMessage()));
                Outcome best = Outcome.at(((CallbackModel) f).best(), penalty, Stop.FUNCTION_FAILED);
                double bound = minimizer.tolerance.at(best.loss(), best.penalty());
                return new SolveResult(
                        best, penalty.lambda(), bound, OptionalDouble.empty(), Optional.ofNullable(failure.getCause()));
            }
        }
    }

    /**
     * Solves, and returns the best point met if the product limit is reached. The first such point is zero, whose
     * objective and residual need no product. Only a linear model counts products.
     */
    private SolveResult withinBudget(Scope scope) {
        Outcome zero = new Outcome(
                new double[f.size()],
                f instanceof LinearModel model ? model.function().valueAtZero() : 0,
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
        SolveResult result;
        try {
            Point given = plan.start() == null
                    ? null
                    : new HostEvaluator(f, scope).atGiven(SteepStart.shorten(f, plan.start()));
            Optional.ofNullable(given).ifPresent(point -> monitor.offer(() -> point));
            result = plan.residual().isPresent() ? withinBound(scope, given) : penalised(scope, given);
        } catch (ProductBudget.Exhausted e) {
            result = SolveResult.of(best.get(), test(penalty));
        }
        if (result.outcome().stop() == Stop.ITERATION_LIMIT && !monitor.isOutOfIterations()) {
            monitor.notice(
                    "the solve stopped at its limit of " + monitor.products().limit() + " products");
        }
        return result;
    }

    private SolveResult penalised(Scope scope, @Nullable Point given) {
        return penalty.isConvex(f.size()) ? convex(given) : nonconvex(scope, given);
    }

    private SolveResult withinBound(Scope scope, @Nullable Point given) {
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
        boolean solved = bound.isMet(best) && !unpenalised && test(found).holds(best.point());
        Stop stop = monitor.halt().orElse(solved ? Stop.CONVERGED : Stop.STALLED);
        return SolveResult.of(Outcome.at(best.point(), found, stop), test(found));
    }

    /** Adds a notice if the support is nearly as large as the sample, unless the problem is smoothed or unpenalised. */
    private void noticeIfFull(Outcome outcome) {
        boolean smoothed = plan.variant() != null && plan.variant().family() == Variant.WeightRule.SMOOTHED;
        if (f instanceof LinearModel model
                && !smoothed
                && outcome.penalty() > 0
                && Density.of(f, outcome.x()) == Density.FULL) {
            monitor.notice("the solution has " + Vectors.support(outcome.x()).length + " nonzeros for "
                    + model.function().count() + " rows. So many could fit any data, so it is probably not a sparse"
                    + " explanation; try a larger lambda, a smaller p, the thorough search or more rows");
        }
    }

    private SolveResult convex(@Nullable Point given) {
        Point start = given == null ? l1.at(new double[f.size()]) : given;
        monitor.beginIterating();
        L1Solver.L1Solution end = l1.solveCounting(penalty, start, tolerance);
        return SolveResult.at(f, test(penalty.asL1(f.size())), penalty.lambda(), end.point(), end.stop());
    }

    private SolveResult nonconvex(Scope scope, @Nullable Point given) {
        if (plan.allowsEstimates(penalty, f.size())) {
            l1.allowEstimates();
        }
        if (plan.variant() != null) {
            monitor.exemptInnerSteps();
        }
        OptimalityTest test = test(penalty);
        Variant variant = plan.variant();
        // With only products, fitting the unpenalised entries first is slow, and first-order steps do not need it.
        boolean later = variant == null && !f.hasColumns() && f.isQuadratic() && penalty.freeEntries().length > 0;
        Point first = later ? l1.at(new double[f.size()]) : origin();
        int[] free = penalty.freeEntries();
        if (!later && Separation.check(f, penalty, free, first.pick(free), monitor)) {
            monitor.beginIterating();
            return SolveResult.of(Outcome.at(first, penalty, Stop.UNBOUNDED), test);
        }
        Outcome outcome = variant == null
                ? new DefaultMethod(scope, f, test, monitor, l1, first, this::origin).run(given, plan.efforts())
                : byThePaper(variant, first, given, test);
        return SolveResult.of(outcome, test);
    }

    private OptimalityTest test(Regularizer own) {
        return new OptimalityTest(f, own, tolerance);
    }

    private Point origin() {
        origin = origin == null ? l1.origin(penalty) : origin;
        return origin;
    }

    private Outcome byThePaper(Variant variant, Point origin, @Nullable Point given, OptimalityTest test) {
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
        L1Solver.L1Solution end = l1.solve(penalty.toL1(lambda, penalty.factors()), origin, Accuracy.EXACT);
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
        return method.run(descent, l1.at(move.get().applyTo(origin.x())));
    }
}
