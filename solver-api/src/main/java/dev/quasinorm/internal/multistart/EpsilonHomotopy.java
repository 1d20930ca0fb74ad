package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.math.Vectors;
import java.util.function.IntToDoubleFunction;

/**
 * Reweighted least squares from the point of least norm, under a smoothing that shrinks: the variances are
 * {@code u_j^2 + epsilon} (Chartrand and Yin, <i>Iteratively Reweighted Algorithms for Compressive Sensing</i>, 2008).
 *
 * <p>That is the paper's IRL2 at the exponent zero, which finds more supports than the objective's own does. Epsilon
 * falls from the largest squared effect to the noise, so entries are settled in the order of their size.
 */
final class EpsilonHomotopy {
    private static final double RATIO = 0.6;

    /**
     * The largest prior variance over epsilon, which bounds the system's condition number. A larger variance is
     * clipped, and its mean is shifted so that the prior's gradient at the current estimate stays the same.
     */
    private static final double WIDEST = 1e3;

    private EpsilonHomotopy() {}

    /** Returns the effects at the end. */
    static double[] run(RidgeRegression ridge) {
        Effects effects = ridge.effects();
        double[] u = ridge.solve();
        for (double epsilon = RATIO * effects.largestSquare(Vectors.pick(u, effects.penalised()));
                epsilon > 1 && ridge.mayContinue();
                epsilon = RATIO * Math.min(epsilon, effects.largestSquare(Vectors.pick(u, effects.penalised())))) {
            IntToDoubleFunction sizes = effects.sizes(u);
            for (int j : effects.penalised()) {
                double size = sizes.applyAsDouble(j);
                double wanted = (size * size / effects.groupSize() + epsilon) / effects.cost(j);
                double variance = Math.min(wanted, WIDEST * epsilon);
                ridge.setPrior(j, u[j] * (1 - variance / wanted), variance);
            }
            u = ridge.solve();
        }
        return u;
    }
}
