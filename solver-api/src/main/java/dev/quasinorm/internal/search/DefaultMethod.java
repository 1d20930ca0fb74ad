package dev.quasinorm.internal.search;

import dev.quasinorm.internal.certify.SingleEntry;
import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.convex.RoughLasso;
import dev.quasinorm.internal.model.FirstOrderTest;
import dev.quasinorm.internal.model.LinearModel;
import dev.quasinorm.internal.model.Monitor;
import dev.quasinorm.internal.model.Move;
import dev.quasinorm.internal.model.Outcome;
import dev.quasinorm.internal.model.Point;
import dev.quasinorm.internal.model.Probe;
import dev.quasinorm.internal.model.Regularizer;
import dev.quasinorm.internal.model.Scope;
import dev.quasinorm.internal.model.Smooth;
import dev.quasinorm.internal.model.Vectors;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The method behind {@code auto}. From its start on, the objective never rises.
 *
 * <ol>
 *   <li>A rough l1 start, which ends early if a larger penalty already shows the support clearly. If not, the
 *       {@link SparsePath} adds others.
 *   <li>A local minimum on that support, by the {@link Refiner}.
 *   <li>The {@link SupportSearch}, after a {@link Relaxation} if the support is full.
 *   <li>Passes over all columns until no single entry can lower the objective: {@link Incumbent#finish}.
 * </ol>
 */
public final class DefaultMethod {
    /** The most matrix entries that a pass visits one by one, for a loss that is not quadratic. */
    private static final double SCAN_BUDGET = 2e7;

    private final Smooth f;
    private final Regularizer penalty;
    private final Monitor monitor;
    private final Lasso lasso;
    private final RoughLasso rough;
    private final Incumbent best;
    private final @Nullable SupportSearch search;

    /** Prepares one solve, from the best point whose penalised entries are zero. */
    public DefaultMethod(
            Scope scope,
            Smooth f,
            Regularizer penalty,
            FirstOrderTest test,
            Monitor monitor,
            Lasso lasso,
            Point origin) {
        this.f = f;
        this.penalty = penalty;
        this.monitor = monitor;
        this.lasso = lasso;
        rough = new RoughLasso(f, lasso, monitor);
        Refiner refiner = new Refiner(new Probe(f, scope), f, penalty, test, monitor);
        best = new Incumbent(f, penalty, test, monitor, lasso, refiner, origin);
        search = f instanceof LinearModel model
                ? new SupportSearch(scope, model, penalty, test, refiner, monitor)
                : null;
    }

    /**
     * Runs the method.
     *
     * @param given the caller's start, or null for the l1 start. Zero also leads to that, as it is where the l1 path
     *     begins
     * @param efforts the lengths of the searches to make in turn, as multiples of the normal one
     */
    public Outcome run(@Nullable Point given, int... efforts) {
        Optional<Point> start = given == null || penalty.value(given.x()) == 0 ? l1Start() : Optional.of(given);
        monitor.beginIterating();
        start.ifPresent(point -> {
            best.offer(point);
            if (best.proceed()) {
                best.refine(point.x());
            }
        });
        boolean stationary = finish();
        // A clear support ends the normal search before it begins. Only a longer one goes on regardless.
        for (int k = start.isEmpty() ? 1 : 0; k < efforts.length; k++) {
            Point before = best.point();
            search(efforts[k], k == 0);
            if (!best.point().equals(before) && best.proceed()) {
                best.refine(best.point().x());
                stationary = finish();
            }
        }
        Outcome outcome = best.outcome(stationary);
        monitor.report(outcome);
        return outcome;
    }

    private void search(int effort, boolean first) {
        Point before = best.point();
        if (first && f instanceof LinearModel model && Relaxation.suits(model, before) && best.proceed()) {
            best.refine(Relaxation.run(model, penalty, lasso, before, monitor).x());
        }
        if (search != null && search.covers(best.point()) && best.proceed()) {
            search.run(best.point(), effort, point -> best.offer(point) && best.proceed());
        }
    }

    private boolean finish() {
        return best.finish((point, margin) ->
                SingleEntry.search(f, penalty, point, margin, SCAN_BUDGET).move());
    }

    /** Returns the l1 start, or empty if the early one led to a local minimum with a clear support. */
    private Optional<Point> l1Start() {
        Point origin = best.point();
        StartingPenalties l1 = StartingPenalties.of(f, penalty, origin);
        Point point = origin;
        if (l1.early().lambda() > 2 * l1.late().lambda() && f instanceof LinearModel model) {
            double[] x = rough.glimpse(l1.early(), point);
            if (Vectors.support(x).length < 0.6 * model.rows()) { // A fuller support cannot turn out clear.
                best.refine(x);
                best.finish((from, margin) -> Optional.empty());
                if (isClear(best.point())) {
                    return Optional.empty();
                }
            }
            point = lasso.at(x);
        }
        Point start = rough.approach(l1.late(), point);
        if (f instanceof LinearModel model && f.hasHessian()) {
            SparsePath.follow(model, lasso, l1.late(), origin, best::refine);
        }
        return Optional.of(start);
    }

    /** Without a Gram matrix the columns' own norms must do, and then no slope may come near its threshold. */
    private boolean isClear(Point point) {
        if (search != null && search.covers(point)) {
            return penalty.value(point.x()) > 0 && search.isClear(point);
        }
        return Move.improving(f, penalty.withLambda(penalty.lambda() / 2), point, 0).stream()
                .allMatch(move -> point.x()[move.entry()] != 0);
    }
}
