package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.DenseStorage;
import dev.quasinorm.io.internal.storage.Shape;
import dev.quasinorm.io.internal.storage.SparseEntries;
import dev.quasinorm.io.internal.table.input.InputTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;

/** Builds a feature matrix from some rows of a table. A missing number stays NaN. */
public final class Encoder {
    /** With fewer entries than this share, sparse storage is both smaller and faster. */
    private static final double DENSEST_SPARSE = 0.25;

    private final InputTable table;
    private final NumericColumns numbers;
    private final int[] rows;

    /** For each row of the table, its row in the matrix, or -1 if it is left out. */
    private final int[] places;

    private final EntrySink sink;
    private final Supplier<Matrix> result;

    /** Receives the entries of the matrix. Those that it does not receive are zero. */
    @FunctionalInterface
    private interface EntrySink {
        void set(int row, int column, double value);
    }

    /**
     * Starts a matrix, which is sparse if the table is, or if a row fills few of its features.
     *
     * @param filled how many features a row is taken to fill
     */
    public Encoder(Source source, InputTable table, NumericColumns numbers, int[] rows, int features, int filled) {
        this.table = table;
        this.numbers = numbers;
        this.rows = rows;
        places = new int[table.rows()];
        Arrays.fill(places, -1);
        for (int i = 0; i < rows.length; i++) {
            places[rows[i]] = i;
        }
        OptionalInt stored = table.sparseEntries();
        if (stored.isPresent() || filled < DENSEST_SPARSE * features) {
            SparseEntries entries =
                    new SparseEntries(source, stored.isPresent() ? stored.getAsInt() : (long) filled * rows.length);
            sink = (row, column, value) -> {
                if (value != 0 || stored.isPresent()) {
                    entries.add(row, column, value);
                }
            };
            result = () -> entries.toMatrix(rows.length, features);
        } else {
            DenseStorage storage = DenseStorage.allocate(
                    source, new Shape(rows.length, features, Order.COLUMN_MAJOR), table.isSingle());
            sink = storage::set;
            result = storage::toMatrix;
        }
    }

    /** Makes a numeric column into a feature. */
    public void copy(int column, int feature) {
        numbers.visit(column, (row, value) -> {
            if (places[row] >= 0) {
                sink.set(places[row], feature, value);
            }
        });
    }

    /** Makes a feature 1 where a numeric column lacks a value. */
    public void indicateGaps(int column, int feature) {
        numbers.visit(column, (row, value) -> {
            if (places[row] >= 0 && Double.isNaN(value)) {
                sink.set(places[row], feature, 1);
            }
        });
    }

    /** Makes a feature 1 in every row. */
    public void fillWithOnes(int feature) {
        for (int i = 0; i < rows.length; i++) {
            sink.set(i, feature, 1);
        }
    }

    /** Sets to 1, in each row, the features that stand for its text in a column. */
    public void indicate(int column, Function<String, List<Integer>> featuresOfCell) {
        Map<String, List<Integer>> known = new HashMap<>();
        for (int i = 0; i < rows.length; i++) {
            for (int feature : known.computeIfAbsent(table.label(rows[i], column), featuresOfCell)) {
                sink.set(i, feature, 1);
            }
        }
    }

    public Matrix toMatrix() {
        return result.get();
    }
}
