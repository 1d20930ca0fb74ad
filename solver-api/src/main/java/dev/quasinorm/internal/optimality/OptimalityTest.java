package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The test of first-order optimality.
 *
 * <p>An entry's <em>violation</em> is the distance from zero to the objective's subdifferential in it. Times a length,
 * that is a change in the objective, which must be within the {@link Tolerance}. For a penalised entry the length is
 * its own size, which gives the paper's residual. An unpenalised entry may be zero and yet far from optimal, so its
 * length is at least the distance in which its curvature would change the objective by the objective's own size.
 * Where huge entries cancel, a violation that is within its own {@link Rounding} passes too.
 *
 * <p>The solvers aim closer than this verdict, by the {@link Allowance} of an {@link Accuracy}.
 */
public final class OptimalityTest {
    private final LossScale f;
    private final Regularizer penalty;
    private final Tolerance tolerance;
    private double leastFreeCurvature;

    /** The last point measured, with its penalty and violations. Each takes a power for every nonzero entry. */
    private @Nullable Point measured;

    private double measuredTerm;
    private double @Nullable [] measuredViolations;

    /** Sets the problem and the tolerance. An instance serves one thread. */
    public OptimalityTest(LossScale f, Regularizer penalty, Tolerance tolerance) {
        this.f = f;
        this.penalty = penalty;
        this.tolerance = tolerance;
    }

    /** Returns the penalty. */
    public Regularizer penalty() {
        return penalty;
    }

    /** Returns the tolerance. */
    public Tolerance tolerance() {
        return tolerance;
    }

    /** Returns the penalty at a point on some entries. */
    public double term(int[] entries, Point point) {
        if (!point.equals(measured)) {
            measured = point;
            measuredTerm = penalty.value(entries, point.x());
            measuredViolations = null;
        }
        return measuredTerm;
    }

    /** Returns the objective at a point on some entries. */
    public double objective(int[] entries, Point point) {
        return point.value() + term(entries, point);
    }

    private double[] violations(int[] entries, Point point) {
        term(entries, point);
        if (measuredViolations == null) {
            measuredViolations = penalty.violations(entries, point);
        }
        return measuredViolations;
    }

    /** Returns the bound on the residual at a point on all the entries. */
    public double bound(Point point) {
        return bound(point.x(), point.value());
    }

    /** Returns the bound on the residual at a point on all the entries, given f there. */
    public double bound(double[] x, double loss) {
        double term = penalty.value(x);
        Rounding rounding = Rounding.at(f, x, loss);
        return Math.max(
                tolerance.at(loss, term), rounding.largestTerm() * tolerance.excusedSlope(loss, term, rounding));
    }

    /** Returns the size of the objective at a point on all the entries. */
    public double objectiveScale(Point point) {
        return tolerance.objectiveScale(point.value(), penalty.value(point.x()));
    }

    /** Tests a point on all the entries. */
    public boolean holds(Point point) {
        int[] free = penalty.freeEntries(f.size());
        int[] entries = Vectors.union(penalty.support(point.x()), free);
        return holds(entries, point.pick(entries), false);
    }

    /**
     * Tests a point on some entries.
     *
     * @param everySlope whether to hold the penalised entries to the unpenalised ones' standard. For p = 1 the paper's
     *     residual would pass any entry that is zero, or has only just left zero
     */
    public boolean holds(int[] entries, Point point, boolean everySlope) {
        double term = term(entries, point);
        double bound = tolerance.at(point.value(), term);
        double excused = tolerance.excusedSlope(point.value(), term, Rounding.at(f, entries, point));
        double scale = tolerance.objectiveScale(point.value(), term);
        double[] violations = violations(entries, point);
        IntToDoubleFunction size = penalty.sizes(entries, point.x());
        IntToDoubleFunction curvature = f.curvatures(penalty);
        for (int k = 0; k < entries.length; k++) {
            if (violations[k] != 0) {
                double h = curvature.applyAsDouble(entries[k]);
                boolean bySlope = h > 0 && (everySlope || penalty.weight(entries[k]) == 0);
                double length = Math.max(size.applyAsDouble(k), bySlope ? tolerance.lengthScale(scale, h) : 0);
                if (!(violations[k] * length <= bound || violations[k] <= excused * Math.sqrt(h))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Tests a point by the scalars that a backend's kernel gives, allowing for the flattest unpenalised entry. */
    public boolean holds(double loss, double penaltyValue, double residual, double freeSlope) {
        double length = freeSlope == 0
                ? 0
                : tolerance.lengthScale(tolerance.objectiveScale(loss, penaltyValue), leastFreeCurvature());
        return Math.max(residual, freeSlope * length) <= tolerance.at(loss, penaltyValue);
    }

    private double leastFreeCurvature() {
        if (leastFreeCurvature == 0) {
            leastFreeCurvature = IntStream.range(0, f.size())
                    .filter(j -> penalty.weight(j) == 0)
                    .mapToDouble(f::curvature)
                    .filter(h -> h > 0)
                    .min()
                    .orElse(1);
        }
        return leastFreeCurvature;
    }

    /** Tests the zero entries of a point on all the entries, given the slope that each must overcome to leave zero. */
    public boolean holdsAtZeros(Point point, IntToDoubleFunction barrier) {
        double scale = objectiveScale(point);
        double term = penalty.value(point.x());
        double bound = tolerance.at(point.value(), term);
        double excused = tolerance.excusedSlope(point.value(), term, Rounding.at(f, point.x(), point.value()));
        IntToDoubleFunction size = penalty.sizes(point.x());
        IntToDoubleFunction rate = penalty.descentRates(point.gradient());
        IntToDoubleFunction curvature = f.curvatures(penalty);
        return IntStream.range(0, f.size())
                .filter(j -> penalty.leads(j) && size.applyAsDouble(j) == 0)
                .noneMatch(j -> {
                    double violation = rate.applyAsDouble(j) - barrier.applyAsDouble(j);
                    double h = curvature.applyAsDouble(j);
                    return violation * tolerance.lengthScale(scale, h) > bound && violation > excused * Math.sqrt(h);
                });
    }

    /**
     * Tells whether rounding is within the tolerance at a point on all the entries. Huge entries that cancel are not.
     */
    public boolean canResolve(Point point) {
        Rounding rounding = Rounding.at(f, point.x(), point.value());
        return 4 * rounding.largestTerm() * rounding.usualOfSlopes()
                <= tolerance.at(point.value(), penalty.value(point.x()));
    }

    /** Returns what an accuracy allows at a point on some entries. */
    public Allowance allowance(int[] entries, Point point, Accuracy accuracy) {
        return new Allowance(entries, point, accuracy);
    }

    /**
     * The violation that may remain in each entry near one point. A target in proportion to the weights can lie far
     * below the gradient's rounding errors, so those are added to it.
     */
    public final class Allowance {
        private final Accuracy accuracy;
        private final IntToDoubleFunction curvature = f.curvatures(penalty);
        private final double change;
        private final double scale;
        private final double rounding;
        private final double free;

        private Allowance(int[] entries, Point point, Accuracy accuracy) {
            this.accuracy = accuracy;
            double term = term(entries, point);
            Rounding errors = Rounding.at(f, entries, point);
            boolean byWeight = Double.isFinite(accuracy.ofWeight());
            change = accuracy.ofTolerance() * Math.max(Double.MIN_NORMAL, tolerance.at(point.value(), term));
            scale = tolerance.objectiveScale(point.value(), term);
            rounding = errors.ofSlopes();
            free = byWeight ? errors.ofLikeTerms() : Double.POSITIVE_INFINITY;
        }

        /** Returns the allowance of an entry whose size, or whose group's, is given. */
        public double of(int entry, double size) {
            double h = curvature.applyAsDouble(entry);
            double weight = penalty.weight(entry);
            if (!(h > 0)) {
                // f does not depend on this entry, so only the penalty can object to its value.
                return weight > 0 && size > 0 ? change / size : Double.MAX_VALUE;
            }
            double norm = Math.sqrt(h);
            double length = Math.max(Double.MIN_NORMAL, Math.max(size, tolerance.lengthScale(scale, h)));
            double aim = (weight == 0 ? free * norm : accuracy.ofWeight() * weight) + rounding * norm;
            return Math.min(Double.MAX_VALUE, Math.min(change / length, aim));
        }

        /** Returns the allowance at each place of a list of entries. */
        public double[] of(int[] entries, double[] x) {
            IntToDoubleFunction size = penalty.sizes(entries, x);
            double[] allowances = new double[entries.length];
            for (int k = 0; k < entries.length; k++) {
                allowances[k] = of(entries[k], size.applyAsDouble(k));
            }
            return allowances;
        }

        /** Returns the largest violation over its allowance. The accuracy is reached if that is at most one. */
        public double excess(int[] entries, Point point) {
            double[] violations = violations(entries, point);
            IntToDoubleFunction size = penalty.sizes(entries, point.x());
            double worst = 0;
            for (int k = 0; k < violations.length; k++) {
                if (violations[k] != 0) {
                    worst = Math.max(worst, violations[k] / of(entries[k], size.applyAsDouble(k)));
                }
            }
            return worst;
        }
    }
}
