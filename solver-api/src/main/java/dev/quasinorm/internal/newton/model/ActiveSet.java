package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.penalty.RatioTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.stream.IntStream;

/**
 * Minimises {@code g'(x - x0) + (x - x0)' H (x - x0) / 2 + sum w_i |x_i|} by a primal active-set method.
 *
 * <p>With the support and its signs fixed, the objective is a quadratic. The method walks toward that quadratic's
 * minimiser, and drops each entry that reaches zero on the way. Once there, it admits a batch of the entries that
 * violate optimality most. Every walk lowers the objective, and its cost does not depend on how correlated the columns
 * are, which is where coordinate descent and gradient methods fail.
 */
final class ActiveSet {
    /** A cap on admissions per entry. It guards against cycling through rounding; the caller checks the result. */
    private static final int ROUNDS_PER_ENTRY = 20;

    /** The most steps of iterative refinement in a row, which correct for the factor's ridge and for rounding. */
    private static final int REFINEMENTS = 8;

    private final DenseAlgebra algebra;
    private final HostMatrix hessian;
    private final HostMatrix pair;
    private final Regularizer penalty;
    private final int[] entries;
    private final double[] tolerances;
    private final Cholesky factor;
    private final Point from;
    private final double[] x;
    private final double[] signs;
    private final double[] slopes;

    /** Takes a factor of the Hessian on any of its indices, and leaves it on the support of the result. */
    ActiveSet(Scope scope, HostMatrix hessian, Cholesky factor, ModelProblem problem) {
        this.algebra = scope.backend().algebra();
        this.hessian = hessian;
        penalty = problem.penalty();
        entries = problem.entries();
        tolerances = problem.tolerances();
        from = problem.from();
        x = from.x().clone();
        slopes = from.gradient().clone();
        signs = new double[x.length];
        pair = scope.matrix(x.length, 2);
        this.factor = factor;
    }

    /** Returns the minimiser, or the point reached when the monitor calls a halt. */
    double[] minimize(Monitor monitor) {
        for (int i = 0; i < x.length; i++) {
            x[i] = hessian.get(i, i) > 0 ? x[i] : 0; // The entry of a zero column only adds to the penalty.
            signs[i] = Math.signum(x[i]);
        }
        factor.select(Vectors.support(x));
        int batch = Cholesky.BATCH;
        int refinements = 0;
        for (int round = 0;
                round < ROUNDS_PER_ENTRY * x.length && monitor.halt().isEmpty();
                round++) {
            int before = factor.size();
            int[] entering = round == 0 && before > 0 ? new int[0] : violators(batch);
            if (entering.length > 0) {
                refinements = 0;
                admit(entering);
            } else if (round > 0 && (isSolved() || ++refinements > REFINEMENTS)) {
                break;
            }
            walk();
            updateSlopes();
            if (entering.length > 0) {
                int stayed = Vectors.support(Vectors.pick(x, entering)).length;
                batch = Math.max(1, Math.min(Cholesky.BATCH, 2 * stayed));
            }
        }
        return x;
    }

    private int[] violators(int count) {
        double[] scores = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            if (signs[i] == 0 && hessian.get(i, i) > 0) {
                scores[i] = excess(i) / Math.sqrt(hessian.get(i, i));
            }
        }
        return Vectors.largest(scores, count);
    }

    /** Returns by how much the violation at a place exceeds its tolerance. */
    private double excess(int i) {
        return penalty.violation(entries[i], x[i], slopes[i]) - tolerances[i];
    }

    private boolean isSolved() {
        return IntStream.range(0, x.length).allMatch(i -> excess(i) <= 0);
    }

    private void admit(int[] entering) {
        int before = factor.size();
        factor.append(entering);
        for (int place = before; place < factor.size(); place++) {
            int i = factor.member(place);
            signs[i] = -Math.signum(slopes[i]);
        }
    }

    /** Walks to the minimiser on the current face, or on the face within it that the walk ends on. */
    private void walk() {
        // A step of length t leaves the share 1 - t of the face's gradient, so it need not be computed again.
        double remaining = 1;
        while (factor.size() > 0) {
            int[] members = factor.members();
            double[] descent = new double[members.length];
            for (int place = 0; place < members.length; place++) {
                int i = members[place];
                descent[place] = -remaining * (slopes[i] + signs[i] * penalty.weight(entries[i]));
            }
            double[] direction = factor.solve(descent);
            RatioTest step = RatioTest.of(members.length, 1, place -> {
                int i = members[place];
                return penalty.stepToKink(entries[i], signs[i], x[i], direction[place]);
            });
            Vectors.scatter(step.length(), direction, members, x);
            if (!step.isBlocked()) {
                return;
            }
            x[members[step.blocker()]] = 0;
            signs[members[step.blocker()]] = 0;
            factor.remove(step.blocker());
            remaining *= 1 - step.length();
        }
    }

    private void updateSlopes() {
        double[] change = Symmetric.multiply(algebra, hessian, Vectors.axpy(x, -1, from.x()), pair);
        for (int i = 0; i < x.length; i++) {
            slopes[i] = from.gradient()[i] + change[i];
        }
    }
}
