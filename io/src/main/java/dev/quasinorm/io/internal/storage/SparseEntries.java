package dev.quasinorm.io.internal.storage;

import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.io.internal.source.Source;
import java.util.Arrays;

/** The entries of a sparse matrix, gathered in any order. Those that share a place are added up. */
public final class SparseEntries {
    private static final int ENTRY_BYTES = 2 * Integer.BYTES + Double.BYTES;

    /** The matrix is built while the gathered entries are still held. */
    private static final int PEAK_BYTES = ENTRY_BYTES + Integer.BYTES + Double.BYTES;

    private final Source source;
    private int[] rows = new int[0];
    private int[] columns = new int[0];
    private double[] values = new double[0];
    private int count;

    /** Makes room for the entries expected, after refusing a number that cannot be held. More may follow. */
    public SparseEntries(Source source, long expected) {
        this.source = source;
        resize(Memory.arrayLength(source, expected, PEAK_BYTES));
    }

    public void add(int row, int column, double value) {
        if (count == values.length) {
            resize(Math.max(count + 1L, Math.min(count + count / 2L + 16, Memory.LONGEST_ARRAY)));
        }
        rows[count] = row;
        columns[count] = column;
        values[count++] = value;
    }

    private void resize(long capacity) {
        int length = Memory.arrayLength(source, capacity, ENTRY_BYTES);
        rows = Arrays.copyOf(rows, length);
        columns = Arrays.copyOf(columns, length);
        values = Arrays.copyOf(values, length);
    }

    /** Moves every entry one column to the left. */
    public void shiftLeft() {
        for (int k = 0; k < count; k++) {
            columns[k]--;
        }
    }

    /** Returns the matrix of entries that were all finite, and refuses it if a sum is not. */
    public SparseMatrix toMatrix(int height, int width) {
        SparseMatrix matrix = SparseAssembly.of(
                source, height, width, () -> SparseMatrix.ofEntries(height, width, count, rows, columns, values));
        if (matrix.entries() < count) {
            SparseAssembly.requireFinite(source, matrix, "the sum of the entries there overflows; rescale the data");
        }
        return matrix;
    }
}
