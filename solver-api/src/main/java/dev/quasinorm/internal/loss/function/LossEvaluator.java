package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import java.util.Objects;

/** Evaluates a {@link LossFunction} with its gradient and Hessian in the predictions. An instance serves one thread. */
public abstract class LossEvaluator {
    /** The weight of each sample. */
    final double[] weights;

    /** The weighted derivative by each prediction, and the weighted loss of each sample. */
    final double[] slopes;

    final double[] terms;

    private final LossFunction function;
    private final double[] shifted;

    LossEvaluator(LossFunction function) {
        int samples = function.targets().length;
        this.function = function;
        weights = Objects.requireNonNullElseGet(function.weights(), () -> Vectors.ones(samples));
        slopes = new double[samples * function.width()];
        terms = new double[samples];
        shifted = new double[function.offsets() == null ? 0 : slopes.length];
    }

    /** Writes the slopes and terms of a range of the samples, whose predictions include their offsets. */
    abstract void compute(double[] z, int from, int to);

    /** Returns the Hessian at the last evaluation, whose predictions with their offsets are given. */
    abstract PredictionHessian differentiate(double[] z, double damping);

    /** Returns the loss, and computes its {@link #slopes}. */
    public final double evaluate(double[] predictions) {
        return evaluate(predictions, 0, terms.length);
    }

    /** Returns the loss of a range of the samples, and computes their {@link #slopes}. */
    public final double evaluate(double[] predictions, int from, int to) {
        double[] offsets = function.offsets();
        for (int i = from * function.width(); offsets != null && i < to * function.width(); i++) {
            shifted[i] = predictions[i] + offsets[i];
        }
        compute(offsets == null ? predictions : shifted, from, to);
        return Vectors.sum(terms, from, to);
    }

    /** Returns the gradient in the predictions. The next evaluation overwrites the array. */
    public final double[] slopes() {
        return slopes;
    }

    /**
     * Returns the Hessian at the predictions, which must be those last evaluated. Later evaluations do not change it.
     *
     * @param damping from 0 up: each sample's curvature is raised to at least this share of one at which the quadratic
     *     model lies above the loss
     */
    public final PredictionHessian hessian(double[] predictions, double damping) {
        return differentiate(function.offsets() == null ? predictions : shifted, damping);
    }
}
