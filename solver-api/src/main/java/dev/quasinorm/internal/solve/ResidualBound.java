package dev.quasinorm.internal.solve;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.accelerated.FirstOrderMethod;
import dev.quasinorm.internal.certify.Move;
import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.search.SupportMinimizer;
import dev.quasinorm.internal.smooth.EntryLambda;
import dev.quasinorm.internal.smooth.HostEvaluator;
import dev.quasinorm.internal.smooth.LinearModel;
import dev.quasinorm.internal.solve.ResidualSearch.LambdaTrial;
import dev.quasinorm.internal.stopping.FirstOrderTest;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.ProductBudget;
import dev.quasinorm.internal.stopping.Stop;
import dev.quasinorm.internal.stopping.Tolerance;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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

    /** How near to any other bound the residual comes, as a share of it. */
    private static final double TIGHT = 1e-8;

    /** That share for an operator, and for the rough solutions that come first there. */
    private static final double TIGHT_BY_PRODUCTS = 1e-4;

    private static final double ROUGH = 5e-3;

    /** The first ratio of lambdas after the rough solutions. */
    private static final double NEAR = 1.05;

    /** The ratio of the first lambdas that suggest supports, and how often a bracket of them is bisected. */
    private static final double STRIDE = 4;

    private static final int BISECTIONS = 3;

    /** The most further descents within a support at one lambda. */
    private static final int DESCENTS = 20;

    private final LinearModel f;
    private final Regularizer unit;
    private final Tolerance tolerance;
    private final Monitor monitor;
    private final Lasso lasso;
    private final HostEvaluator evaluator;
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
        lasso = new Lasso(scope, f, monitor);
        evaluator = new HostEvaluator(f, scope);
        Point point = lasso.origin(unit);
        origin = new LambdaTrial(EntryLambda.largest(f, unit, point), point);
        double floor = EXACT * origin.residual() + 1e-4 * EXACT * Math.sqrt(f.magnitude());
        double range =
                unit.shape().weightForEntrySlope(1e-4 * EXACT, 1) / unit.shape().weightForEntrySlope(1, 1);
        search = new ResidualSearch(
                Math.max(bound, floor),
                bound <= floor ? floor : (f.hasHessian() ? TIGHT : TIGHT_BY_PRODUCTS) * bound + 1e-5 * floor,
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
            if (f.hasHessian()) {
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
        return lasso.solve(at(lambda), from, Lasso.EXACT, true).point();
    }

    /** Exact solutions are too dear to search with. Rough ones find lambda, and the exact ones only adjust it. */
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
        // A support seldom has room to lower its residual, so new entries must enter until it is feasible.
        LambdaTrial found = new LambdaTrial(lambda, lasso.at(solve.solve(at(lambda), rough.point())));
        LambdaTrial feasible = near.untilFeasible(
                found, (lower, from) -> lasso.at(solve.solve(at(lower), from)), () -> requireFeasible(found));
        return search.isFeasible(feasible) ? near.run(feasible, this::withinSupport, () -> false) : feasible;
    }

    private Point roughly(double lambda, Point from) {
        FirstOrderMethod method = new FirstOrderMethod(f, at(lambda), monitor, this::proceed);
        return method.approach(method.follow(from, 1).x());
    }

    private boolean proceed(double objective, double residual, Supplier<double[]> x) {
        return monitor.step(objective, residual, x).isEmpty();
    }

    /** Takes the bound for the norm of noise. */
    private double firstLambda() {
        double noise = Math.max(search.bound(), 1e3 * EXACT * origin.residual())
                / Math.sqrt(f.response().count());
        return Math.min(origin.lambda() / 2, EntryLambda.forNoise(f, unit, noise));
    }

    private LambdaTrial amongSupports(Solver solve) {
        double lambda = firstLambda();
        double inside = 0;
        double outside = Double.POSITIVE_INFINITY;
        double stride = STRIDE;
        LambdaTrial best = origin;
        for (int bisections = 0; bisections <= BISECTIONS && lambda > search.leastLambda() && !monitor.isSpent(); ) {
            LambdaTrial found = new LambdaTrial(lambda, lasso.at(solve.solve(at(lambda), null)));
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

    /**
     * An entry without a penalty belongs to every support, even while a constraint holds it at zero. And near the
     * lambda at which a local minimum vanishes, one descent may not get past it.
     */
    private Point withinSupport(double lambda, Point from) {
        Regularizer penalty = at(lambda);
        FirstOrderTest test = new FirstOrderTest(f, penalty, tolerance);
        SupportMinimizer minimizer = new SupportMinimizer(evaluator, f, penalty, test, monitor, this::proceed);
        Point point = lasso.at(minimizer.minimize(from.x()));
        for (int round = 0; round < DESCENTS && !test.holds(point) && !monitor.isSpent(); round++) {
            double[] x = point.x();
            Optional<Move> release = Move.improving(f, penalty, point, 0).stream()
                    .filter(move -> penalty.weight(move.entry()) == 0 && x[move.entry()] == 0)
                    .findFirst();
            if (release.isEmpty() && !f.hasHessian()) {
                break;
            }
            point = lasso.at(
                    minimizer.minimize(release.map(move -> move.applyTo(f, x)).orElse(x)));
        }
        return point;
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
            Lasso.LassoResult end = lasso.solve(at(0).toL1(0, null), from.point(), Lasso.EXACT, false);
            leastSquares = new LambdaTrial(0, end.point());
            if (end.stop() == Stop.CONVERGED && !search.isFeasible(leastSquares)) {
                throw new InvalidInputException(
                        "no x has a residual within " + asked + "; the least possible is " + leastSquares.residual());
            }
        }
        return true;
    }
}
