package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Passes the rounds and steps of a solver on to a monitor.
 *
 * @param counted whether they are the solve's own iterations. Otherwise only those of the start are reported
 */
record MonitorListener(Monitor monitor, boolean counted) implements IterationListener {
    @Override
    public Optional<Stop> beginRound(WorkingSet set, Regularizer penalty) {
        if (!counted && !monitor.isStarting()) {
            return monitor.halt();
        }
        if (!monitor.hasListener()) {
            return monitor.iterate(0, 0, null);
        }
        int[] entries = set.entries();
        Point point = set.point();
        return monitor.iterate(
                point.value() + penalty.value(entries, point.x()),
                penalty.residual(entries, point.x(), point.gradient()),
                () -> Vectors.spread(point.x(), entries, set.loss().scale().size()));
    }

    @Override
    public boolean proceed(double objective, double residual, Supplier<double[]> x) {
        return (counted ? monitor.step(objective, residual, x) : monitor.innerStep(objective, residual, x)).isEmpty();
    }
}
