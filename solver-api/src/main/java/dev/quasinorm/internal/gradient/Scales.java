package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The per-entry scaling of accelerated steps: a diagonal preconditioner, and the units for smoothing.
 *
 * @param columns the entries
 * @param curvatures the curvature of f along each
 * @param units the least nonzero size that each would take by itself, or null if the penalty is linear. Measured in it,
 *     one epsilon smooths all entries alike, whatever their columns' lengths
 * @param factors those that leave the penalty as it is in these units, or null for ones
 */
record Scales(int[] columns, double[] curvatures, double @Nullable [] units, double @Nullable [] factors) {
    /** A curvature below this share of the largest is taken for rounding, in a column that is really zero. */
    private static final double NEGLIGIBLE = 1e-24;

    static Scales of(Smooth f, Regularizer penalty, int[] columns) {
        double[] curvatures =
                Arrays.stream(columns).mapToDouble(f.curvatures(penalty)).toArray();
        double largest = largest(curvatures);
        Arrays.setAll(curvatures, k -> curvatures[k] > NEGLIGIBLE * largest ? curvatures[k] : largest);
        double[] given = penalty.factors() == null ? null : Vectors.pick(penalty.factors(), columns);
        if (penalty.shape().isLinear()) {
            return new Scales(columns, curvatures, null, given);
        }
        double[] units = new double[columns.length];
        double[] factors = new double[columns.length];
        for (int k = 0; k < columns.length; k++) {
            double jump = penalty.shape().jump(penalty.weight(columns[k]) / curvatures[k]);
            units[k] = jump > 0 && Double.isFinite(jump) ? jump : 1;
            factors[k] = penalty.shape().secant(given == null ? 1 : given[k], units[k]);
        }
        return new Scales(columns, curvatures, units, factors);
    }

    double largestCurvature() {
        return largest(curvatures);
    }

    private static double largest(double[] curvatures) {
        return Arrays.stream(curvatures).filter(h -> h > 0).max().orElse(1);
    }
}
