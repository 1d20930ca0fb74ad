package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.FarColumns;
import dev.quasinorm.spi.SampleLoss;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A loss of the residual {@code z - y}. It takes any offsets out of its targets. */
abstract class ResidualLoss extends SeparableLoss {
    ResidualLoss(SampleLoss formula, double[] targets, double @Nullable [] weights) {
        super(formula, targets, weights, null);
    }

    @Override
    public final boolean isOfResiduals() {
        return true;
    }

    @Override
    public final LossFunction withOffsets(double @Nullable [] more) {
        return more == null ? this : with(Vectors.axpy(targets(), -1, more), weights(), null);
    }

    /** Returns the median of targets that lie far from zero beside their interquartile range. */
    @Override
    public final double distantIntercept() {
        double[] sample = sortedSample(i -> targets()[i]);
        double median = sample[sample.length / 2];
        double spread = sample[3 * sample.length / 4] - sample[sample.length / 4];
        // Shifting constant targets would make them all zero, and leave the tolerance without a scale.
        boolean varies = IntStream.range(0, targets().length).anyMatch(i -> weight(i) > 0 && targets()[i] != median);
        return varies && Math.abs(median) > FarColumns.FAR * spread ? median : 0;
    }
}
