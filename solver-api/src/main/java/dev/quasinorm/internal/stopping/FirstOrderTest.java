package dev.quasinorm.internal.stopping;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.LinearModel;
import dev.quasinorm.internal.smooth.Smooth;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The stopping test: the paper's residual is within the tolerance.
 *
 * <p>That residual passes any entry that is zero, which is right only under a penalty. An unpenalised entry is held to
 * its slope as well, taken over the distance in which its curvature would change the objective by its own size.
 */
public final class FirstOrderTest {
    /** The share of its weight by which a slope may be off, where its entry's own curvature is not known. */
    private static final double WEIGHT_SHARE = 1e-3;

    private final Smooth f;
    private final Regularizer penalty;
    private final Tolerance tolerance;
    private final int[] free;
    private final double freeCurvature;

    /** Sets the problem and the tolerance. */
    public FirstOrderTest(Smooth f, Regularizer penalty, Tolerance tolerance) {
        this.f = f;
        this.penalty = penalty;
        this.tolerance = tolerance;
        free = penalty.lambda() == 0 ? Vectors.range(f.size()) : penalty.freeEntries();
        freeCurvature = Arrays.stream(free)
                .mapToDouble(f::curvature)
                .filter(h -> h > 0)
                .min()
                .orElse(1);
    }

    /** Returns the bound on the residual at a point. */
    public double bound(Point point) {
        return tolerance.at(point.value(), penalty.value(point.x()));
    }

    /** Returns the least gain at a point that is worth a move. */
    public double leastGain(Point point) {
        return tolerance.leastGain(point.value(), penalty.value(point.x()));
    }

    /** Returns the size of the objective at a point. */
    public double height(Point point) {
        return tolerance.height(point.value(), penalty.value(point.x()));
    }

    /** Tests a point on the host. */
    public boolean holds(Point point) {
        double freeSlope = 0;
        for (int j : free) {
            double slope = point.gradient()[j];
            // Scalars must allow for the flattest free entry. Here each entry's own curvature is at hand.
            double share = f.curvature(j) > 0 ? Math.sqrt(freeCurvature / f.curvature(j)) : 1;
            freeSlope = Math.max(freeSlope, share * (point.x()[j] == 0 ? penalty.pull(j, slope) : Math.abs(slope)));
        }
        return holds(point.value(), penalty.value(point.x()), penalty.residual(point), freeSlope);
    }

    /**
     * Tests the zero entries of a point against the slope that each must overcome to leave zero, where that is finite.
     */
    public boolean holdsAtZeros(Point point, IntToDoubleFunction barrier) {
        double height = height(point);
        double bound = bound(point);
        IntToDoubleFunction size = penalty.sizes(point.x());
        IntToDoubleFunction pull = penalty.pulls(point.gradient());
        return IntStream.range(0, f.size())
                .filter(j -> penalty.leads(j) && size.applyAsDouble(j) == 0)
                .noneMatch(j -> {
                    double excess = pull.applyAsDouble(j) - barrier.applyAsDouble(j);
                    return excess * tolerance.reach(height, f.curvature(penalty, j)) > bound;
                });
    }

    /** Tests every slope of an l1 problem. The paper's residual would pass an entry that has only just left zero. */
    public boolean holdsForSlopes(Point point) {
        double height = height(point);
        double bound = bound(point);
        return IntStream.range(0, f.size())
                .filter(penalty::leads)
                .noneMatch(j -> penalty.violation(j, point)
                        > Math.min(mostViolation(j), bound / tolerance.reach(height, f.curvature(penalty, j))));
    }

    /** The curvatures of the caller's own function are estimates, which can be far too large for some entries. */
    private double mostViolation(int entry) {
        return f instanceof LinearModel || penalty.weight(entry) == 0
                ? Double.POSITIVE_INFINITY
                : WEIGHT_SHARE * penalty.weight(entry);
    }

    /** Tells whether rounding leaves the test any meaning at a point. It does not where huge entries cancel. */
    public boolean canResolve(Point point) {
        DoubleSummaryStatistics shares = Arrays.stream(Vectors.support(point.x()))
                .mapToDouble(j -> Math.abs(point.x()[j]) * Math.sqrt(f.curvature(j)))
                .summaryStatistics();
        return shares.getCount() == 0 || Math.ulp(shares.getMax() * shares.getSum()) <= bound(point);
    }

    /** Tests a point by its scalars. */
    public boolean holds(double loss, double penaltyValue, double residual, double freeSlope) {
        double reach = tolerance.reach(tolerance.height(loss, penaltyValue), freeCurvature);
        return Math.max(residual, freeSlope * reach) <= tolerance.at(loss, penaltyValue);
    }
}
