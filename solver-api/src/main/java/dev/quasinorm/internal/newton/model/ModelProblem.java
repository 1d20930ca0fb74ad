package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;

/**
 * The subproblem of one proximal Newton step, but for its Hessian.
 *
 * @param penalty the penalty on all n entries
 * @param entries the working set
 * @param from the point on that set at which f is expanded
 * @param tolerances for each place in the set, the violation that may remain
 * @param rough whether to stop at the tolerances, or even sooner if further models will correct this one. Otherwise the
 *     last digits are wanted too
 */
public record ModelProblem(Regularizer penalty, int[] entries, Point from, double[] tolerances, boolean rough) {}
