package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.GradientSteps;
import dev.quasinorm.internal.gradient.TruncatedNewton;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Arrays;
import java.util.Optional;

/**
 * Minimises {@code f(x) + sum w_i |x_i|^alpha} for alpha above 1, from a warm start.
 *
 * <p>It takes {@link TruncatedNewton} steps, and gradient steps where those fail or f has no Hessian. It stops when no
 * entry alone would move by more than {@code accuracy sqrt(F / h_i)}, where h_i is the entry's curvature.
 */
final class WeightedPower {
    private static final int ROUNDS = 200;

    /** The gradient steps in a round. */
    private static final int STEPS = 500;

    private final Smooth f;
    private final Monitor monitor;
    private final HostEvaluator evaluator;
    private final int[] all;

    /** Prepares for any number of solves, for as long as the scope lives. */
    WeightedPower(Scope scope, Smooth f, Monitor monitor) {
        this.f = f;
        this.monitor = monitor;
        evaluator = new HostEvaluator(f, scope);
        all = Vectors.range(f.size());
    }

    /** Returns the minimiser, or with a notice the best point that the rounds allowed. */
    public Point solve(Regularizer penalty, double[] start, double accuracy) {
        Point point = evaluator.at(start);
        for (int round = 0; round < ROUNDS && monitor.halt().isEmpty(); round++) {
            double enough = accuracy * Math.sqrt(Math.abs(penalty.objective(point)))
                    + 10 * Rounding.OF_SUM * Math.sqrt(f.magnitude());
            double[] alone = minimizeEachEntry(penalty, point);
            double[] x = point.x();
            if (Arrays.stream(all).allMatch(j -> Math.abs(alone[j] - x[j]) * Math.sqrt(f.curvature(j)) <= enough)) {
                return point;
            }
            Optional<Point> next = f.hasExactHessianProduct()
                    ? new TruncatedNewton(f, evaluator, penalty, all, Integer.MAX_VALUE, monitor).step(point, alone)
                    : Optional.empty();
            point = next.orElseGet(() -> evaluator.at(
                    GradientSteps.take(f, penalty, all, x, 0, STEPS, monitor).x()));
        }
        if (monitor.halt().isEmpty()) {
            monitor.notice("an exact subproblem was solved less accurately than stated");
        }
        return point;
    }

    private double[] minimizeEachEntry(Regularizer penalty, Point point) {
        double[] alone = new double[all.length];
        for (int j : all) {
            double h = f.curvature(j);
            if (h > 0) {
                double t = penalty.shape().prox(penalty.weight(j) / h, point.x()[j] - point.gradient()[j] / h);
                alone[j] = penalty.bounds().project(j, t);
            } else {
                alone[j] = penalty.weight(j) == 0 ? point.x()[j] : 0;
            }
        }
        return alone;
    }
}
