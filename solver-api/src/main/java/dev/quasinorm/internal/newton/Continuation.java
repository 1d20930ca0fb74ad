package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * Leads an l1 solve from an empty support to its penalty through larger ones.
 *
 * <p>On correlated columns the entries that look best at first are mostly dropped again. Staying near the path of
 * solutions avoids them, and cuts the active set's updates about fourfold.
 */
final class Continuation {
    /** The ratio of each lambda to the last: for Newton steps, and while spectral gradient steps suffice. */
    private static final double RATIO = 0.5;

    private static final double SPECTRAL_RATIO = 0.3;

    private final OptimalityTest target;
    private double inflation;
    private double ratio = RATIO;
    private int[] support = new int[0];

    /** Starts from the first point's own penalty if {@code gradual}, and otherwise goes straight to the target. */
    Continuation(OptimalityTest target, boolean gradual) {
        this.target = target;
        inflation = gradual ? Double.MAX_VALUE : 1;
    }

    /** Returns the test, with its penalty, for the round that begins at a set's point. */
    OptimalityTest next(WorkingSet set, Accuracy accuracy) {
        if (hasArrived()) {
            return target;
        }
        Regularizer penalty = target.penalty();
        int[] current = Vectors.pick(set.entries(), Vectors.support(set.values()));
        double stride = set.choice(penalty, accuracy) == SolverChoice.SPECTRAL_GRADIENT ? SPECTRAL_RATIO : RATIO;
        // On a fixed support the solution path is nearly linear, so lambda can fall faster.
        ratio = current.length > 0 && Arrays.equals(current, support) ? ratio * ratio : stride;
        support = current;
        inflation = ratio * Math.min(inflation, steepest(set.slopes(), penalty, penalty.closure(current)));
        return hasArrived()
                ? target
                : new OptimalityTest(
                        set.loss().scale(), penalty.withLambda(inflation * penalty.lambda()), target.tolerance());
    }

    /** Returns the least multiple of the penalty that would hold every entry outside a support at zero. */
    private static double steepest(Slopes slopes, Regularizer penalty, int[] support) {
        BitSet nonzero = Vectors.setOf(support);
        IntToDoubleFunction rate = slopes.descentRates(penalty);
        double steepest = 0;
        for (int k = 0; k < slopes.values().length; k++) {
            double weight = penalty.weight(slopes.entry(k));
            if (rate.applyAsDouble(k) > steepest * weight && weight > 0 && !nonzero.get(slopes.entry(k))) {
                steepest = rate.applyAsDouble(k) / weight;
            }
        }
        return steepest;
    }

    /** Tells whether the last penalty was the target. */
    boolean hasArrived() {
        return inflation <= 1;
    }
}
