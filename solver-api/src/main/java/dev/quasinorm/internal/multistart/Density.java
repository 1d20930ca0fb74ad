package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;

/** The size of a support beside the number of samples. The fuller it is, the likelier that a sparser one was missed. */
public enum Density {
    /** Under half of the samples. In general position, no other support so small fits the same data exactly. */
    SPARSE,
    /** At least half. A failure on noisy data ends here, and so does a success near the limit of recovery. */
    DENSE,
    /** Nearly all. So many columns would fit any data, and a failure on exact data ends here. */
    FULL;

    private static final double NEARLY_ALL = 0.85;

    /** Classifies a point. All count as sparse under a ridge term or the caller's own function, which set no limit. */
    public static Density of(Smooth f, double[] x) {
        double share = f instanceof LinearModel model && model.ridge().weight() == 0
                ? Vectors.support(x).length / (double) model.function().count()
                : 0;
        return share >= NEARLY_ALL ? FULL : share >= 0.5 ? DENSE : SPARSE;
    }
}
