package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Memory;
import dev.quasinorm.io.internal.storage.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The columns of a matrix, named by number. NaN marks a missing value. */
final class MatrixTable implements InputTable {
    /** A generous guess at what the name and the description of one feature take. */
    private static final int BYTES_PER_COLUMN = 200;

    /** The same for the target, label and weight of one row, which a sparse file can claim without storing anything. */
    private static final int BYTES_PER_ROW = 100;

    private final Matrix matrix;
    private final List<String> names;

    MatrixTable(Source source, Matrix matrix, int firstNumber) {
        Memory.requireHeap(
                source,
                "a table of " + matrix.rows() + " x " + matrix.columns(),
                (double) BYTES_PER_ROW * matrix.rows() + (double) BYTES_PER_COLUMN * matrix.columns());
        this.matrix = matrix;
        names = IntStream.range(0, matrix.columns())
                .mapToObj(j -> Integer.toString(firstNumber + j))
                .toList();
    }

    @Override
    public Naming naming() {
        return Naming.POSITION;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int rows() {
        return matrix.rows();
    }

    @Override
    public void visit(int column, NumberVisitor visitor) {
        if (matrix instanceof SparseMatrix sparse) {
            for (int k = sparse.starts()[column]; k < sparse.starts()[column + 1]; k++) {
                visitor.visit(sparse.rowIndices()[k], sparse.values()[k]);
            }
        } else if (matrix instanceof DenseMatrix dense && dense.isColumnMajor()) {
            for (Tile tile : dense.columnTiles(column, column + 1, 0)) {
                for (int i = 0; i < tile.rows(); i++) {
                    visitor.visit(tile.firstRow() + i, tile.entry(i));
                }
            }
        } else {
            for (int row = 0; row < matrix.rows(); row++) {
                visitor.visit(row, matrix.get(row, column));
            }
        }
    }

    @Override
    public Optional<Matrix> view(int[] columns) {
        if (!(matrix instanceof DenseMatrix dense
                && dense.isColumnMajor()
                && Policy.isLarge((long) dense.rows() * dense.columns()))) {
            return Optional.empty();
        }
        List<Tile> tiles = new ArrayList<>();
        for (int first = 0, end = 1; first < columns.length; end++) {
            if (end == columns.length || columns[end] > columns[end - 1] + 1) {
                tiles.addAll(dense.columnTiles(columns[first], columns[end - 1] + 1, first));
                first = end;
            }
        }
        return Optional.of(new DenseMatrix(tiles));
    }

    /** Spells whole numbers as text files do, without a point. */
    @Override
    public String text(int row, int column) {
        double value = matrix.get(row, column);
        if (value == (int) value) {
            return Integer.toString((int) value);
        }
        return isSingle() ? Float.toString((float) value) : Double.toString(value);
    }

    @Override
    public IntFunction<String> places() {
        return row -> "row " + (row + 1);
    }

    @Override
    public OptionalInt sparseEntries() {
        return matrix instanceof SparseMatrix sparse ? OptionalInt.of(sparse.entries()) : OptionalInt.empty();
    }

    @Override
    public boolean isSingle() {
        return matrix instanceof DenseMatrix dense && dense.tiles().get(0).isSingle();
    }
}
