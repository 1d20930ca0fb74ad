package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.newton.IterationListener;
import dev.quasinorm.internal.newton.SolverChoice;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * The lowest point of a solve so far. It is what the caller's listener hears of, and what a limit leaves as the result.
 */
final class Incumbent implements IterationListener {
    private final Smooth f;
    private final Regularizer penalty;
    private final Monitor monitor;
    private Point best;
    private double objective;
    private OptionalDouble residual = OptionalDouble.empty();
    private Optional<Stop> stop = Optional.empty();
    private boolean following;

    /** Starts from a point with its whole gradient. */
    Incumbent(Smooth f, Regularizer penalty, Monitor monitor, Point first) {
        this.f = f;
        this.penalty = penalty;
        this.monitor = monitor;
        best = first;
        objective = penalty.objective(first);
    }

    Point point() {
        return best;
    }

    double objective() {
        return objective;
    }

    /** Keeps a point unless it is higher than the best by more than rounding, and tells whether it did. */
    boolean offer(Point point) {
        if (point.equals(best)) {
            return true;
        }
        double offered = penalty.objective(point);
        boolean kept = offered <= objective
                || offered <= objective + Rounding.at(f, best.x(), best.value()).ofObjective(objective);
        if (kept) {
            best = point;
            objective = offered;
            residual = OptionalDouble.empty();
        }
        return kept;
    }

    /** Sets whether the point of every round is offered. Otherwise only those of first-order rounds are. */
    void follow(boolean everyRound) {
        following = everyRound;
    }

    /** Offers the round's point if asked to, or if first-order steps follow, since each of those is reported. */
    @Override
    public Optional<Stop> beginRound(WorkingSet set, Regularizer own) {
        if (following || !SolverChoice.canFactor(f, penalty, set.entries().length)) {
            offer(set.wholePoint());
        }
        proceed();
        return stop;
    }

    /** Tells whether the limits allow more work. After the start, that is an iteration, which the listener hears. */
    boolean proceed() {
        stop = stop.or(() -> monitor.isStarting() ? monitor.halt() : monitor.iterate(objective, residual(), best::x));
        return stop.isEmpty();
    }

    /** Tells whether a first-order step may follow, and reports the lower of the given point and the best. */
    @Override
    public boolean proceed(double reached, double reachedResidual, Supplier<double[]> x) {
        stop = stop.or(() -> reached < objective
                ? monitor.step(reached, reachedResidual, x)
                : monitor.step(objective, residual(), best::x));
        return stop.isEmpty();
    }

    /** Tells the listener of the best point, and counts no iteration. */
    void report() {
        monitor.report(objective, residual(), best::x);
    }

    private double residual() {
        residual = residual.isPresent() ? residual : OptionalDouble.of(penalty.residual(best));
        return residual.getAsDouble();
    }

    /** Returns the limit that has ended the solve, if one has. */
    Optional<Stop> limit() {
        return stop.or(monitor::halt);
    }
}
