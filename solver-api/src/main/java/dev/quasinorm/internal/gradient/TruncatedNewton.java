package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.ConjugateGradient;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.penalty.ProjectedSearch;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One Newton step on {@code f(x) + sum w_i |x_i|^p} over the nonzero entries, for any exponent, with the linear system
 * solved by conjugate gradients. An entry that would change sign at a kink or a constraint stops at zero.
 */
public final class TruncatedNewton {
    private static final double REDUCTION = 1e-3;
    private static final int ITERATIONS = 500;

    /** The cap on conjugate gradient iterations per unknown. Exact arithmetic would need only one. */
    private static final int ITERATIONS_PER_ENTRY = 4;

    private static final int HALVINGS = 50;

    /**
     * Gives a loss with flat or straight parts some curvature there, so that the system is not singular. It falls with
     * f, as the curvature does when classes come apart.
     */
    private static final double DAMPING = 1e-6;

    private final Smooth f;
    private final HostEvaluator evaluator;
    private final Regularizer penalty;
    private final int[] columns;
    private final int iterations;
    private final Monitor monitor;

    /**
     * Works through an evaluator that is restricted to the given columns, or to none if they are all.
     *
     * @param iterations the most that conjugate gradients may take, beside their own limits
     */
    public TruncatedNewton(
            Smooth f, HostEvaluator evaluator, Regularizer penalty, int[] columns, int iterations, Monitor monitor) {
        this.iterations = Math.min(Math.min(ITERATIONS, ITERATIONS_PER_ENTRY * columns.length), iterations);
        this.monitor = monitor;
        this.f = f;
        this.evaluator = evaluator;
        this.penalty = penalty;
        this.columns = columns;
    }

    /**
     * Steps from the point that the evaluator was last moved to. Returns empty if no step lowers the objective.
     *
     * @param fromZero for each entry that is zero, the value to head for, or null to leave those entries
     */
    public Optional<Point> step(Point from, double @Nullable [] fromZero) {
        PenaltyHessian own = new PenaltyHessian(penalty, columns, from.x());
        Partition groups = own.groups();
        double[] direction = direction(from, own);
        for (int k = 0; k < columns.length && fromZero != null; k++) {
            direction[k] = from.x()[k] == 0 ? fromZero[k] : direction[k];
        }
        double objective = from.value() + penalty.value(columns, from.x());
        double highest = objective + Rounding.OF_VALUE * Math.abs(objective);
        return new ProjectedSearch(penalty, columns, groups, from.x(), direction)
                .backtrack(1, 0.5, HALVINGS, (length, x) -> {
                    if (Arrays.equals(x, from.x()) || monitor.halt().isPresent()) {
                        return Optional.of(from);
                    }
                    double value = evaluator.value(x);
                    return value + penalty.value(columns, x) <= highest
                            ? Optional.of(new Point(x, value, evaluator.gradient()))
                            : Optional.empty();
                })
                .filter(end -> !end.equals(from));
    }

    private double[] direction(Point from, PenaltyHessian own) {
        int n = columns.length;
        IntToDoubleFunction size = penalty.sizes(columns, from.x());
        IntToDoubleFunction curvature = f.curvatures(penalty);
        double[] descent = new double[n];
        double[] inverseDiagonal = new double[n];
        for (int k = 0; k < n; k++) {
            double diagonal = f.curvature(columns[k]) + Math.max(own.tangential(k), own.radial(k));
            if ((size.applyAsDouble(k) != 0 || !penalty.hasKink(columns[k]))
                    && diagonal > 0
                    && Double.isFinite(diagonal)) {
                descent[k] = -(from.gradient()[k] + own.slope(k));
                inverseDiagonal[k] = 1 / diagonal;
            }
        }
        // Clamp the penalty's negative curvature at half of f's. An entry beyond that is heading for zero.
        own.limit(k -> -0.5 * curvature.applyAsDouble(columns[k]));
        double remaining = f.magnitude() > 0 ? Math.min(1, Math.abs(from.value()) / f.magnitude()) : 1;
        UnaryOperator<double[]> loss = evaluator.oracle().hessianProduct(DAMPING * remaining);
        return ConjugateGradient.solve(
                v -> own.multiply(v, loss.apply(v)),
                inverseDiagonal,
                descent,
                REDUCTION,
                k -> k < iterations && monitor.halt().isEmpty());
    }
}
