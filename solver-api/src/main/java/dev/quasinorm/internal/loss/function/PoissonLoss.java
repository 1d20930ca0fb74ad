package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.SampleLoss;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Half the deviance of counts. Its curvature is the predicted rate, which has no bound. */
final class PoissonLoss extends SeparableLoss {
    /** From within this distance, Newton's method reaches the logarithm of a rate in a few steps. */
    private static final double NEAR_LOG_RATE = 2;

    /** The mean count, or zero until it is needed. */
    private volatile double meanCount;

    PoissonLoss(SampleLoss formula, double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        super(formula, targets, weights, offsets);
    }

    @Override
    public boolean isOfCounts() {
        return true;
    }

    /** Returns the mean count, which is the mean curvature of any fit with an intercept. */
    @Override
    public double typicalCurvature() {
        if (meanCount == 0) {
            double[] weights = weights();
            double sum = weights == null ? Vectors.sum(targets()) : Vectors.dot(weights, targets());
            meanCount = sum > 0 ? sum / totalWeight() : 1;
        }
        return meanCount;
    }

    /**
     * No quadratic lies above the whole loss. So the damping is a share of a curvature that suffices on the way to the
     * sample's own minimum, and it may exceed one.
     */
    @Override
    double[] curvatures(double[] z, double[] slopes, double[] weights, double damping) {
        double least = damping * typicalCurvature();
        double[] curvatures = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            double count = weights[i] * targets()[i];
            double rate = count + slopes[i];
            curvatures[i] = Math.max(Math.max(rate, least * weights[i]), damping * Math.max(rate, count));
        }
        return curvatures;
    }

    @Override
    public double distantIntercept() {
        int[] rows = Vectors.where(targets().length, i -> weight(i) > 0);
        double[] offsets = Objects.requireNonNullElseGet(offsets(), () -> new double[targets().length]);
        double top = Vectors.max(Vectors.pick(offsets, rows));
        double exposure = Arrays.stream(rows)
                .mapToDouble(i -> weight(i) * Math.exp(offsets[i] - top))
                .sum();
        double intercept = Math.log(typicalCurvature() * totalWeight() / exposure) - top;
        return Math.abs(intercept) > NEAR_LOG_RATE ? intercept : 0;
    }

    @Override
    public boolean mayLackMinimum() {
        return true;
    }

    @Override
    public boolean tendsToZero(double[] z, int sample) {
        return z[sample] < 0 && targets()[sample] == 0;
    }

    @Override
    public boolean hasMargin(int sample, int margin) {
        return margin == 1 || targets()[sample] > 0;
    }
}
