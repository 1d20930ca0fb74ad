package dev.quasinorm.internal.matrix;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.data.Tile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Collects the columns of a changed copy of a matrix, in order. */
sealed interface ColumnWriter {
    /**
     * Starts a copy of some columns. It is sparse if the original is, and else lies in native memory, where the CPU
     * backend need not copy it again.
     */
    static ColumnWriter like(Matrix original, int columns) {
        return original instanceof SparseMatrix sparse
                ? new Sparse(original.rows(), columns, sparse.entries())
                : new Dense(original.rows(), columns);
    }

    /** Takes the next column's first {@code count} values and their rows. A dense copy takes all rows. */
    void add(int count, int[] places, double[] values);

    /** Returns the copy, once it has all its columns. */
    Matrix build();

    /** A dense copy in native memory, whose tiles are filled in turn. */
    final class Dense implements ColumnWriter {
        private final DenseMatrix matrix;
        private int tile;
        private int column;

        Dense(int m, int n) {
            matrix = DenseMatrix.tiled(
                    m,
                    n,
                    Order.COLUMN_MAJOR,
                    (offset, count) -> ByteBuffer.allocateDirect(Math.multiplyExact(count, Double.BYTES))
                            .order(ByteOrder.nativeOrder())
                            .asDoubleBuffer());
        }

        @Override
        public void add(int count, int[] places, double[] values) {
            Tile current = matrix.tiles().get(tile);
            current.doubles().put(column * current.rows(), values, 0, count);
            if (++column == current.columns()) {
                tile++;
                column = 0;
            }
        }

        @Override
        public Matrix build() {
            return matrix;
        }
    }

    /** A sparse copy, whose arrays grow if the edits add nonzeros. */
    final class Sparse implements ColumnWriter {
        private final int rows;
        private final int[] starts;
        private int[] indices;
        private double[] entries;
        private int columns;

        Sparse(int m, int n, int expected) {
            rows = m;
            starts = new int[n + 1];
            indices = new int[expected];
            entries = new double[expected];
        }

        @Override
        public void add(int count, int[] places, double[] values) {
            int start = starts[columns];
            int end = Math.addExact(start, count);
            if (end > entries.length) {
                indices = Arrays.copyOf(indices, Math.max(end, end + end / 4));
                entries = Arrays.copyOf(entries, indices.length);
            }
            System.arraycopy(places, 0, indices, start, count);
            System.arraycopy(values, 0, entries, start, count);
            starts[++columns] = end;
        }

        @Override
        public Matrix build() {
            return SparseMatrix.ofColumns(rows, columns, starts, indices, entries);
        }
    }
}
