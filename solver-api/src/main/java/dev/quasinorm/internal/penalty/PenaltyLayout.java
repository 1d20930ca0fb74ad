package dev.quasinorm.internal.penalty;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a problem's unknowns lie in one vector, for its penalty.
 *
 * @param columns the number of A's columns
 * @param width how many consecutive entries each stands for
 * @param intercept whether as many more follow, which are free
 * @param nonNegative whether the others must not be negative
 */
public record PenaltyLayout(int columns, int width, boolean intercept, boolean nonNegative) {
    /** Returns the penalty with a lambda of one, from each column's factor and group label if there are any. */
    public Regularizer unit(double p, double @Nullable [] given, int @Nullable [] labels) {
        int size = columns * width;
        int n = size + (intercept ? width : 0);
        double[] factors = given == null && !intercept
                ? null
                : Arrays.copyOf(given == null ? Vectors.ones(size) : Vectors.repeatEach(given, width), n);
        Partition groups = labels == null && width == 1 ? null : groups(labels, factors, n);
        if (groups != null && nonNegative) {
            throw new InvalidInputException("non-negativity cannot be combined with groups");
        }
        return new Regularizer(new Lp(p), 1, factors, nonNegative ? new Bounds(size) : Bounds.NONE, groups);
    }

    /** An entry without a penalty stands alone. Returns null if all entries do. */
    private @Nullable Partition groups(int @Nullable [] labels, double @Nullable [] factors, int n) {
        Partition labelled = Partition.of(columns, j -> labels == null ? j : labels[j]);
        Partition groups =
                Partition.of(n, j -> factors != null && factors[j] == 0 ? -1 - j : labelled.groupOf(j / width));
        return groups.count() == n ? null : groups;
    }
}
