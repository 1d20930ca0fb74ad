package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.SampleLoss;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The logistic loss, of labels -1 and 1 or of proportions from 0 to 1. */
final class LogisticLoss extends SeparableLoss {
    LogisticLoss(SampleLoss formula, double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        super(formula, targets, weights, offsets);
    }

    private boolean isOfProportions() {
        return formula().kind() == SampleLoss.Kind.BINOMIAL;
    }

    /** The curvature is {@code q (1 - q)}. The probability q is recovered from the slope, which saves an exp. */
    @Override
    double[] curvatures(double[] z, double[] slopes, double[] weights, double damping) {
        double least = damping * curvatureBound();
        double[] curvatures = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            curvatures[i] = slopes[i] / (weights[i] + Double.MIN_NORMAL);
        }
        double[] targets = targets();
        double proportional = isOfProportions() ? 1 : 0;
        for (int i = 0; i < z.length; i++) {
            double probability = Math.abs(proportional * targets[i] + curvatures[i]);
            curvatures[i] = weights[i] * Math.max(least, probability * (1 - probability));
        }
        return curvatures;
    }

    /** Returns the entropy of the proportions. */
    @Override
    public double saturated() {
        return isOfProportions()
                ? IntStream.range(0, targets().length)
                        .mapToDouble(i -> -weight(i) * formula().conjugate(0, targets()[i]))
                        .sum()
                : 0;
    }

    /** A sample's curvature is at most its loss, so the mean loss bounds the mean curvature. */
    @Override
    public double roundingShare(double meanLoss) {
        return Math.min(1, meanLoss / curvatureBound());
    }

    @Override
    public boolean mayLackMinimum() {
        return true;
    }

    @Override
    public boolean tendsToZero(double[] z, int sample) {
        return z[sample] < 0 ? targets()[sample] <= 0 : z[sample] > 0 && targets()[sample] == 1;
    }

    @Override
    public boolean hasMargin(int sample, int margin) {
        return margin == 0 ? targets()[sample] > 0 : targets()[sample] < 1;
    }
}
