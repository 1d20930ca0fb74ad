package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.penalty.DevicePenalty;
import dev.quasinorm.internal.penalty.Lp;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Surrogate;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The step of the paper's original methods: {@code x+ = argmin f(x) + (lambda p / alpha) sum c_i s_i |x_i|^alpha}.
 *
 * <p>The inner solver starts at the current point and only descends, so the paper's chain of inequalities holds even
 * where f is not convex and the subproblem's minimum is a local one.
 */
final class ExactStep implements Stepper {
    /** Stands in for an infinite weight, which holds an entry at zero. Sums of a few such weights are still finite. */
    private static final double HEAVIEST = 1e300;

    private final Regularizer penalty;
    private final double @Nullable [] smoothing;
    private final Monitor monitor;
    private final L1Solver l1;
    private final WeightedPower power;
    private final DevicePenalty kernels;
    private final DeviceVector x;
    private final DeviceVector gradient;
    private Point point;
    private Point kept;
    private @Nullable Surrogate surrogate;

    ExactStep(Scope scope, Smooth f, Regularizer penalty, double @Nullable [] smoothing, Point start, Monitor monitor) {
        this.penalty = penalty;
        this.smoothing = smoothing;
        this.monitor = monitor;
        l1 = new L1Solver(scope, f, monitor);
        power = new WeightedPower(scope, f, monitor);
        kernels = new DevicePenalty(scope, penalty, Vectors.range(f.size()), smoothing);
        x = scope.vector(f.size());
        gradient = scope.vector(f.size());
        point = start;
        kept = start;
    }

    @Override
    public Evaluation measure(Surrogate next) {
        surrogate = next;
        x.write(point.x());
        gradient.write(point.gradient());
        return new Evaluation(
                point.value(), kernels.stationarity(next, x, gradient).get());
    }

    @Override
    public boolean advance() {
        Surrogate rule = Objects.requireNonNull(surrogate, "measure before each step");
        double[] from = point.x();
        IntToDoubleFunction size = penalty.sizes(from);
        double[] weights = new double[from.length];
        for (int j = 0; j < weights.length; j++) {
            double s = rule.weight(size.applyAsDouble(j), smoothing == null ? 1 : smoothing[j]);
            weights[j] = penalty.weight(j) == 0 ? 0 : Math.min(HEAVIEST, penalty.slope(j, 1) * s / rule.alpha());
        }
        Regularizer weighted = penalty.reweighted(new Lp(rule.alpha()), 1, weights);
        if (rule.alpha() == 1) {
            L1Solver.L1Solution result = l1.solve(weighted, point, Accuracy.EXACT);
            if (result.stop() == Stop.STALLED) {
                monitor.notice("an exact subproblem was solved less accurately than stated");
            }
            point = result.point();
        } else {
            point = power.solve(weighted, from, Accuracy.EXACT.ofWeight());
        }
        return !Arrays.equals(from, point.x()) || rule.nextEpsilon() < rule.epsilon();
    }

    @Override
    public double[] point() {
        return point.x();
    }

    @Override
    public void keep() {
        kept = point;
    }

    @Override
    public double[] kept() {
        return kept.x();
    }
}
