package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.Vectors;

/**
 * Guards against a start whose Poisson rates are huge. A Newton step divides such a rate only by e, so a descent from
 * there would take thousands of them.
 */
public final class SteepStart {
    /** The most that the loss may be, as a multiple of its size at zero. */
    private static final double HIGHEST = 1e12;

    private SteepStart() {}

    /** Returns x, halved as often as it takes to bring the rates within reach. */
    public static double[] shorten(Smooth f, double[] x) {
        if (!(f instanceof LinearModel model && !model.function().hasCurvatureBound())) {
            return x;
        }
        LossEvaluator losses = model.function().evaluator();
        double[] predictions = model.predict(x);
        double[] zeros = new double[predictions.length];
        double share = 1;
        while (share > 0 && losses.evaluate(Vectors.axpy(zeros, share, predictions)) > HIGHEST * f.magnitude()) {
            share /= 2;
        }
        return Vectors.axpy(new double[x.length], share, x);
    }
}
