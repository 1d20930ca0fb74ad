package dev.quasinorm;

import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.SecondOrder;
import dev.quasinorm.internal.optimality.SingleEntry;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.EpsilonThreshold;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What can be proved about a point, whichever solver it came from. Immutable.
 *
 * <p>The conditions are necessary for a minimum. For p below 1, none of them shows that it is a global one.
 */
public final class Certificate {
    /** The most matrix entries to visit one by one for a loss that is not quadratic: some seconds' work. */
    private static final double SCAN_BUDGET = 2e8;

    private final Regularizer penalty;
    private final Point point;
    private final double lipschitz;
    private final double lowerBound;
    private final double tolerance;
    private final boolean firstOrder;
    private final OptionalDouble leastEigenvalue;
    private final OptionalDouble logThreshold;
    private final Optional<Improvement> improvement;
    private final boolean exhaustive;

    /**
     * A change to one entry that lowers the objective.
     *
     * @param entry its index, or that of a group's first entry; the intercept has the index n
     * @param value its new value, or the group's new norm
     * @param intercept the intercept after the change, or zero if there is none. It follows the entry of a column that
     *     was {@linkplain Problem#withIntercept centred}
     * @param gain how much the objective falls at least
     */
    public record Improvement(int entry, double value, double intercept, double gain) {}

    Certificate(
            Scope scope, Smooth f, Regularizer penalty, Centring centring, double[] unknowns, OptionalDouble bound) {
        double[] x = centring.inward(unknowns);
        this.penalty = penalty;
        point = new HostEvaluator(f, scope).atGiven(x);
        lipschitz = f.lipschitz();
        lowerBound = f.lowerBound();
        OptimalityTest test = new OptimalityTest(f, penalty, Tolerance.of(bound, f));
        tolerance = test.bound(point);
        leastEigenvalue = SecondOrder.leastEigenvalue(f, penalty, x);
        SingleEntry single = SingleEntry.search(
                f, penalty, point, test.tolerance().at(point.value(), penalty.value(x)), SCAN_BUDGET);
        exhaustive = single.exhaustive();
        improvement = single.move().map(move -> {
            double intercept = centring.intercept(move.applyTo(x));
            boolean isIntercept = centring.hasIntercept() && move.entry() == x.length - 1;
            return new Improvement(move.entry(), isIntercept ? intercept : move.value(), intercept, move.gain());
        });
        firstOrder = test.holds(point)
                && (!penalty.shape().isLinear()
                        || test.holdsAtZeros(point, j -> (1 + Accuracy.EXACT.ofWeight()) * penalty.weight(j)));
        logThreshold = isNonconvex()
                ? EpsilonThreshold.of(penalty, f.size(), lipschitz, objective() - lowerBound).stream()
                        .mapToDouble(EpsilonThreshold::logEpsilon)
                        .findFirst()
                : OptionalDouble.empty();
    }

    private boolean isNonconvex() {
        return !penalty.isConvex(point.x().length);
    }

    /** Tells whether the point passed every test that could be made. */
    public boolean holds() {
        return firstOrder && secondOrderHolds().orElse(true) && improvement.isEmpty();
    }

    /** Returns the objective F. */
    public double objective() {
        return penalty.objective(point);
    }

    /** Returns the first-order residual {@code max |x_i g_i + lambda c_i p |x_i|^p|}. */
    public double stationarity() {
        return penalty.residual(point);
    }

    /**
     * Returns the bound on that residual. Unless rounding has widened it, it is also the least gain that counts as an
     * {@link #improvement}.
     */
    public double tolerance() {
        return tolerance;
    }

    /** Tells whether the point passes the solvers' stopping test, which for p = 1 covers the zero entries too. */
    public boolean firstOrderHolds() {
        return firstOrder;
    }

    /**
     * Returns the least eigenvalue of the objective's Hessian on the support, scaled so that the two terms of each
     * diagonal entry have sizes that sum to one. It is infinite for an empty support, and absent for a support above
     * 4096 entries or a function without a Hessian.
     */
    public OptionalDouble leastEigenvalue() {
        return leastEigenvalue;
    }

    /** Tells whether that eigenvalue is at least -1e-8, if it is known. */
    public Optional<Boolean> secondOrderHolds() {
        return leastEigenvalue.stream()
                .mapToObj(least -> least >= -SecondOrder.SLACK)
                .findFirst();
    }

    /** Returns the size of the smallest nonzero entry or group that is penalised, if there is one. */
    public OptionalDouble smallestEntry() {
        return Arrays.stream(Vectors.support(point.x()))
                .filter(j -> penalty.weight(j) > 0)
                .mapToDouble(penalty.sizes(point.x()))
                .min();
    }

    /** Returns the bound on L_f in the formulas below: for a linear model, from the Frobenius norm of A. */
    public OptionalDouble lipschitz() {
        return Double.isFinite(lipschitz) ? OptionalDouble.of(lipschitz) : OptionalDouble.empty();
    }

    /**
     * Returns {@code (lambda p / sqrt(2 L_f (F - inf f)))^(1 / (1 - p))}. No first-order stationary point at or below
     * this objective has a smaller nonzero entry. It needs p below 1 and both of f's bounds.
     */
    public OptionalDouble firstOrderBound() {
        return logThreshold.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                        penalty.shape().firstOrderBound(leastWeight(), lipschitz, objective() - lowerBound));
    }

    /**
     * Returns {@code (lambda p (1 - p) / L_f)^(1 / (2 - p))}. No second-order stationary point has a smaller nonzero
     * entry. It needs p below 1 and the bound on L_f.
     */
    public OptionalDouble secondOrderBound() {
        return isNonconvex() && Double.isFinite(lipschitz)
                ? OptionalDouble.of(penalty.shape().secondOrderBound(leastWeight(), lipschitz))
                : OptionalDouble.empty();
    }

    private double leastWeight() {
        return penalty.leastWeight(point.x().length).orElseThrow();
    }

    /**
     * Returns the decimal logarithm of the threshold for epsilon, for IRL1-3 started here. The threshold itself
     * underflows as p nears 1. It needs what {@link #firstOrderBound} needs.
     */
    public OptionalDouble log10EpsilonThreshold() {
        return logThreshold.stream().map(log -> log / Math.log(10)).findFirst();
    }

    /** Returns a change to a single entry that lowers the objective by more than the tolerance, if one was found. */
    public Optional<Improvement> improvement() {
        return improvement;
    }

    /**
     * Tells whether the search for an improvement covered every value of every entry. It does for a linear model,
     * unless the loss is not quadratic and the matrix has over 2e8 entries. For groups, an operator or the caller's
     * own function it tries only the values that a quadratic model suggests.
     */
    public boolean isImprovementSearchExhaustive() {
        return exhaustive;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s: objective %.6g, stationarity %.1e (tolerance %.1e), second order %s, %s",
                holds() ? "holds" : "fails",
                objective(),
                stationarity(),
                tolerance,
                secondOrderHolds().map(holds -> holds ? "holds" : "fails").orElse("not tested"),
                improvement
                        .map(change -> "entry " + change.entry() + " can gain " + change.gain())
                        .orElse("no entry found to gain"));
    }
}
