package dev.quasinorm.internal.math;

import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/** Solves {@code H d = b} approximately, by preconditioned conjugate gradients. */
public final class ConjugateGradient {
    private ConjugateGradient() {}

    /**
     * Returns a direction with {@code b'd > 0}, unless b is zero. If the matrix proves indefinite, that is the last
     * iterate before the proof.
     *
     * @param inverseDiagonal the preconditioner; an entry of zero holds that entry of d at zero
     * @param reduction the share of the preconditioned residual's norm that may remain
     * @param proceed tells whether another product may follow, given how many have been taken
     */
    public static double[] solve(
            UnaryOperator<double[]> hessian,
            double[] inverseDiagonal,
            double[] b,
            double reduction,
            IntPredicate proceed) {
        return solve(hessian, residual -> Vectors.times(inverseDiagonal, residual), b, reduction, proceed);
    }

    /** Does so for any preconditioner, given as the product with a positive semidefinite matrix. */
    public static double[] solve(
            UnaryOperator<double[]> hessian,
            UnaryOperator<double[]> preconditioner,
            double[] b,
            double reduction,
            IntPredicate proceed) {
        int n = b.length;
        double[] d = new double[n];
        double[] residual = b.clone();
        double[] search = new double[n];
        double previous = Double.POSITIVE_INFINITY;
        double enough = 0;
        for (int k = 0; proceed.test(k); k++) {
            double[] scaled = preconditioner.apply(residual);
            double norm = Vectors.dot(scaled, residual);
            enough = k == 0 ? reduction * reduction * norm : enough;
            if (norm <= enough) {
                break;
            }
            for (int i = 0; i < n; i++) {
                search[i] = scaled[i] + norm / previous * search[i];
            }
            previous = norm;
            double[] image = hessian.apply(search);

            double curvature = Vectors.dot(search, image);
            if (!(curvature > 0)) {
                return k == 0 ? search : d;
            }
            for (int i = 0; i < n; i++) {
                d[i] += norm / curvature * search[i];
                residual[i] -= norm / curvature * image[i];
            }
        }
        return d;
    }
}
