package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.SampleLoss;
import org.jspecify.annotations.Nullable;

/** Least squares. */
final class SquaredLoss extends ResidualLoss {
    SquaredLoss(SampleLoss formula, double[] targets, double @Nullable [] weights) {
        super(formula, targets, weights);
    }

    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    double[] curvatures(double[] z, double[] slopes, double[] weights, double damping) {
        return weights;
    }
}
