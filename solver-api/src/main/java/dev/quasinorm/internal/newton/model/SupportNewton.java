package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.optimality.SecondOrder;
import dev.quasinorm.internal.penalty.RatioTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds a local minimiser of a quadratic model plus the penalty, among points within the support of the start.
 *
 * <p>Far from it, each step solves the paper's weighted l1 subproblem on the current signs, whose Hessian H does not
 * change and is factored once. An entry that reaches zero leaves. When the entries settle, Newton's method takes over,
 * with the penalty's own negative curvature. Its factorisation also proves the second-order condition; at a saddle it
 * fails, and the most negative eigenvector leads away.
 */
final class SupportNewton {
    /** Thresholds on a step's largest relative change: to try Newton's method, and to count as converged. */
    private static final double SETTLING = 0.02;

    private static final double SETTLED = 1e-9;

    /** The cap on steps, beyond one for each entry. It is a guard: the caller checks the result. */
    private static final int STEPS = 500;

    /** A rough minimiser takes at most so many steps, until they have shrunk to this share. */
    private static final int ROUGH_STEPS = 10;

    private static final double ROUGH = 0.03;

    private static final double LONGEST_STEP = 1024;

    /** No loss is negative, so the search ends if the model falls below {@code -DEEPEST} times the first objective. */
    private static final double DEEPEST = 1e6;

    /** Rounding can keep x moving, so it also counts as converged if REVIEW steps gain under IDLE of the objective. */
    private static final int REVIEW = 20;

    private static final double IDLE = 1e-12;

    private final DenseAlgebra algebra;
    private final HostMatrix hessian;
    private final Regularizer penalty;
    private final int[] columns;
    private final double @Nullable [] tolerances;
    private final Cholesky factor;

    /** The Hessian of the model plus the penalty, and then its factor. */
    private final HostMatrix system;

    private final HostMatrix pair;
    private final double[] x;
    private final double[] gradient;

    /** The model's value at x. */
    private double value;

    /** Takes a factor of the Hessian on any of its indices, and leaves it on the support of the result. */
    SupportNewton(Scope scope, HostMatrix hessian, Cholesky factor, ModelProblem problem) {
        Point from = problem.from();
        this.algebra = scope.backend().algebra();
        this.hessian = hessian;
        penalty = problem.penalty();
        columns = problem.entries();
        tolerances = problem.rough() ? problem.tolerances() : null;
        x = from.x().clone();
        gradient = from.gradient().clone();
        value = from.value();
        this.factor = factor;
        system = scope.matrix(x.length, x.length);
        pair = scope.matrix(x.length, 2);
        Arrays.setAll(x, i -> hessian.get(i, i) > 0 ? x[i] : 0); // The entry of a zero column only adds to the penalty.
        factor.select(
                Vectors.where(x.length, i -> hessian.get(i, i) > 0 && (x[i] != 0 || penalty.isSmooth(columns[i]))));
    }

    /** Returns a rough minimiser. A few reweighted l1 steps usually give one, and need no new factor. */
    double[] approach(Monitor monitor) {
        double first = 0;
        for (int steps = 0; steps < ROUGH_STEPS && factor.size() > 0; ) {
            int size = factor.size();
            double change = reweight(1);
            first = Math.max(first, change);
            if (factor.size() == size && change <= ROUGH * Math.min(1, first)) {
                return x;
            }
            steps += factor.size() == size ? 1 : 0;
        }
        return minimize(monitor);
    }

    /** Returns the minimiser, or the point reached when the monitor calls a halt. */
    double[] minimize(Monitor monitor) {
        double start = value + penalty.value(columns, x);
        double mark = start;
        for (int step = 1;
                step <= x.length + STEPS
                        && factor.size() > 0
                        && value >= -DEEPEST * start
                        && monitor.halt().isEmpty();
                step++) {
            double change = reweight(LONGEST_STEP);
            boolean stands = change < SETTLED;
            if (step % REVIEW == 0) {
                double objective = value + penalty.value(columns, x);
                stands |= !(objective < mark - IDLE * start);
                mark = objective;
            }
            if (change < SETTLING || stands) {
                if (algebra.factor(writeSystem(scales())) ? newton() || stands : stands && !leaveSaddle()) {
                    break;
                }
            }
        }
        return x;
    }

    /** Steps to the minimiser of the weighted l1 subproblem. The system that it solves gives H d without a product. */
    private double reweight(double longest) {
        double[] descent = descent();
        double[] direction = factor.solve(descent);
        double[] image = new double[x.length];
        for (int place = 0; place < direction.length; place++) {
            int i = factor.member(place);
            image[i] = descent[place] - factor.ridge() * hessian.get(i, i) * direction[place];
        }
        return slide(direction, image, longest, true);
    }

    /** Returns the objective's negative gradient, by place in the factor. */
    private double[] descent() {
        double[] descent = new double[factor.size()];
        for (int place = 0; place < descent.length; place++) {
            int i = factor.member(place);
            descent[place] = -gradient[i] - (x[i] == 0 ? 0 : penalty.slope(columns[i], x[i]));
        }
        return descent;
    }

    /** Writes the objective's Hessian on the factor's members, scaled so that H has a unit diagonal. */
    private HostMatrix writeSystem(double[] scales) {
        int[] members = factor.members();
        Symmetric.submatrix(hessian, members, scales, system);
        for (int a = 0; a < members.length; a++) {
            double concavity = penalty.curvature(columns[members[a]], x[members[a]]) * scales[a] * scales[a];
            system.set(a, a, 1 + Symmetric.RIDGE + Math.max(-2, concavity));
        }
        return system.corner(members.length, members.length);
    }

    private double[] scales() {
        double[] scales = new double[factor.size()];
        Arrays.setAll(scales, a -> 1 / Math.sqrt(hessian.get(factor.member(a), factor.member(a))));
        return scales;
    }

    /** Reuses one factorisation for as long as the steps shrink quickly, and tells whether the point has settled. */
    private boolean newton() {
        int k = factor.size();
        double[] scales = scales();
        for (double previous = Double.POSITIVE_INFINITY; ; ) {
            double[] descent = descent();
            if (isWithinTolerances(descent)) {
                return true;
            }
            double[] direction = Symmetric.solve(algebra, system.corner(k, k), Vectors.times(scales, descent), pair);
            double change = slide(Vectors.times(scales, direction), 1);
            if (change < SETTLED || factor.size() < k || change > previous / 3) {
                return change > 0 && change < SETTLED;
            }
            previous = change;
        }
    }

    private boolean isWithinTolerances(double[] descent) {
        for (int place = 0; place < descent.length; place++) {
            if (tolerances == null || !(Math.abs(descent[place]) <= tolerances[factor.member(place)])) {
                return false;
            }
        }
        return true;
    }

    private boolean leaveSaddle() {
        int k = factor.size();
        Symmetric.Eigenpair least = Symmetric.leastEigenpair(algebra, writeSystem(scales()));
        double[] direction = Vectors.times(scales(), least.vector());
        double fastest = relativeChange(direction);
        if (least.value() > -SecondOrder.SLACK / 2 || fastest == 0) {
            return false;
        }
        double length = Math.copySign(1 / (LONGEST_STEP * fastest), Vectors.dot(descent(), direction));
        return slide(Vectors.axpy(new double[k], length, direction), 4 * LONGEST_STEP) > 0;
    }

    /**
     * Moves along a direction: by the whole step, and on in doublings while the objective keeps falling, but no further
     * than where an entry reaches zero. Returns the largest relative change, or zero if the objective would rise.
     *
     * @param image H times the direction, by entry; only the members' part matters
     * @param majorises whether the step minimises a bound on the objective, so that any part of it descends
     */
    private double slide(double[] direction, double[] image, double longest, boolean majorises) {
        double[] spread = spread(direction);
        RatioTest kink = RatioTest.of(direction.length, longest, place -> {
            int i = factor.member(place);
            return penalty.stepToKink(columns[i], Math.signum(x[i]), x[i], direction[place]);
        });
        double limit = kink.length();
        double fastest = relativeChange(direction);
        double length = majorises && limit <= 1 ? limit : length(spread, image, limit, fastest);
        double[] before = x.clone();
        for (int i = 0; i < x.length; i++) {
            value += length * spread[i] * (gradient[i] + 0.5 * length * image[i]);
            x[i] += length * spread[i];
            gradient[i] += length * image[i];
        }
        for (int place = direction.length - 1; place >= 0; place--) {
            int i = factor.member(place);
            // In a tie, others reach zero together with the blocker.
            if ((place == kink.blocker() && length == limit)
                    || (x[i] * before[i] <= 0 && !penalty.isSmooth(columns[i]))) {
                x[i] = 0;
                factor.remove(place);
            }
        }
        return length * fastest;
    }

    private double slide(double[] direction, double longest) {
        return slide(direction, Symmetric.multiply(algebra, hessian, spread(direction), pair), longest, false);
    }

    private double length(double[] direction, double[] image, double limit, double fastest) {
        double length = Math.min(1, limit);
        if (length * fastest < Math.sqrt(SETTLED)) {
            return length; // Over so short a step the penalty is its own expansion, and rounding hides the gain.
        }
        double slope = Vectors.dot(gradient, direction);
        double curvature = Math.max(0, Vectors.dot(image, direction));
        DoubleUnaryOperator objective =
                t -> t * (slope + 0.5 * t * curvature) + penalty.value(columns, Vectors.axpy(x, t, direction));
        double lowest = objective.applyAsDouble(length);
        if (!(lowest <= (1 + 1e-14) * penalty.value(columns, x))) {
            return 0;
        }
        while (length < limit) {
            double longer = Math.min(2 * length, limit);
            double value = objective.applyAsDouble(longer);
            if (!(value < lowest)) {
                break;
            }
            lowest = value;
            length = longer;
        }
        return length;
    }

    /** Returns {@code max |d_i / x_i|} over penalised or bounded entries. The others are exact after a full step. */
    private double relativeChange(double[] direction) {
        double fastest = 0;
        for (int place = 0; place < direction.length; place++) {
            int i = factor.member(place);
            fastest = penalty.isSmooth(columns[i]) ? fastest : Math.max(fastest, Math.abs(direction[place] / x[i]));
        }
        return fastest;
    }

    /** Reorders a vector from places to entries. */
    private double[] spread(double[] byPlace) {
        double[] byEntry = new double[x.length];
        for (int place = 0; place < byPlace.length; place++) {
            byEntry[factor.member(place)] = byPlace[place];
        }
        return byEntry;
    }
}
