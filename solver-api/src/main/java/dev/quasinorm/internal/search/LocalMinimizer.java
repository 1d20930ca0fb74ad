package dev.quasinorm.internal.search;

import dev.quasinorm.internal.certify.Move;
import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.stopping.FirstOrderTest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Descends to a local minimum that no single entry can improve. It alternates between the
 * {@link SupportMinimizer} and a pass over all entries, or groups, with the exact proximal map.
 */
public final class LocalMinimizer {
    /** Passes in a row that may find no move and yet fail the stopping test. */
    private static final int PATIENCE = 3;

    /**
     * Passes in a row that may keep a support that can be factored. Newton's method needs few, or else never arrives.
     */
    private static final int REFINEMENTS = 20;

    /** The share of f at zero that rounding leaves of an exact fit. */
    private static final double EXACT_FIT = 1e-28;

    private final Smooth f;
    private final Regularizer penalty;
    private final FirstOrderTest test;
    private final Lasso lasso;
    private final SupportMinimizer withinSupport;
    private final Incumbent best;
    private Point current;
    private double objective;

    /** Looks for a single entry that gains more than a margin, where the bound on a loss's curvature shows none. */
    @FunctionalInterface
    public interface Scan {
        /** Returns such a move, if it finds one. */
        Optional<Move> find(Point point, double margin);
    }

    /** Prepares for any number of descents. */
    public LocalMinimizer(
            Smooth f,
            Regularizer penalty,
            FirstOrderTest test,
            Lasso lasso,
            SupportMinimizer withinSupport,
            Incumbent best) {
        this.f = f;
        this.penalty = penalty;
        this.test = test;
        this.lasso = lasso;
        this.withinSupport = withinSupport;
        this.best = best;
        current = best.point();
    }

    /**
     * Descends from any x, by the moves that the bound on the curvature shows, and offers the end to the incumbent.
     *
     * <p>Huge entries on nearly equal columns can lower the objective, but rounding then defeats the stopping test.
     * Such an end does not displace a local minimum that passes it.
     *
     * @return the objective at the end, or infinity if that was withheld
     */
    double descendFrom(double[] x) {
        moveTo(refined(x, true));
        offerIfHeard(current);
        boolean stationary = descend((point, margin) -> Optional.empty(), this::offerIfHeard);
        if (!stationary && !best.isStopped() && penalty.value(best.point().x()) > 0 && test.holds(best.point())) {
            return Double.POSITIVE_INFINITY;
        }
        best.offer(current);
        return objective;
    }

    /** The listener hears of each first-order step, so the incumbent keeps up with those. */
    private void offerIfHeard(Point point) {
        if (!canFactor(point.x())) {
            best.offer(point);
        }
    }

    /** Descends from the incumbent, which follows every step, and returns whether it then passes the stopping test. */
    public boolean finish(Scan scan) {
        moveTo(best.point());
        return descend(scan, best::offer);
    }

    private boolean descend(Scan scan, Consumer<Point> visit) {
        for (int idle = 0, refinements = 0; idle < PATIENCE && refinements < REFINEMENTS; ) {
            boolean stationary = test.holds(current);
            // Short of stationarity any gain counts: an unpenalised entry may have to leave its constraint.
            double margin = stationary ? leastGain() : 0;
            Optional<Point> moved = moveEntries(scan, margin, !stationary && !canFactor(current.x()));
            if (moved.isEmpty() && stationary) {
                return true;
            }
            if (!best.proceed()) {
                return false;
            }
            double before = objective;
            int[] support = Vectors.support(current.x());
            moved.ifPresent(this::moveTo);
            Point next = refined(current.x(), moved.isPresent());
            if (penalty.objective(next) <= best.ceiling(current, objective)) {
                moveTo(next);
            }
            visit.accept(current);
            idle = objective < before - 1e-12 * Math.abs(before) ? 0 : idle + 1;
            refinements = canFactor(current.x()) && Arrays.equals(support, Vectors.support(current.x()))
                    ? refinements + 1
                    : 0;
        }
        return test.holds(current);
    }

    private double leastGain() {
        return Math.max(test.leastGain(current), EXACT_FIT * f.magnitude());
    }

    private void moveTo(Point point) {
        current = point;
        objective = penalty.objective(point);
    }

    /** While the support still changes, first-order steps need not reach the minimiser within it. */
    private Point refined(double[] x, boolean changing) {
        return changing && !canFactor(x) ? withinSupport.firstOrder().approach(x) : lasso.at(withinSupport.minimize(x));
    }

    private boolean canFactor(double[] x) {
        return Lasso.canFactor(f, penalty, x);
    }

    /**
     * Makes as many of the improving moves at once as still gain more than the best of them alone.
     *
     * @param rough whether first-order steps are still under way. They do better than any move that keeps the support
     */
    private Optional<Point> moveEntries(Scan scan, double margin, boolean rough) {
        List<Move> all = Move.improving(f, penalty, current, margin);
        List<Move> moves = rough ? all.stream().filter(this::changesSupport).toList() : all;
        for (int count = moves.size(); count > 1; count /= 4) {
            double[] x = current.x().clone();
            moves.subList(0, count).forEach(move -> move.apply(f, x));
            Optional<Point> together = gaining(x, moves.get(0).gain());
            if (together.isPresent()) {
                return together;
            }
        }
        Optional<Move> single = rough || (f.isQuadratic() && f.hasHessian() && !penalty.isGrouped())
                ? moves.stream().findFirst()
                : scan.find(current, margin);
        return single.flatMap(move -> gaining(move.applyTo(f, current.x()), margin / 2));
    }

    private boolean changesSupport(Move move) {
        return (move.value() == 0) != (Vectors.norm(Vectors.pick(current.x(), move.entries())) == 0);
    }

    private Optional<Point> gaining(double[] x, double least) {
        return lasso.atIfBelow(x, objective - least - penalty.value(x));
    }
}
