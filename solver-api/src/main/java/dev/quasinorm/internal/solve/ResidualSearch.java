package dev.quasinorm.internal.solve;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

/**
 * Finds the lambda at which the solutions of a least-squares problem reach a given residual.
 *
 * @param bound the norm that the residual must not exceed
 * @param slack how far below the bound is near enough
 * @param leastLambda where to give up
 * @param firstStride the least factor by which the first step changes lambda. It is squared at each step, up to COLD
 */
record ResidualSearch(double bound, double slack, double leastLambda, double firstStride, Monitor monitor) {
    /** The least factor on lambda in a step without a good first guess. Smaller first strides grow to it. */
    static final double COLD = 2;

    /** The most that lambda changes in a step, until the bound lies between two solutions. */
    private static final double STRIDE = 8;

    /** Enough such steps to cross any range of lambda. */
    private static final int STEPS = 120;

    /** The residual has stopped falling if a step leaves more than this share of it. */
    private static final double FLAT = 0.999;

    /** A solution, and the lambda that it belongs to. */
    record LambdaTrial(double lambda, Point point) {
        double residual() {
            return Math.sqrt(2 * point.value());
        }
    }

    ResidualSearch withSlack(double wider) {
        return new ResidualSearch(bound, Math.max(slack, wider), leastLambda, firstStride, monitor);
    }

    ResidualSearch withFirstStride(double stride) {
        return new ResidualSearch(bound, slack, leastLambda, stride, monitor);
    }

    boolean isFeasible(LambdaTrial trial) {
        return trial.residual() <= bound;
    }

    /**
     * Returns the feasible solution of the largest lambda, or else the one that came nearest.
     *
     * @param solve gives the solution for a lambda, from a point
     * @param persist is asked whether to go on when the residual has stopped falling, above the bound
     */
    LambdaTrial run(LambdaTrial first, BiFunction<Double, Point, Point> solve, BooleanSupplier persist) {
        LambdaTrial last = first;
        double least = firstStride;
        for (int step = 0;
                step < STEPS && !isTight(last) && last.lambda() >= leastLambda && !monitor.isSpent();
                step++) {
            double lambda = beyond(last, least);
            LambdaTrial next = new LambdaTrial(lambda, solve.apply(lambda, last.point()));
            if (isFeasible(next) != isFeasible(last)) {
                return isFeasible(next) ? narrow(next, last, solve) : narrow(last, next, solve);
            }
            if (least == COLD
                    && !isFeasible(next)
                    && next.residual() > FLAT * last.residual()
                    && !persist.getAsBoolean()) {
                return next;
            }
            last = next;
            least = Math.min(COLD, least * least);
        }
        return last;
    }

    /** Searches for lambda until a solution meets the bound on the residual, and returns that solution. */
    LambdaTrial untilFeasible(LambdaTrial first, BiFunction<Double, Point, Point> solve, BooleanSupplier persist) {
        return withSlack(bound).run(first, solve, persist);
    }

    /**
     * Narrows a bracket of lambda and returns its feasible end. It stops when that is tight, or when the bracket is too
     * narrow to matter, as happens where the residual jumps across the bound.
     */
    private LambdaTrial narrow(LambdaTrial feasible, LambdaTrial infeasible, BiFunction<Double, Point, Point> solve) {
        LambdaTrial inside = feasible;
        LambdaTrial outside = infeasible;
        for (int step = 1;
                !isTight(inside) && outside.lambda() > (1 + slack / bound / 2) * inside.lambda() && !monitor.isSpent();
                step++) {
            double lambda = between(inside, outside, step % 3 == 0);
            LambdaTrial next = new LambdaTrial(lambda, solve.apply(lambda, inside.point()));
            if (isFeasible(next)) {
                inside = next;
            } else {
                outside = next;
            }
        }
        return inside;
    }

    private boolean isTight(LambdaTrial trial) {
        return isFeasible(trial) && trial.residual() >= bound - slack;
    }

    /**
     * Returns {@code lambda (bound / residual)^2}, with the factor clamped. The residual grows at most about linearly
     * in lambda, so the square overshoots and soon brackets the bound.
     */
    private double beyond(LambdaTrial trial, double least) {
        double ratio = Math.pow(bound / trial.residual(), 2);
        return trial.lambda()
                * (ratio >= 1
                        ? Math.min(STRIDE, Math.max(least, ratio))
                        : Math.max(1 / STRIDE, Math.min(1 / least, ratio)));
    }

    /**
     * Returns the next lambda in a bracket: its geometric mean, or by interpolating the squared residual linearly in
     * {@code lambda^2}, which is exact for the lasso on a fixed support.
     */
    private double between(LambdaTrial inside, LambdaTrial outside, boolean bisect) {
        double target = bound - slack / 2;
        double share = (target * target / 2 - inside.point().value())
                / (outside.point().value() - inside.point().value());
        double ratio = outside.lambda() / inside.lambda();
        return inside.lambda() * Math.sqrt(bisect ? ratio : 1 + share * (ratio * ratio - 1));
    }
}
