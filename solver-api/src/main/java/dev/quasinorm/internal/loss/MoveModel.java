package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;

/** Estimates how a loss curves over a long move of one entry or group, from its curvature at one point. */
public final class MoveModel {
    private final LossFunction.MoveCurvature curvature;
    private final double mean;

    /**
     * The loss along one direction.
     *
     * @param squaredNorm its curvature, over the samples' {@linkplain #meanCurvature mean} one
     * @param nonlinearity about the largest share by which that curvature changes for each unit of the step
     */
    public record Section(double squaredNorm, double nonlinearity) {}

    /** Takes an evaluator that has just evaluated the predictions z. */
    MoveModel(LossFunction function, LossEvaluator evaluator, double[] z, double totalWeight) {
        curvature = function.curvatureForMoves(evaluator, z);
        // Among K classes, a sample's Hessian has K - 1 eigenvalues beside a zero.
        mean = Vectors.sum(curvature.hessian().diagonal()) / (totalWeight * Math.max(1, function.width() - 1));
    }

    /** Returns the samples' mean curvature. */
    public double meanCurvature() {
        return mean;
    }

    Section along(ColumnPool.Column image) {
        double[] values = image.values();
        double[] terms = curvature.hessian().quadraticTerms(image.rows(), values);
        double squares = Double.MIN_NORMAL + Vectors.sum(terms);
        for (int i = 0; i < terms.length; i++) {
            terms[i] *= Math.abs(values[i]);
        }
        return new Section(squares / mean, Vectors.sum(terms) / squares / curvature.range());
    }
}
