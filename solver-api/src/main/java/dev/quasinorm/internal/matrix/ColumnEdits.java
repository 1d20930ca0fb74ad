package dev.quasinorm.internal.matrix;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Changes some columns of a dense or sparse matrix, and leaves the original as it is. */
public final class ColumnEdits {
    /**
     * The most columns that are copied alone. Each cuts the matrix into more tiles, and products take those in turn.
     */
    private static final int FEW = 256;

    private ColumnEdits() {}

    /**
     * Returns the changed matrix. It shares the other columns if they lie apart in memory, and is otherwise a copy.
     *
     * @param columns in increasing order
     * @param edit changes all the entries of a column in place, given its number
     */
    public static Matrix apply(Matrix source, int[] columns, ObjIntConsumer<double[]> edit) {
        if (!(source instanceof DenseMatrix dense && dense.isColumnMajor() && columns.length <= FEW)) {
            return copy(source, Vectors.range(source.columns()), columns, edit);
        }
        DenseMatrix changed = (DenseMatrix) copy(source, columns, columns, edit);
        List<Tile> tiles = new ArrayList<>();
        int next = 0;
        for (int k = 0; k < columns.length; k++) {
            tiles.addAll(dense.columnTiles(next, columns[k], next));
            tiles.addAll(changed.columnTiles(k, k + 1, columns[k]));
            next = columns[k] + 1;
        }
        tiles.addAll(dense.columnTiles(next, dense.columns(), next));
        return new DenseMatrix(tiles);
    }

    private static Matrix copy(Matrix source, int[] taken, int[] edited, ObjIntConsumer<double[]> edit) {
        int m = source.rows();
        int[] all = Vectors.range(m);
        ColumnWriter copy = ColumnWriter.like(source, taken.length);
        ColumnReader.forEach(source, taken, all, (j, count, places, values) -> {
            if (Arrays.binarySearch(edited, j) < 0) {
                copy.add(count, places, values);
                return;
            }
            double[] column = Vectors.spread(values, Arrays.copyOf(places, count), m);
            edit.accept(column, j);
            int[] stored = source instanceof SparseMatrix ? Vectors.support(column) : all;
            copy.add(stored.length, stored, Vectors.pick(column, stored));
        });
        return copy.build();
    }
}
