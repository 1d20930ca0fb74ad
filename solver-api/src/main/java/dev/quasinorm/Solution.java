package dev.quasinorm;

import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.solve.SolveResult;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** The point that a solve reached, and how. Immutable. */
public final class Solution {
    private final SolveResult result;
    private final Method method;
    private final double[] unknowns;
    private final double intercept;
    private final OptionalDouble residual;
    private final BackendChoice backend;
    private final String description;
    private final Timings timings;
    private final int iterations;
    private final long products;
    private final List<String> notices;

    Solution(SolveResult result, Request request, Centring centring, Design design, Monitor monitor) {
        this.result = result;
        backend = design.choice();
        description = design.backend().description();
        method = request.options().method;
        unknowns = request.problem().outward(result.outcome().x());
        intercept = centring.intercept(result.outcome().x());
        double misfit = result.outcome().loss()
                - request.problem().ridge().value(result.outcome().x());
        residual = request.problem().term() instanceof Problem.Linear linear
                        && linear.loss().equals(Loss.squared())
                ? OptionalDouble.of(Math.sqrt(2 * Math.max(0, misfit)))
                : OptionalDouble.empty();
        long started = monitor.startNanos();
        timings = new Timings(
                Duration.ofNanos(monitor.loadNanos()),
                Duration.ofNanos(started - monitor.loadNanos()),
                Duration.ofNanos(monitor.elapsed() - started));
        iterations = monitor.iterations();
        products = monitor.products().spent();
        notices = monitor.notices();
    }

    /** Returns a copy of the solution. Entries outside the support are exactly zero. */
    public double[] x() {
        double[] x = unknowns.clone();
        Arrays.setAll(x, i -> x[i] + 0.0); // Turns -0.0 into 0.0.
        return x;
    }

    /** Returns the intercept, or zero if the problem has none. */
    public double intercept() {
        return intercept;
    }

    /** Returns the indices of the nonzero entries, in increasing order. */
    public int[] support() {
        return Vectors.support(unknowns);
    }

    /** Returns the number of nonzero entries. */
    public int nonzeros() {
        return support().length;
    }

    /** Returns {@code f(x) + lambda sum c_i |x_i|^p}. */
    public double objective() {
        return result.outcome().objective();
    }

    /** Returns f(x) alone, which includes any ridge term. */
    public double loss() {
        return result.outcome().loss();
    }

    /** Returns the multiplier of the penalty: the one given, or the one found for a noise level or a residual. */
    public double lambda() {
        return result.lambda();
    }

    /** Returns {@code |A x - b|} for least squares, with each squared entry times its sample's weight. */
    public OptionalDouble residual() {
        return residual;
    }

    /** Returns why the solve stopped. */
    public Status status() {
        return Status.valueOf(result.outcome().stop().name());
    }

    /** Tells whether the status is {@link Status#CONVERGED}. */
    public boolean converged() {
        return status() == Status.CONVERGED;
    }

    /** Returns the first-order residual {@code max |x_i g_i + lambda c_i p |x_i|^p|}, where g is the gradient of f. */
    public double stationarity() {
        return result.outcome().residual();
    }

    /** Returns the bound that the stopping test set on {@link #stationarity}. */
    public double tolerance() {
        return result.tolerance();
    }

    /**
     * Returns a bound on how far the objective lies above the minimum. There is one for p = 1 on a linear model, when
     * every entry is penalised.
     */
    public OptionalDouble dualityGap() {
        return result.dualityGap();
    }

    /** Returns the iterations, as {@link Options#withMaxIterations} counts them. */
    public int iterations() {
        return iterations;
    }

    /**
     * Returns the products with A or its adjoint, rounded up. That includes checking A and finding its column norms,
     * unless a {@link Workspace} had done so. Work on some of a stored matrix's columns counts by its multiplications,
     * as a share of a whole product's. A function of your own has none.
     */
    public long products() {
        return products;
    }

    /** Returns the method that was asked for. */
    public Method method() {
        return method;
    }

    /** Returns the backend that was asked for and the one that ran. */
    public BackendChoice backend() {
        return backend;
    }

    /** Names the device and the libraries that ran, as {@link Quasinorm#backends} does. */
    public String backendDetail() {
        return description;
    }

    /** Returns the time by phase. */
    public Timings timings() {
        return timings;
    }

    /** Returns what else a user should know about this result, in plain words. */
    public List<String> notices() {
        return notices;
    }

    /** Returns what the caller's function threw, if that ended the solve. */
    public Optional<Throwable> failure() {
        return result.failure();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s on %s: objective %.6g, %d nonzeros, stationarity %.1e (tolerance %.1e)",
                status(),
                backend.used(),
                objective(),
                nonzeros(),
                stationarity(),
                tolerance());
    }
}
