package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.gradient.FirstOrderMethod;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.multistart.search.SupportSearch;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.SolverChoice;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.newton.WorkingSetSolver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.EntryScores;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The method behind {@code auto}: a list of starts, each followed by a local minimum, and a search from the best.
 *
 * <ol>
 *   <li>The {@link L1Starts}, or the caller's own. Where nothing can be factored, the homotopy of the {@link
 *       FirstOrderMethod} takes their place.
 *   <li>The {@link RidgeStarts}, of which a denser support earns more, and {@link ReweightedL1} for a full one.
 *   <li>The {@link SupportSearch}, unless there are groups.
 * </ol>
 *
 * A support that is <em>isolated</em>, so that no neighbouring one comes near it, ends the list and the normal search.
 * The result is a local minimum that no single entry can improve. Everything after the first item is optional: if a
 * limit cuts it short, the result is the lowest point that converged.
 */
public final class DefaultMethod {
    /**
     * How many starts since the last improvement may end above the objective at which their list began. They are not
     * counted while the best support is full.
     */
    private static final int FRUITLESS_STARTS = 4;

    private final Smooth f;
    private final Regularizer penalty;
    private final OptimalityTest test;
    private final Monitor monitor;
    private final L1Solver l1;
    private final Supplier<Point> origin;
    private final WorkingSet set;
    private final WorkingSetSolver solver;
    private final Incumbent best;
    private final @Nullable SupportSearch search;

    /** Whether the best point's support is isolated, or null until that is asked, since it takes a Gram matrix. */
    private @Nullable Boolean isolated = false;

    /** The lowest point that has converged, and whether any optional work was left out. */
    private @Nullable Point converged;

    private boolean curtailed;

    /**
     * Prepares one solve.
     *
     * @param first a point whose penalised entries are zero
     * @param origin gives the best such point, if it is needed
     */
    public DefaultMethod(
            Scope scope,
            Smooth f,
            OptimalityTest test,
            Monitor monitor,
            L1Solver l1,
            Point first,
            Supplier<Point> origin) {
        this.f = f;
        this.test = test;
        this.monitor = monitor;
        this.l1 = l1;
        this.origin = origin;
        penalty = test.penalty();
        set = l1.set();
        best = new Incumbent(f, penalty, monitor, first);
        solver = new WorkingSetSolver(set, test, Accuracy.TIGHT, monitor, best);
        search = f instanceof LinearModel model && !penalty.isGrouped()
                ? new SupportSearch(scope, model, test, set, solver, monitor)
                : null;
    }

    /**
     * Runs the method.
     *
     * @param given the caller's start, or null for the l1 starts. Zero also leads to those, as it is where the l1 path
     *     begins
     * @param efforts the lengths of the searches to make in turn, as multiples of the normal one
     */
    public Outcome run(@Nullable Point given, int... efforts) {
        tryInTurn(firstStarts(given), Integer.MAX_VALUE, 0);
        monitor.beginIterating();
        Stop stop = finish();
        boolean optional = stop == Stop.CONVERGED;
        try {
            for (int effort : efforts) {
                stop = improve(effort).orElse(stop);
            }
        } catch (ProductBudget.Exhausted exhausted) {
            if (!optional) {
                throw exhausted;
            }
        }
        Optional<Stop> limit = optional && efforts.length == 0 ? Optional.empty() : best.limit();
        Outcome outcome;
        if (optional
                && converged != null
                && !limit.equals(Optional.of(Stop.INTERRUPTED))
                && (limit.isPresent() || curtailed)) {
            monitor.notice("a limit cut short the search for a lower minimum; the result is the lowest that converged");
            outcome = Outcome.at(converged, penalty, Stop.CONVERGED);
        } else {
            outcome = Outcome.at(best.point(), penalty, limit.orElse(stop));
        }
        monitor.report(outcome.objective(), outcome.residual(), outcome::x);
        return outcome;
    }

    /** Tries further starts and then the search. If the best point changed, returns how the descent from it ended. */
    private Optional<Stop> improve(int effort) {
        Point before = best.point();
        // The search gains more for each iteration than the starts do, so they leave it half of those that remain.
        int reserve = search != null && search.covers(before) ? (monitor.iterationsLeft() + 1) / 2 : 0;
        tryInTurn(furtherStarts(effort), effort * FRUITLESS_STARTS, reserve);
        if (search != null && best.limit().isEmpty() && (effort > 1 || !isIsolated()) && search.covers(best.point())) {
            search.run(best.point(), effort, point -> {
                boolean kept = best.offer(point);
                best.report();
                return kept;
            });
        }
        return best.point().equals(before) ? Optional.empty() : Optional.of(finish());
    }

    private List<Initializer> firstStarts(@Nullable Point given) {
        if (given == null || penalty.value(given.x()) == 0) {
            return f.hasColumns()
                    ? L1Starts.of(f, penalty, l1, origin.get())
                    : List.of(point -> {
                        monitor.beginIterating();
                        return homotopy(point, 1);
                    });
        }
        best.offer(given);
        return List.of(point -> Optional.of(given.x()));
    }

    private List<Initializer> furtherStarts(int effort) {
        List<Initializer> starts = new ArrayList<>();
        starts.add(point -> deservesHomotopy(point, effort)
                ? homotopy(origin.get(), f.hasColumns() ? effort : FRUITLESS_STARTS * effort)
                : Optional.empty());
        if (f instanceof LinearModel model) {
            starts.addAll(RidgeStarts.of(model, penalty, monitor, origin, effort));
        }
        starts.add(new ReweightedL1(f, penalty, l1, monitor));
        return starts;
    }

    private Optional<double[]> homotopy(Point from, int slowness) {
        Point end = solver.followHomotopy(from, slowness);
        best.offer(end);
        return Optional.of(end.x());
    }

    /** Where no search is possible, the homotopy is the way to a lower minimum. A second one goes more slowly. */
    private boolean deservesHomotopy(Point point, int effort) {
        return f.hasColumns()
                ? !SolverChoice.canFactor(f, penalty, point.x())
                : effort > 1 || Density.of(f, point.x()) != Density.SPARSE;
    }

    /**
     * Descends from each start, until the best support is isolated or so many starts in a row have been fruitless.
     *
     * @param reserve the iterations to leave for later work
     */
    private void tryInTurn(List<Initializer> starts, int mostFruitless, int reserve) {
        double first = best.objective();
        int fruitless = 0;
        for (int k = 0;
                k < starts.size() && fruitless < mostFruitless && best.limit().isEmpty() && !isIsolated();
                k++) {
            if (reserve > 0 && monitor.iterationsLeft() <= reserve) {
                curtailed = true;
                return;
            }
            double lowest = best.objective();
            Optional<double[]> start = starts.get(k).propose(best.point());
            if (k == starts.size() - 1) {
                monitor.beginIterating(); // Timings and progress count all that comes before as the start.
            }
            if (start.isEmpty()) {
                continue;
            }
            double margin = Tolerance.DEFAULT_RELATIVE * test.objectiveScale(best.point());
            double reached = descendFrom(SteepStart.shorten(f, start.get()));
            if (reached < lowest - margin) {
                isolated = null;
                fruitless = 0;
            } else if (reached <= lowest + margin) {
                fruitless += FRUITLESS_STARTS; // Two ways to one minimum are strong evidence for it.
            } else if (reached > first && Density.of(f, best.point().x()) != Density.FULL) {
                fruitless++;
            }
        }
    }

    /**
     * Descends from a start, and offers the end to the incumbent.
     *
     * <p>Huge entries on nearly equal columns can lower the objective, but rounding then defeats the optimality test.
     * Such an end does not displace a local minimum that passes it.
     *
     * @return the objective at the end, or infinity if that was withheld. If the limits allow no descent, it is that of
     *     the start
     */
    private double descendFrom(double[] start) {
        set.moveTo(penalty, start);
        Stop stop = Stop.ITERATION_LIMIT;
        if (best.proceed()) {
            best.follow(false);
            solver.minimizeWithinSupport(true);
            stop = solver.solve(MoveSearch.QUICK);
        }
        Point end = set.wholePoint();
        Point rival = best.point();
        boolean doubtful = stop != Stop.CONVERGED || (!test.canResolve(end) && test.canResolve(rival));
        if (doubtful && best.limit().isEmpty() && penalty.value(rival.x()) > 0 && test.holds(rival)) {
            return Double.POSITIVE_INFINITY;
        }
        // For a quadratic f, the quick search over single-entry moves is already exhaustive.
        converged = best.offer(end) && stop == Stop.CONVERGED && f.isQuadratic() ? end : converged;
        return penalty.objective(end);
    }

    /** Descends from the incumbent, updating it every round, until no single entry can improve it. */
    private Stop finish() {
        if (best.point().equals(converged) && f.hasColumns() && !penalty.isGrouped()) {
            return Stop.CONVERGED;
        }
        set.moveTo(penalty, best.point());
        best.follow(true);
        Stop stop = solver.solve(MoveSearch.EXHAUSTIVE);
        boolean kept = best.offer(set.wholePoint());
        Stop verdict = stop != Stop.CONVERGED || kept || test.holds(best.point()) ? stop : Stop.STALLED;
        converged = verdict == Stop.CONVERGED ? best.point() : converged;
        return verdict;
    }

    private boolean isIsolated() {
        if (isolated == null) {
            isolated = isIsolated(best.point());
        }
        return isolated;
    }

    /**
     * Tells whether no neighbouring support comes close. If the support search cannot tell, the support must be sparse
     * and no zero entry may enter even at half the lambda.
     */
    private boolean isIsolated(Point point) {
        if (search != null && search.covers(point)) {
            return penalty.value(point.x()) > 0 && search.isIsolated(point);
        }
        if (Density.of(f, point.x()) != Density.SPARSE) {
            return false;
        }
        double[] scores = new EntryScores(f, penalty.withLambda(penalty.lambda() / 2), 1)
                .ofZeros(new Slopes(null, point.gradient()));
        IntToDoubleFunction size = penalty.sizes(point.x());
        return IntStream.range(0, scores.length).noneMatch(j -> scores[j] > 1 && size.applyAsDouble(j) == 0);
    }
}
