package dev.quasinorm.cpu.internal.columns;

import java.util.Objects;

/** The check that every kind of block makes on the columns that it is asked to hold. */
public final class ColumnIndices {
    private ColumnIndices() {}

    /** Returns a copy of {@code wanted}, which must have at most {@code capacity} indices, all below {@code bound}. */
    public static int[] checked(int[] wanted, int capacity, int bound) {
        Objects.checkFromIndexSize(0, wanted.length, capacity);
        for (int column : wanted) {
            Objects.checkIndex(column, bound);
        }
        return wanted.clone();
    }
}
