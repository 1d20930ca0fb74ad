package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * A start for a full support, where the data fit exactly, no column can be added and single swaps do not help. It is
 * the paper's second type of method: under a large epsilon, each weighted l1 subproblem adds and drops many entries at
 * once.
 */
record ReweightedL1(Smooth f, Regularizer penalty, L1Solver l1, Monitor monitor) implements Initializer {
    private static final int STEPS = 12;

    /** The first epsilon, as a share of the largest entry, and its ratio from step to step. */
    private static final double WIDTH = 0.5;

    private static final double RATIO = 0.7;
    /** Returns the point after the last step, or after the first whose support is no longer full. */
    @Override
    public Optional<double[]> propose(Point best) {
        double largest = Arrays.stream(Vectors.support(best.x()))
                .filter(j -> penalty.weight(j) > 0)
                .mapToDouble(penalty.sizes(best.x()))
                .max()
                .orElse(1);
        Point point = best;
        int step = 0;
        while (step < STEPS
                && Density.of(f, point.x()) == Density.FULL
                && monitor.halt().isEmpty()) {
            double epsilon = WIDTH * largest * Math.pow(RATIO, step++);
            IntToDoubleFunction size = penalty.sizes(point.x());
            double[] weights = new double[f.size()];
            Arrays.setAll(weights, j -> penalty.slope(j, size.applyAsDouble(j) + epsilon));
            point = l1.solve(penalty.toL1(1, weights), point, Accuracy.APPROXIMATE)
                    .point();
        }
        return step == 0 ? Optional.empty() : Optional.of(point.x());
    }
}
