package dev.quasinorm.internal.math;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/** Solves {@code H d = b} approximately, by preconditioned conjugate gradients. */
public final class ConjugateGradient {
    /**
     * Up to this order each residual is made orthogonal to all earlier ones again. Rounding otherwise loses that, and
     * an ill-conditioned system then takes many times its order in products.
     */
    private static final int LARGEST_REORTHOGONALISED = 512;

    private ConjugateGradient() {}

    /** A residual, its product with the preconditioner, and the inner product of the two. */
    private record Residual(double[] plain, double[] scaled, double norm) {}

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

    /** Solves with any preconditioner, given as the product with a positive semidefinite matrix. */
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
        List<Residual> earlier = new ArrayList<>();
        for (int k = 0; proceed.test(k); k++) {
            for (Residual old : earlier) {
                double share = Vectors.dot(old.scaled(), residual) / old.norm();
                for (int i = 0; i < n; i++) {
                    residual[i] -= share * old.plain()[i];
                }
            }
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
            if (n <= LARGEST_REORTHOGONALISED) {
                earlier.add(new Residual(residual.clone(), scaled, norm));
            }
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
