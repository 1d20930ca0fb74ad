package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.SampleLoss;
import org.jspecify.annotations.Nullable;

/** The squared hinge, which is flat for samples that are classified with a margin of one or more. */
final class SquaredHingeLoss extends SeparableLoss {
    SquaredHingeLoss(SampleLoss formula, double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        super(formula, targets, weights, offsets);
    }

    @Override
    double[] curvatures(double[] z, double[] slopes, double[] weights, double damping) {
        double least = damping * curvatureBound();
        double[] curvatures = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            curvatures[i] = weights[i] * Math.max(least, formula().curvature(z[i], targets()[i]));
        }
        return curvatures;
    }
}
