package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.HostEvaluator;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.stopping.Monitor;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One Newton step on {@code f(x) + sum w_i |x_i|^p} over the nonzero entries, for any exponent, with the linear system
 * solved by conjugate gradients. An entry that would change sign at a kink or a constraint stops at zero.
 */
public final class TruncatedNewton {
    private static final double REDUCTION = 1e-3;
    private static final int ITERATIONS = 500;

    /** Exact arithmetic needs one. Far beyond that, rounding has taken over and a fresh start does better. */
    private static final int ITERATIONS_PER_ENTRY = 4;

    private static final int HALVINGS = 50;

    /** The halvings of a step that takes several entries to zero. */
    private static final int BOLD_HALVINGS = 8;

    /** Gives a loss with flat or straight parts some curvature there, so that the system is not singular. */
    private static final double DAMPING = 1e-6;

    /** A relative rise in the objective that is put down to rounding. */
    private static final double ROUNDING = 1e-14;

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
        double kink = firstKink(groups, from.x(), direction);
        double length = 1;
        for (int halvings = 0; halvings < HALVINGS && monitor.halt().isEmpty(); halvings++) {
            double[] x = Vectors.along(from.x(), length, direction);
            // On a singular support the direction is far too long, and what it can do is to take one entry to zero.
            length = length > kink && (halvings >= BOLD_HALVINGS || length / 2 < kink) ? kink : length / 2;
            for (int group = 0; group < groups.count(); group++) {
                if (groups.dot(group, x, from.x()) < 0 && keepsSign(columns[groups.first(group)])) {
                    Arrays.stream(groups.members(group)).forEach(k -> x[k] = 0);
                }
            }
            double value = evaluator.value(x);
            if (value + penalty.value(columns, x) <= objective + ROUNDING * Math.abs(objective)) {
                return Arrays.equals(x, from.x())
                        ? Optional.empty()
                        : Optional.of(new Point(x, value, evaluator.gradient()));
            }
        }
        return Optional.empty();
    }

    /** Returns a length just beyond that at which the first entry or group stops at zero. */
    private double firstKink(Partition groups, double[] x, double[] direction) {
        return IntStream.range(0, groups.count())
                .filter(group -> keepsSign(columns[groups.first(group)]))
                .mapToDouble(group -> -(1 + 1e-9) * groups.dot(group, x, x) / groups.dot(group, x, direction))
                .filter(length -> length > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private boolean keepsSign(int entry) {
        return penalty.isConstrained(entry) || (penalty.shape().isSingularAtZero() && penalty.weight(entry) > 0);
    }

    private double[] direction(Point from, PenaltyHessian own) {
        int n = columns.length;
        IntToDoubleFunction size = penalty.sizes(columns, from.x());
        double[] descent = new double[n];
        double[] inverseDiagonal = new double[n];
        for (int k = 0; k < n; k++) {
            double diagonal = f.curvature(penalty, columns[k]) + Math.max(own.across(k), own.along(k));
            if ((size.applyAsDouble(k) != 0 || !keepsSign(columns[k])) && diagonal > 0 && Double.isFinite(diagonal)) {
                descent[k] = -(from.gradient()[k] + own.slope(k));
                inverseDiagonal[k] = 1 / diagonal;
            }
        }
        // An entry bent further than this is on its way to zero.
        own.limit(k -> -0.5 * f.curvature(penalty, columns[k]));
        UnaryOperator<double[]> loss = evaluator.oracle().hessianProduct(DAMPING);
        return ConjugateGradient.solve(
                v -> own.multiply(v, loss.apply(v)),
                inverseDiagonal,
                descent,
                REDUCTION,
                k -> k < iterations && monitor.halt().isEmpty());
    }
}
