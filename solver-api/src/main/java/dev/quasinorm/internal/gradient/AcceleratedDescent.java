package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.loss.Oracle;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.DevicePenalty;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.AcceleratedStep.Gradient;
import dev.quasinorm.spi.AcceleratedStep.Totals;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Surrogate;
import java.util.Optional;

/**
 * Reweight-and-shrink steps with Nesterov's momentum, each for two products. Only scalars leave the backend.
 *
 * <p>Each step lowers f plus the weighted l1 norm that majorises the surrogate at x, and so lowers the surrogate
 * objective. A failed trial is repeated: shorter if f curves more than was assumed, and otherwise without momentum.
 */
final class AcceleratedDescent {
    /** A relative change in f that its rounding errors could hide. */
    private static final double LEAST_RESOLVED_DECREASE = 1e-10;

    /** Failed trials in a row that end the descent. All but one shorten the step. */
    private static final int TRIALS = 40;

    private final Backend backend;
    private final Oracle oracle;
    private final Monitor monitor;
    private final Regularizer penalty;
    private final DevicePenalty kernels;
    private final Backend.Entries entries;
    private final DeviceVector diagonal;
    private final StepLength length;

    private Gradient current;
    private Gradient previous;
    private DeviceVector next;
    private double loss;
    private double secant;

    /** Nesterov's sequence, which is one after a restart. */
    private double t = 1;

    /**
     * What a step did.
     *
     * @param gain how far the surrogate objective fell at least
     * @param violation the root mean square of the gradient mapping over the support, in units of the weights at zero
     * @param density the share of the entries or groups that are not zero
     * @param changes how many entries or groups entered or left the support
     */
    record Advance(double gain, double violation, double density, int changes) {}

    /** Prepares a descent that lives as long as the scope. The entries of the scales must cover the support of x. */
    AcceleratedDescent(
            Scope scope,
            Smooth f,
            Regularizer penalty,
            Scales scales,
            StepLength length,
            Monitor monitor,
            double[] start) {
        backend = scope.backend();
        this.monitor = monitor;
        this.penalty = penalty;
        this.length = length;
        int[] columns = scales.columns();
        oracle = f.oracle(scope);
        if (columns.length < f.size()) {
            oracle.restrict(columns);
        }
        kernels = new DevicePenalty(scope, penalty, columns, null);
        entries = new Backend.Entries(
                scope.optionalVector(scales.factors()), scope.optionalVector(scales.units()), kernels.floors());
        diagonal = scope.vector(scales.curvatures());
        current = new Gradient(scope.vector(columns.length), scope.vector(columns.length));
        previous = new Gradient(scope.vector(columns.length), scope.vector(columns.length));
        next = scope.vector(columns.length);
        moveTo(Vectors.pick(start, columns));
    }

    /** Begins again at a point, without momentum. */
    void moveTo(double[] x) {
        current.at().write(x);
        loss = oracle.evaluate(current.at()).get().value();
        oracle.accept();
        oracle.gradient(current.slopes());
        t = 1;
    }

    /** Returns the current point and its gradient. */
    Gradient current() {
        return current;
    }

    int steps() {
        return length.steps();
    }

    double loss() {
        return loss;
    }

    /** Returns the objective's terms and the residuals at the current point, for the unsmoothed penalty. */
    Evaluation measure() {
        return new Evaluation(
                loss,
                kernels.stationarity(penalty.unsmoothed(), current.at(), current.slopes())
                        .get());
    }

    /** Takes one step. Returns empty, staying in place, if none descends or a limit forbids it. */
    Optional<Advance> advance(Surrogate surrogate) {
        for (int trial = 0; trial < TRIALS && monitor.halt().isEmpty(); trial++) {
            double following = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
            double momentum = (t - 1) / following;
            AcceleratedStep operands = new AcceleratedStep(
                    surrogate, entries, kernels.groups(), current, previous, momentum, length.metric(diagonal), next);
            Pending<Totals> pending = backend.accelerate(operands);
            Backend.Fit fit = oracle.evaluate(next).get();
            Totals step = pending.get();
            // Expands (next - y)' H (next - y), where next - y = s+ - momentum s for this step s+ and the last, s.
            double fromY = fit.secant() - 2 * momentum * step.cross() + momentum * momentum * secant;
            double curvature = length.met(fromY, step.squaredLength(), momentum * momentum * secant);
            double gain = -(change(fit, step) + step.penaltyChange());
            if (Math.abs(gain) <= LEAST_RESOLVED_DECREASE * Math.abs(loss)) {
                length.separate();
            }
            if (gain >= 0) {
                accept(fit);
                t = following;
                length.accept(curvature);
                double violation = Math.sqrt(step.squaredViolation() / Math.max(1, step.nonzeros()));
                return Optional.of(
                        new Advance(gain, violation, step.nonzeros() / (double) operands.count(), step.changes()));
            }
            if (momentum == 0 || length.isTooLong(curvature)) {
                length.shorten(curvature);
            } else {
                t = 1;
            }
        }
        return Optional.empty();
    }

    /** Returns the change in f. Where rounding would hide it, the trapezoid rule on the gradients gives it. */
    private double change(Backend.Fit fit, Totals step) {
        double change = fit.value() - loss;
        return Math.abs(change + step.penaltyChange()) <= LEAST_RESOLVED_DECREASE * Math.abs(loss)
                ? step.slope() + fit.secant() / 2
                : change;
    }

    private void accept(Backend.Fit fit) {
        Gradient spare = previous;
        previous = current;
        current = new Gradient(next, spare.slopes());
        next = spare.at();
        loss = fit.value();
        secant = fit.secant();
        oracle.accept();
        oracle.gradient(current.slopes());
    }
}
