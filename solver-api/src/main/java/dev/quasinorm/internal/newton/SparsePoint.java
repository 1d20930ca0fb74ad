package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;

/**
 * A point that is zero outside some entries, so that handling it costs nothing for each column of A.
 *
 * @param entries those that may be nonzero, which are whole groups
 * @param values their values
 */
public record SparsePoint(int[] entries, double[] values) {
    /** Returns a point on all n entries by its support and its unpenalised entries. */
    public static SparsePoint of(double[] x, Regularizer penalty) {
        int[] entries = Vectors.union(penalty.support(x), penalty.freeEntries());
        return new SparsePoint(entries, Vectors.pick(x, entries));
    }

    /** Returns the same point without the penalised entries and groups that are zero. */
    public SparsePoint trimmed(Regularizer penalty) {
        IntToDoubleFunction size = penalty.sizes(entries, values);
        int[] places =
                Vectors.where(entries.length, k -> size.applyAsDouble(k) != 0 || penalty.weight(entries[k]) == 0);
        return new SparsePoint(Vectors.pick(entries, places), Vectors.pick(values, places));
    }

    /** Returns all n entries. */
    public double[] spread(int n) {
        return Vectors.spread(values, entries, n);
    }
}
