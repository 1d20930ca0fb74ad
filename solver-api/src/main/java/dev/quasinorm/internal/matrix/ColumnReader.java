package dev.quasinorm.internal.matrix;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Reads the columns of a dense or sparse matrix, on some of its rows, without making a sparse one dense. */
public final class ColumnReader {
    /** The entries of a dense matrix that are copied at a time. */
    private static final int BATCH_ENTRIES = 1 << 16;

    private ColumnReader() {}

    /** Tells whether a matrix can be read here, or only through a backend. */
    public static boolean reads(Matrix matrix) {
        return matrix instanceof DenseMatrix || matrix instanceof SparseMatrix;
    }

    /** Takes one column. The arrays are reused for the next. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes the first {@code count} stored values, and for each its place among the chosen rows. */
        void visit(int column, int count, int[] places, double[] values);
    }

    /** Visits some columns in turn. */
    public static void forEach(Matrix matrix, int[] columns, int[] rows, Visitor visitor) {
        if (matrix instanceof SparseMatrix sparse) {
            forEach(sparse, columns, rows, visitor);
            return;
        }
        int m = matrix.rows();
        int width = Math.max(1, Math.min(columns.length, BATCH_ENTRIES / m));
        double[] batch = new double[width * m];
        double[] values = new double[rows.length];
        int[] places = Vectors.range(rows.length);
        for (int first = 0; first < columns.length; first += width) {
            int[] some = Arrays.copyOfRange(columns, first, Math.min(columns.length, first + width));
            ((DenseMatrix) matrix).copyColumns(some, Vectors.range(some.length), DoubleBuffer.wrap(batch));
            for (int c = 0; c < some.length; c++) {
                pick(batch, c * m, rows, values);
                visitor.visit(some[c], rows.length, places, values);
            }
        }
    }

    /** Hands over some columns of a loaded matrix, each with its place in the list. They are read by products. */
    public static void forEach(Backend backend, DeviceMatrix matrix, int[] columns, ObjIntConsumer<double[]> visit) {
        try (Scope scope = new Scope(backend)) {
            ColumnBlock block = scope.own(matrix.newBlock(columns.length));
            block.gather(columns);
            DeviceVector unit = scope.vector(columns.length);
            DeviceVector image = scope.vector(matrix.rows());
            for (int k = 0; k < columns.length; k++) {
                unit.write(Vectors.spread(new double[] {1}, new int[] {k}, columns.length));
                block.apply(unit, image);
                visit.accept(image.read(), k);
            }
        }
    }

    private static void pick(double[] batch, int offset, int[] rows, double[] values) {
        for (int k = 0; k < rows.length; k++) {
            values[k] = batch[offset + rows[k]];
        }
    }

    private static void forEach(SparseMatrix matrix, int[] columns, int[] rows, Visitor visitor) {
        int[] placeOf = new int[matrix.rows()];
        Arrays.fill(placeOf, -1);
        for (int k = 0; k < rows.length; k++) {
            placeOf[rows[k]] = k;
        }
        int[] places = new int[rows.length];
        double[] values = new double[rows.length];
        for (int j : columns) {
            int count = 0;
            for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
                if (placeOf[matrix.rowIndices()[k]] >= 0 && matrix.values()[k] != 0) {
                    places[count] = placeOf[matrix.rowIndices()[k]];
                    values[count++] = matrix.values()[k];
                }
            }
            visitor.visit(j, count, places, values);
        }
    }
}
