package dev.quasinorm.internal.solve;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.gradient.FirstOrderMethod;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.newton.IterationListener;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.WorkingSetSolver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.EntryLambda;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.internal.solve.ResidualSearch.LambdaTrial;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the penalty among the points whose residual is within a bound, through the penalised problem.
 *
 * <p>For p = 1 the residual is continuous in lambda, and one value meets the bound. Below that it jumps. So several
 * lambdas each suggest a support, lambda is tuned within each until the bound is tight, and the best of those is kept.
 */
final class ResidualBound {
    /** A bound of zero is met to this share of the residual at the origin. */
    private static final double EXACT = 1e-9;

    /** The relative tolerance to which the residual meets a positive bound. */
    private static final double TIGHT = 1e-8;

    /** The relative tolerances on the bound when only products are available: for the final and the rough solutions. */
    private static final double TIGHT_BY_PRODUCTS = 1e-4;

    private static final double ROUGH = 5e-3;

    /** The first ratio of lambdas after the rough solutions. */
    private static final double NEAR = 1.05;

    /** The ratio of the first lambdas that suggest supports, and how often a bracket of them is bisected. */
    private static final double STRIDE = 4;

    private static final int BISECTIONS = 3;

    private final LinearModel f;
    private final Regularizer unit;
    private final Tolerance tolerance;
    private final Monitor monitor;
    private final L1Solver l1;

    private final LambdaTrial origin;
    private final double asked;
    private final ResidualSearch search;
    private @Nullable LambdaTrial leastSquares;

    /** The lambda that is being solved for. */
    private double latest;

    /** Solves the penalised problem by the default method. */
    @FunctionalInterface
    interface Solver {
        double[] solve(Regularizer penalty, @Nullable Point near);
    }

    /** Prepares for a penalty whose lambda is one. */
    ResidualBound(Scope scope, LinearModel f, Regularizer unit, double bound, Tolerance tolerance, Monitor monitor) {
        this.f = f;
        this.unit = unit;
        this.tolerance = tolerance;
        this.monitor = monitor;
        asked = bound;
        l1 = new L1Solver(scope, f, monitor);
        Point point = l1.origin(unit);
        origin = new LambdaTrial(EntryLambda.largest(f, unit, new Slopes(null, point.gradient())), point);
        double floor = EXACT * origin.residual() + 1e-4 * EXACT * Math.sqrt(f.magnitude());
        double range =
                unit.shape().weightForEntrySlope(1e-4 * EXACT, 1) / unit.shape().weightForEntrySlope(1, 1);
        search = new ResidualSearch(
                Math.max(bound, floor),
                bound <= floor ? floor : (f.hasColumns() ? TIGHT : TIGHT_BY_PRODUCTS) * bound + 1e-5 * floor,
                range * Math.min(origin.lambda(), EntryLambda.least(f, unit, origin.residual())),
                ResidualSearch.COLD,
                monitor);
    }

    /**
     * Returns the best feasible point met, unless a limit came first.
     *
     * @throws InvalidInputException if no point meets the bound
     */
    LambdaTrial minimize(Solver solve) {
        BestPoint<LambdaTrial> met = new BestPoint<>(origin, point -> new LambdaTrial(latest, point), this::isBetter);
        monitor.keepWith(met);
        try {
            LambdaTrial found = find(solve);
            return monitor.isSpent() && isBetter(met.get(), found) ? met.get() : found;
        } catch (ProductBudget.Exhausted exhausted) {
            return met.get();
        }
    }

    private Regularizer at(double lambda) {
        latest = lambda;
        return unit.withLambda(lambda);
    }

    private LambdaTrial find(Solver solve) {
        if (search.isFeasible(origin)) {
            return origin;
        }
        LambdaTrial best = origin;
        if (origin.lambda() > 0) {
            if (f.hasColumns()) {
                best = unit.isConvex(f.size()) ? alongThePath(origin, search) : amongSupports(solve);
            } else {
                best = byProducts(solve);
            }
        }
        if (search.isFeasible(best) || monitor.isSpent()) {
            return best;
        }
        requireFeasible(best);
        return Objects.requireNonNull(leastSquares);
    }

    boolean isMet(LambdaTrial trial) {
        return search.isFeasible(trial);
    }

    private LambdaTrial alongThePath(LambdaTrial first, ResidualSearch along) {
        monitor.beginIterating();
        return along.run(first, this::exactly, () -> requireFeasible(first));
    }

    private Point exactly(double lambda, Point from) {
        return l1.solveCounting(at(lambda), from, tolerance).point();
    }

    /** Finds lambda when only products are available: rough solves locate it, and the costly exact ones adjust it. */
    private LambdaTrial byProducts(Solver solve) {
        monitor.beginIterating();
        double guess = firstLambda();
        LambdaTrial rough = search.withSlack(ROUGH * search.bound())
                .run(new LambdaTrial(guess, roughly(guess, origin.point())), this::roughly, () -> false);
        double lambda = rough.lambda();
        if (monitor.isSpent()) {
            return rough;
        }
        ResidualSearch near = search.withFirstStride(NEAR);
        if (unit.isConvex(f.size())) {
            return alongThePath(new LambdaTrial(lambda, exactly(lambda, rough.point())), near);
        }
        // A fixed support can seldom lower its residual much, so let new entries enter until the point is feasible.
        LambdaTrial found = new LambdaTrial(lambda, l1.at(solve.solve(at(lambda), rough.point())));
        LambdaTrial feasible = near.untilFeasible(
                found, (lower, from) -> l1.at(solve.solve(at(lower), from)), () -> requireFeasible(found));
        return search.isFeasible(feasible) ? near.run(feasible, this::withinSupport, () -> false) : feasible;
    }

    private Point roughly(double lambda, Point from) {
        FirstOrderMethod method = new FirstOrderMethod(f, at(lambda), monitor, IterationListener.counting(monitor));
        return method.approach(method.follow(from, 1).x());
    }

    /** Returns a first guess of lambda, taking the bound to be the norm of the noise. */
    private double firstLambda() {
        double noise = Math.max(search.bound(), 1e3 * EXACT * origin.residual())
                / Math.sqrt(f.function().count());
        return Math.min(origin.lambda() / 2, EntryLambda.forNoise(f, unit, noise));
    }

    private LambdaTrial amongSupports(Solver solve) {
        double lambda = firstLambda();
        double inside = 0;
        double outside = Double.POSITIVE_INFINITY;
        double stride = STRIDE;
        LambdaTrial best = origin;
        for (int bisections = 0; bisections <= BISECTIONS && lambda > search.leastLambda() && !monitor.isSpent(); ) {
            LambdaTrial found = new LambdaTrial(lambda, l1.at(solve.solve(at(lambda), null)));
            LambdaTrial tight = search.run(found, this::withinSupport, () -> false);
            best = isBetter(tight, best) ? tight : best;
            if (search.isFeasible(best) && asked < search.bound()) {
                break; // An exact fit leaves no residual to trade for a sparser support.
            }
            if (!search.isFeasible(best) && stride > STRIDE) {
                requireFeasible(best);
            }
            inside = search.isFeasible(found) ? lambda : inside;
            outside = search.isFeasible(found) ? outside : lambda;
            if (inside > 0 && Double.isFinite(outside)) {
                lambda = Math.sqrt(inside) * Math.sqrt(outside);
                bisections++;
            } else {
                lambda = inside > 0 ? lambda * stride : lambda / stride;
                stride *= 2;
            }
        }
        return best;
    }

    /** Minimises on the support of a point and on all unpenalised entries, even those that a bound holds at zero. */
    private Point withinSupport(double lambda, Point from) {
        Regularizer penalty = at(lambda);
        l1.set().moveTo(penalty, from);
        WorkingSetSolver solver = new WorkingSetSolver(
                l1.set(),
                new OptimalityTest(f, penalty, tolerance),
                Accuracy.TIGHT,
                monitor,
                IterationListener.inner(monitor));
        solver.minimizeWithinSupport(false);
        solver.solve(MoveSearch.UNPENALISED);
        return l1.set().wholePoint();
    }

    private boolean isBetter(LambdaTrial trial, LambdaTrial other) {
        return search.isFeasible(other)
                ? search.isFeasible(trial)
                        && unit.value(trial.point().x())
                                < unit.value(other.point().x())
                : trial.residual() < other.residual();
    }

    /** Solves without a penalty, once, and refuses the bound if even that is too far. Otherwise returns true. */
    private boolean requireFeasible(LambdaTrial from) {
        if (leastSquares == null) {
            L1Solver.L1Solution end = l1.solve(at(0), from.point(), Accuracy.EXACT);
            leastSquares = new LambdaTrial(0, end.point());
            if (end.stop() == Stop.CONVERGED && !search.isFeasible(leastSquares)) {
                throw new InvalidInputException(
                        "no x has a residual within " + asked + "; the least possible is " + leastSquares.residual());
            }
        }
        return true;
    }
}
