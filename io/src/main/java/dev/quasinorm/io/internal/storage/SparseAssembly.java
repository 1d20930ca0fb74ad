package dev.quasinorm.io.internal.storage;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.io.internal.source.Source;
import java.util.function.Supplier;

/** The checks around building a sparse matrix from a file's arrays. */
public final class SparseAssembly {
    /**
     * For each row and each column, however few the entries. Sorting holds up to four counters at once, and that is
     * doubled because a collector cannot give its whole heap to large arrays.
     */
    private static final int BYTES_PER_LINE = 2 * 4 * Integer.BYTES;

    private SparseAssembly() {}

    /** Calls a factory of {@link SparseMatrix} if the shape can be held, and reports its faults as the file's. */
    public static SparseMatrix of(Source source, int rows, int columns, Supplier<SparseMatrix> factory) {
        Shape shape = new Shape(rows, columns, Order.COLUMN_MAJOR);
        shape.requireUsable(source);
        Memory.requireHeap(source, "a sparse " + shape + " matrix", BYTES_PER_LINE * ((double) rows + columns));
        try {
            return factory.get();
        } catch (InvalidInputException e) {
            throw source.fault("the sparse matrix is damaged: " + e.getMessage());
        }
    }

    /** Returns the matrix, after refusing NaN and infinity if the policy says so. */
    public static SparseMatrix checked(Source source, SparseMatrix matrix, Policy policy) {
        if (policy.refusesNonFinite()) {
            requireFinite(source, matrix, "the entry is not a finite number; replace it");
        }
        return matrix;
    }

    static void requireFinite(Source source, SparseMatrix matrix, String problem) {
        for (int j = 0; j < matrix.columns(); j++) {
            for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
                if (!Double.isFinite(matrix.values()[k])) {
                    throw source.fault("row " + (matrix.rowIndices()[k] + 1) + ", column " + (j + 1) + ": " + problem);
                }
            }
        }
    }
}
