package dev.quasinorm.internal.search;

import dev.quasinorm.internal.accelerated.FirstOrderMethod;
import dev.quasinorm.internal.certify.Move;
import dev.quasinorm.internal.certify.SingleEntry;
import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.HostEvaluator;
import dev.quasinorm.internal.smooth.LinearModel;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.start.Density;
import dev.quasinorm.internal.start.Initializer;
import dev.quasinorm.internal.start.L1Starts;
import dev.quasinorm.internal.start.ReweightedL1;
import dev.quasinorm.internal.start.RidgeStarts;
import dev.quasinorm.internal.start.SteepStart;
import dev.quasinorm.internal.stopping.FirstOrderTest;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.Outcome;
import dev.quasinorm.internal.stopping.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The method behind {@code auto}: a list of starts, each followed by a local minimum, and a search from the best.
 *
 * <ol>
 *   <li>The {@link L1Starts}, or the caller's own. Where nothing can be factored, the homotopy of the {@link
 *   FirstOrderMethod} takes their place.
 *   <li>The {@link RidgeStarts}, of which a denser support earns more, and {@link ReweightedL1} for a full one.
 *   <li>The {@link SupportSearch}, unless there are groups.
 * </ol>
 *
 * A support that stands clear of all its neighbours ends the list, and the normal search with it. The result is a local
 * minimum that no single entry can improve.
 */
public final class DefaultMethod {
    /** The most matrix entries that a pass visits one by one, for a loss that is not quadratic. */
    private static final double SCAN_BUDGET = 2e7;

    /** How many starts since the last gain may end above where their list began, unless the support is full. */
    private static final int PATIENCE = 4;

    private final Smooth f;
    private final Regularizer penalty;
    private final FirstOrderTest test;
    private final Monitor monitor;
    private final Lasso lasso;
    private final Supplier<Point> origin;
    private final FirstOrderMethod firstOrder;
    private final Incumbent best;
    private final LocalMinimizer local;
    private final @Nullable SupportSearch search;

    /** Whether the best point's support is clear, or null until that is asked, since it takes a Gram matrix. */
    private @Nullable Boolean clear = false;

    /**
     * Prepares one solve.
     *
     * @param first a point whose penalised entries are zero
     * @param origin gives the best such point, if it is needed
     */
    public DefaultMethod(
            Scope scope,
            Smooth f,
            Regularizer penalty,
            FirstOrderTest test,
            Monitor monitor,
            Lasso lasso,
            Point first,
            Supplier<Point> origin) {
        this.f = f;
        this.penalty = penalty;
        this.test = test;
        this.monitor = monitor;
        this.lasso = lasso;
        this.origin = origin;
        best = new Incumbent(f, penalty, monitor, first);
        SupportMinimizer withinSupport =
                new SupportMinimizer(new HostEvaluator(f, scope), f, penalty, test, monitor, best::proceed);
        firstOrder = withinSupport.firstOrder();
        local = new LocalMinimizer(f, penalty, test, lasso, withinSupport, best);
        search = f instanceof LinearModel model && !penalty.isGrouped()
                ? new SupportSearch(scope, model, penalty, test, withinSupport, monitor)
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
        tryInTurn(firstStarts(given), Integer.MAX_VALUE);
        monitor.beginIterating();
        boolean stationary = finish();
        for (int effort : efforts) {
            Point before = best.point();
            tryInTurn(furtherStarts(effort), effort * PATIENCE);
            if (effort > 1 || !isClear()) {
                search(effort);
            }
            stationary = best.point().equals(before) ? stationary : finish();
        }
        Outcome outcome = best.outcome(stationary);
        monitor.report(outcome);
        return outcome;
    }

    private List<Initializer> firstStarts(@Nullable Point given) {
        if (given == null || penalty.value(given.x()) == 0) {
            return f.hasHessian()
                    ? L1Starts.of(f, penalty, lasso, monitor, origin.get())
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
                ? homotopy(origin.get(), f.hasHessian() ? effort : PATIENCE * effort)
                : Optional.empty());
        if (f instanceof LinearModel model) {
            starts.addAll(RidgeStarts.of(model, penalty, monitor, origin, effort));
        }
        starts.add(new ReweightedL1(f, penalty, lasso, monitor));
        return starts;
    }

    private Optional<double[]> homotopy(Point from, int patience) {
        Point end = firstOrder.follow(from, patience);
        best.offer(end);
        return Optional.of(end.x());
    }

    /** Where no search is possible, the homotopy is the way to a lower minimum. A second one goes more slowly. */
    private boolean deservesHomotopy(Point point, int effort) {
        return f.hasHessian()
                ? !Lasso.canFactor(f, penalty, point.x())
                : effort > 1 || Density.of(f, point.x()) != Density.SPARSE;
    }

    /** Descends from each start, until the best support is clear or the starts stop paying. */
    private void tryInTurn(List<Initializer> starts, int patience) {
        double first = best.objective();
        int idle = 0;
        for (int k = 0; k < starts.size() && idle < patience && !best.isStopped() && !isClear(); k++) {
            double lowest = best.objective();
            Optional<double[]> start = starts.get(k).propose(best.point());
            if (k == starts.size() - 1) {
                monitor.beginIterating(); // Timings and progress count all that comes before as the start.
            }
            if (start.isEmpty()) {
                continue;
            }

            double margin = Tolerance.DEFAULT_RELATIVE * test.height(best.point());
            double reached = descendFrom(SteepStart.shorten(f, start.get()));
            if (reached < lowest - margin) {
                clear = null;
                idle = 0;
            } else if (reached <= lowest + margin) {
                idle += PATIENCE; // Two ways to one minimum are strong evidence for it.
            } else if (reached > first && Density.of(f, best.point().x()) != Density.FULL) {
                idle++;
            }
        }
    }

    /** Returns the objective of the local minimum, or of the start itself if the limits allow no descent. */
    private double descendFrom(double[] start) {
        if (best.proceed()) {
            return local.descendFrom(start);
        }
        Point point = lasso.at(start);
        best.offer(point);
        return penalty.objective(point);
    }

    private void search(int effort) {
        Point before = best.point();
        if (search != null && search.covers(before) && best.proceed()) {
            search.run(before, effort, point -> best.offer(point) && best.proceed());
        }
        if (!best.point().equals(before)) {
            descendFrom(best.point().x());
        }
    }

    private boolean finish() {
        return local.finish((point, margin) ->
                SingleEntry.search(f, penalty, point, margin, SCAN_BUDGET).move());
    }

    private boolean isClear() {
        if (clear == null) {
            clear = isClear(best.point());
        }
        return clear;
    }

    /** Without a Gram matrix the columns' own norms must do, and then no slope may come near its threshold. */
    private boolean isClear(Point point) {
        if (search != null && search.covers(point)) {
            return penalty.value(point.x()) > 0 && search.isClear(point);
        }
        return Density.of(f, point.x()) == Density.SPARSE
                && Move.improving(f, penalty.withLambda(penalty.lambda() / 2), point, 0).stream()
                        .allMatch(move -> Vectors.norm(Vectors.pick(point.x(), move.entries())) != 0);
    }
}
