package dev.quasinorm.internal.validation;

import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;

/** Compares the rows that count by their features. Each array has an entry for each of those rows, in order. */
public sealed interface RowPatterns permits StoredPatterns, ProjectedPatterns {
    /** Reads a dense or sparse matrix. */
    static RowPatterns of(SampleTable table) {
        return new StoredPatterns(table.features(), table.rows());
    }

    /** Works by products with a loaded matrix, whose last column is of ones. */
    static RowPatterns of(SampleTable table, Backend backend, DeviceMatrix matrix) {
        return new ProjectedPatterns(backend, matrix, table.rows());
    }

    /** Returns numbers that rows with equal features share, and no others do unless they are near copies. */
    long[] digests();

    /** Counts the features that are zero outside a single fold, but not everywhere. */
    int confined(int[] folds);
}
