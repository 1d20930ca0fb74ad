package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.HostMatrix;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * The paper's second-order condition on the support: {@code H + lambda p (p - 1) diag(c_i |x_i|^(p - 2))} is positive
 * semidefinite. The paper multiplies this by x on both sides; here each side is divided by the root of the size of the
 * diagonal's two terms. Neither changes the sign of an eigenvalue, and this way they all have the same scale.
 */
public final class SecondOrder {
    /** How far below zero an eigenvalue may lie, through rounding and the first-order tolerance. */
    public static final double SLACK = 1e-8;

    private static final int LARGEST = 4096;

    private SecondOrder() {}

    /** Returns the least eigenvalue: infinity for an empty support, and empty without a Hessian of usable size. */
    public static OptionalDouble leastEigenvalue(Smooth f, Regularizer penalty, double[] x) {
        int[] support = penalty.movable(x);
        int k = support.length;
        if (k == 0) {
            return OptionalDouble.of(Double.POSITIVE_INFINITY);
        }
        if (k > LARGEST || !f.hasExactHessianProduct()) {
            return OptionalDouble.empty();
        }
        try (Scope scope = new Scope(f.backend())) {
            HostMatrix matrix = hessian(scope, f, support, x);
            PenaltyHessian own = new PenaltyHessian(penalty, support, Vectors.pick(x, support));
            double[] scales = new double[k];
            for (int j = 0; j < k; j++) {
                double size = Math.abs(matrix.get(j, j)) + own.tangential(j) - own.radial(j);
                scales[j] = size > 0 ? 1 / Math.sqrt(size) : 1;
            }
            own.addTo(matrix);
            HostMatrix eigenvalues = scope.matrix(k, 1);
            f.backend().algebra().eigenvalues(Symmetric.scaled(matrix, scales), eigenvalues);
            return OptionalDouble.of(eigenvalues.get(0, 0));
        }
    }

    private static HostMatrix hessian(Scope scope, Smooth f, int[] support, double[] x) {
        HostMatrix matrix = scope.matrix(support.length, support.length);
        if (BackendLoss.of(scope, f) instanceof ColumnLoss loss) {
            loss.at(support, Vectors.pick(x, support));
            loss.hessian(0).write(support, 0, matrix);
            return matrix;
        }
        HostEvaluator evaluator = new HostEvaluator(f, scope);
        evaluator.oracle().restrict(support);
        evaluator.value(Vectors.pick(x, support));
        UnaryOperator<double[]> product = evaluator.oracle().hessianProduct(0);
        for (int j = 0; j < support.length; j++) {
            matrix.writeColumn(j, product.apply(Vectors.spread(new double[] {1}, new int[] {j}, support.length)));
        }
        return matrix;
    }
}
