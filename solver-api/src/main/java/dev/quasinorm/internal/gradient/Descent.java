package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.loss.Oracle;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.DevicePenalty;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Fit;
import dev.quasinorm.spi.Backend.Stationarity;
import dev.quasinorm.spi.Backend.Step;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Surrogate;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Step 1 of the paper's variants: solve the linearised subproblem in closed form, and raise its curvature L until the
 * surrogate objective falls by {@code c/2 |x+ - x|^2}.
 *
 * <p>Vectors stay on the backend, and each trial waits for it once. The first trial is queued together with the
 * measurement of the current point, so that they share that wait.
 */
public final class Descent implements Stepper {
    /** A relative change in the objective that its rounding errors could hide. */
    private static final double LEAST_RESOLVED_DECREASE = 1e-10;

    /**
     * Zeros are dropped once the support is below this share of the columns, so the copying costs sum geometrically.
     */
    private static final double REGATHER = 0.85;

    private final Backend backend;
    private final Smooth f;
    private final Regularizer penalty;
    private final Oracle oracle;
    private final LineSearch search;
    private final DevicePenalty kernels;
    private final boolean dropsZeros;
    private final DeviceVector gradient;
    private final DeviceVector kept;

    private int[] columns;
    private int[] keptColumns;
    private DeviceVector x;
    private DeviceVector next;
    private double loss;
    private double firstCurvature;
    private double gradientMapping = Double.POSITIVE_INFINITY;
    private @Nullable Proposal proposal;

    /**
     * Where a descent begins, and which entries it may change.
     *
     * @param x all n entries of the first point
     * @param columns the entries that may be nonzero
     * @param dropsZeros whether a penalised entry that reaches zero is known to stay there
     * @param smoothing each entry's multiplier of epsilon, or null for ones
     */
    public record Origin(double[] x, int[] columns, boolean dropsZeros, double @Nullable [] smoothing) {}

    private record Trial(double curvature, Pending<Step> step, Pending<Fit> fit) {}

    private record Proposal(Surrogate surrogate, double objective, Trial first) {}

    /** Prepares a descent that lives as long as the scope. */
    public Descent(Scope scope, Smooth f, Regularizer penalty, LineSearch search, Origin origin) {
        this.backend = scope.backend();
        this.f = f;
        this.penalty = penalty;
        this.search = search;
        dropsZeros = origin.dropsZeros();
        columns = origin.columns();
        keptColumns = columns;
        oracle = f.oracle(scope);
        if (columns.length < f.size()) {
            oracle.restrict(columns);
        }
        kernels = new DevicePenalty(scope, penalty, columns, origin.smoothing());
        x = scope.vector(Vectors.pick(origin.x(), columns));
        next = scope.vector(columns.length);
        gradient = scope.vector(columns.length);
        kept = scope.vector(columns.length);
        firstCurvature = search.initial();
        loss = oracle.evaluate(x).get().value();
        oracle.accept();
        oracle.gradient(gradient);
    }

    @Override
    public Evaluation measure(Surrogate surrogate) {
        Pending<Stationarity> stationarity = kernels.stationarity(surrogate, x, gradient);
        Trial first = trial(surrogate, firstCurvature);
        Evaluation measure = new Evaluation(loss, stationarity.get());
        proposal = new Proposal(surrogate, measure.surrogateObjective(), first);
        return measure;
    }

    @Override
    public boolean advance() {
        Proposal current = Objects.requireNonNull(proposal, "measure before each step");
        proposal = null;
        Trial trial = current.first();
        while (!descends(current.objective(), trial)) {
            // In exact arithmetic every curvature from (L_f + c) / 2 up passes: the paper's bound on inner iterations.
            if (!(trial.curvature() < (f.lipschitz() + search.decrease()) / 2)) {
                return false;
            }
            trial = trial(current.surrogate(), search.growth() * trial.curvature());
        }
        Step step = trial.step().get();
        gradientMapping = trial.curvature() * Math.sqrt(step.squaredLength());
        if (step.squaredLength() == 0) {
            return current.surrogate().nextEpsilon() < current.surrogate().epsilon();
        }
        accept(step, trial.fit().get());
        return true;
    }

    /** The paper's step 1a: queues the proximal step for a curvature L, and the evaluation of f at its result. */
    private Trial trial(Surrogate surrogate, double curvature) {
        Pending<Step> step = kernels.shrink(surrogate, x, gradient, curvature, next);
        return new Trial(curvature, step, oracle.evaluate(next));
    }

    /**
     * Step 1b. Near convergence the two objectives agree to rounding, and their difference says nothing. The paper's
     * proof bounds it from below by {@code L |dx|^2 - (f(x+) - f(x) - g' dx)}, and the bracket is {@code dx' dg / 2}:
     * exactly for a quadratic, and to third order otherwise. That form has no cancellation, so it decides there.
     */
    private boolean descends(double objective, Trial trial) {
        Step step = trial.step().get();
        Fit fit = trial.fit().get();
        double demanded = 0.5 * search.decrease() * step.squaredLength();
        double decrease = objective - (fit.value() + step.surrogate());
        return decrease >= demanded
                || step.squaredLength() == 0
                || (Math.abs(decrease) <= LEAST_RESOLVED_DECREASE * Math.abs(objective)
                        && trial.curvature() * step.squaredLength() - 0.5 * fit.secant() >= demanded);
    }

    private void accept(Step step, Fit fit) {
        DeviceVector spare = x;
        x = next;
        next = spare;
        loss = fit.value();
        firstCurvature = search.spectral(fit.secant(), step.squaredLength());
        oracle.accept();
        if (dropsZeros && step.nonzeros() + freeCount() < REGATHER * columns.length) {
            dropZeros();
        }
        oracle.gradient(gradient);
    }

    private int freeCount() {
        return penalty.factors() == null ? 0 : Vectors.where(columns.length, this::isFree).length;
    }

    private boolean isFree(int place) {
        return penalty.weight(columns[place]) == 0;
    }

    private void dropZeros() {
        int[] support = backend.support(x);
        IntToDoubleFunction size =
                penalty.sizes(columns, Vectors.spread(Vectors.ones(support.length), support, columns.length));
        int[] places = Vectors.where(columns.length, k -> isFree(k) || size.applyAsDouble(k) > 0);
        if (places.length < columns.length) {
            columns = Vectors.pick(columns, places);
            narrow(x, places);
            kernels.narrow(columns, vector -> narrow(vector, places));
            oracle.restrict(columns);
        }
    }

    private void narrow(DeviceVector vector, int[] places) {
        backend.gather(vector, places, next);
        backend.copy(next, vector);
    }

    /** Returns {@code L |x+ - x|} for the last step, which vanishes exactly at a stationary point of the surrogate. */
    public double gradientMapping() {
        return gradientMapping;
    }

    @Override
    public double[] point() {
        return Vectors.spread(x.read(), columns, f.size());
    }

    @Override
    public void keep() {
        backend.copy(x, kept);
        keptColumns = columns;
    }

    @Override
    public double[] kept() {
        return Vectors.spread(kept.read(), keptColumns, f.size());
    }
}
