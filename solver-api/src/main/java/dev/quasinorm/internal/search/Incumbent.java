package dev.quasinorm.internal.search;

import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.model.FirstOrderTest;
import dev.quasinorm.internal.model.Monitor;
import dev.quasinorm.internal.model.Move;
import dev.quasinorm.internal.model.Outcome;
import dev.quasinorm.internal.model.Point;
import dev.quasinorm.internal.model.Regularizer;
import dev.quasinorm.internal.model.Smooth;
import dev.quasinorm.internal.model.Stop;
import dev.quasinorm.internal.model.Tolerance;
import java.util.List;
import java.util.Optional;

/**
 * The lowest point of a solve so far, and the last stage of the default method, which proves what is promised of it.
 */
public final class Incumbent {
    /** Passes in a row that may find no move and yet fail the stopping test. */
    private static final int PATIENCE = 3;

    /** A relative rise in the objective that is put down to rounding. */
    private static final double BLUR = 1e-14;

    private final Smooth f;
    private final Regularizer penalty;
    private final FirstOrderTest test;
    private final Monitor monitor;
    private final Lasso lasso;
    private final Refiner refiner;
    private Point best;
    private double objective;
    private Optional<Stop> stop = Optional.empty();

    /** Looks for a single entry that gains more than a margin, where the bound on a loss's curvature shows none. */
    @FunctionalInterface
    public interface Scan {
        /** Returns such a move, if it finds one. */
        Optional<Move> find(Point point, double margin);
    }

    /** Starts from a point with its whole gradient. */
    public Incumbent(
            Smooth f,
            Regularizer penalty,
            FirstOrderTest test,
            Monitor monitor,
            Lasso lasso,
            Refiner refiner,
            Point first) {
        this.f = f;
        this.penalty = penalty;
        this.test = test;
        this.monitor = monitor;
        this.lasso = lasso;
        this.refiner = refiner;
        best = first;
        objective = penalty.objective(first);
    }

    /** Returns the lowest point. */
    public Point point() {
        return best;
    }

    /** Keeps a point unless it is higher than the best by more than rounding, and tells which. */
    boolean offer(Point point) {
        double offered = penalty.objective(point);
        boolean kept =
                offered <= objective + BLUR * (Math.abs(objective) + Math.sqrt(Math.abs(best.value()) * f.magnitude()));
        if (kept) {
            best = point;
            objective = offered;
        }
        return kept;
    }

    /** Offers the local minimiser within a point's support. */
    void refine(double[] x) {
        offer(lasso.at(refiner.refine(Candidate.of(x, penalty), this::proceed).spread(f.size())));
    }

    /** Reports the best point and counts an iteration. Tells whether the limits allow it. */
    boolean proceed() {
        stop = stop.or(() -> monitor.iterate(objective, penalty.residual(best)));
        return stop.isEmpty();
    }

    /**
     * Passes over all entries with the exact scalar proximal map, and refines after each pass, until no single entry
     * can lower the objective. Returns whether the point then passes the stopping test.
     */
    public boolean finish(Scan scan) {
        for (int idle = 0; idle < PATIENCE; ) {
            boolean stationary = test.holds(best);
            // Short of stationarity any gain counts: an unpenalised entry may have to leave its constraint.
            double margin =
                    stationary ? Math.min(test.bound(best), Tolerance.DEFAULT_RELATIVE * test.height(best)) / 4 : 0;
            Optional<Point> moved = moveEntries(scan, margin);
            if (moved.isEmpty() && stationary) {
                return true;
            }
            if (!proceed()) {
                return false;
            }
            double before = objective;
            moved.ifPresent(this::offer);
            refine(best.x());
            idle = objective < before - 1e-12 * Math.abs(before) ? 0 : idle + 1;
        }
        return test.holds(best);
    }

    /** Makes as many of the improving moves at once as still gain more than the best of them alone. */
    private Optional<Point> moveEntries(Scan scan, double margin) {
        List<Move> moves = Move.improving(f, penalty, best, margin);
        for (int count = moves.size(); count > 1; count /= 4) {
            double[] x = best.x().clone();
            moves.subList(0, count).forEach(move -> move.apply(f, x));
            Optional<Point> together = gaining(x, moves.get(0).gain());
            if (together.isPresent()) {
                return together;
            }
        }
        Optional<Move> single =
                f.isQuadratic() && f.hasHessian() ? moves.stream().findFirst() : scan.find(best, margin);
        return single.flatMap(move -> gaining(move.applyTo(f, best.x()), margin / 2));
    }

    private Optional<Point> gaining(double[] x, double least) {
        return lasso.atIfBelow(x, objective - least - penalty.value(x));
    }

    /** Returns the result, given the verdict of the last {@link #finish}. */
    public Outcome outcome(boolean stationary) {
        return Outcome.at(best, penalty, stop.or(monitor::halt).orElse(stationary ? Stop.CONVERGED : Stop.STALLED));
    }
}
