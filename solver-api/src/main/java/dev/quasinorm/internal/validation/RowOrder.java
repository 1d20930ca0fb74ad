package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of positive weight in consecutive <em>runs</em>: one for each fold, and last those that are never held out.
 * The <em>training sets</em> are the complements of the folds, and last all the rows.
 *
 * @param ends where each of those runs ends
 */
public record RowOrder(int[] rows, int[] ends) {
    /** Orders the rows that count, given the held-out rows of each fold. */
    public static RowOrder of(int[] counted, List<int[]> folds) {
        int[] ends = new int[folds.size() + 1];
        for (int f = 0; f < folds.size(); f++) {
            ends[f] = (f == 0 ? 0 : ends[f - 1]) + folds.get(f).length;
        }
        ends[folds.size()] = counted.length;
        return new RowOrder(
                Vectors.union(folds.stream().flatMapToInt(Arrays::stream).toArray(), counted), ends);
    }

    /** Returns the number of folds, which is also the index of the training set with all the rows. */
    public int folds() {
        return ends.length - 1;
    }

    /** Returns the places of a run. */
    ColumnPool.Rows run(int index) {
        return new ColumnPool.Rows(index == 0 ? 0 : ends[index - 1], ends[index]);
    }

    /** Returns the places that a training set holds out. */
    public ColumnPool.Rows heldOut(int set) {
        return set == folds() ? new ColumnPool.Rows(0, 0) : run(set);
    }

    /** Returns the rows at those places. */
    public int[] heldOutRows(int set) {
        return Arrays.copyOfRange(rows, heldOut(set).from(), heldOut(set).to());
    }
}
