package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.SampleLoss;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Huber's loss: quadratic for residuals up to delta, and straight beyond it. */
final class HuberLoss extends ResidualLoss {
    private final double delta;

    /** The median size of the targets, or NaN until it is needed. */
    private volatile double typicalSize = Double.NaN;

    HuberLoss(SampleLoss formula, double[] targets, double @Nullable [] weights) {
        super(formula, targets, weights);
        delta = formula.delta();
    }

    /**
     * At a residual r beyond delta, the quadratic of curvature {@code delta / |r|} lies above the loss. Damping toward
     * a curvature of one would instead hold every step to the size of delta.
     */
    @Override
    double[] curvatures(double[] z, double[] slopes, double[] weights, double damping) {
        double[] curvatures = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            double size = Math.abs(z[i] - targets()[i]);
            curvatures[i] = weights[i] * (size <= delta ? 1 : damping * delta / size);
        }
        return curvatures;
    }

    /**
     * Averages the curvature over {@code |r| <= band}, where the band is delta or, if larger, the lower quartile of the
     * residuals' sizes. A long move changes residuals by far more than a small delta.
     */
    @Override
    public MoveCurvature curvatureForMoves(LossEvaluator evaluator, double[] z) {
        double[] sizes = sortedSample(i -> Math.abs(z[i] - targets()[i]));
        double band = Math.max(delta, sizes[sizes.length / 4]);
        double[] curvatures = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            double size = Math.abs(z[i] - targets()[i]);
            curvatures[i] = weight(i) * (size <= band ? delta / band : MOVE_DAMPING * delta / size);
        }
        return new MoveCurvature(new DiagonalHessian(curvatures), band);
    }

    @Override
    public OptionalDouble curvedBand() {
        return OptionalDouble.of(2 * delta);
    }

    /**
     * An outlier adds to the loss without limit, while its size has no effect on the solution. So each sample counts
     * only up to a residual of delta or, if that is more, of {@link #COUNTED_RESIDUAL} times the targets' size.
     */
    @Override
    public double ceiling() {
        return formula().value(delta / flatness(COUNTED_RESIDUAL), 0) * totalWeight();
    }

    @Override
    public double flatness(double share) {
        if (Double.isNaN(typicalSize)) {
            typicalSize = typicalSize();
        }
        return Math.min(1, delta / (share * typicalSize));
    }

    /** Only samples on the quadratic part pass an error in the prediction on to the gradient. */
    @Override
    public double roundingShare(double meanLoss) {
        return Math.max(flatness(COUNTED_RESIDUAL), 1 / Math.sqrt(targets().length));
    }
}
