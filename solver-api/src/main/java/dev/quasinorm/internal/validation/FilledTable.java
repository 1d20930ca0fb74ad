package dev.quasinorm.internal.validation;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnEdits;
import dev.quasinorm.internal.matrix.ColumnReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * A table whose gaps are filled, for each training set from its own rows, in one matrix.
 *
 * <p>The first columns are the features, filled from all the rows. Where a training set has another fill, a copy of the
 * feature follows, which serves that set instead. A fill is the roundest number near the median, so most sets agree on
 * it, and the more rows there are the fewer copies.
 */
public final class FilledTable {
    /** A fill lies between the quantiles at this distance from a half. */
    private static final double NEAR = 0.05;

    private final SampleTable table;
    private final int[] features;

    /** For each feature with gaps, its fill in each training set. */
    private final Map<Integer, double[]> fills;

    /** The fill in each column. */
    private final double[] values;

    private FilledTable(SampleTable source, Map<Integer, double[]> fills) {
        this.fills = fills;
        int n = source.features().columns();
        int[] copied = fills.entrySet().stream()
                .flatMapToInt(entry -> others(entry.getValue()).mapToInt(fill -> entry.getKey()))
                .toArray();
        features = Vectors.concat(Vectors.range(n), copied);
        values = DoubleStream.concat(
                        Arrays.stream(new double[n]), fills.values().stream().flatMapToDouble(FilledTable::others))
                .toArray();
        fills().forEach((feature, fill) -> values[feature] = fill);
        table = fills.isEmpty()
                ? source
                : new SampleTable(
                        filled(source.features(), copied),
                        source.weights(),
                        column -> source.name(features[column]),
                        source.rowNames());
    }

    /** Returns the fills that differ from the last, which is that of all the rows. */
    private static DoubleStream others(double[] fills) {
        return Arrays.stream(fills)
                .filter(fill -> fill != fills[fills.length - 1])
                .distinct();
    }

    /** Takes a table as it is. */
    public static FilledTable whole(SampleTable table) {
        return new FilledTable(table, Map.of());
    }

    /** Fills every NaN of a dense or sparse table. */
    public static FilledTable of(SampleTable table, RowOrder order) {
        Map<Integer, double[]> fills = new TreeMap<>();
        double[] weights = Vectors.pick(table.weights(), order.rows());
        ColumnReader.forEach(
                table.features(),
                Vectors.range(table.features().columns()),
                order.rows(),
                (j, count, places, values) -> {
                    if (Arrays.stream(values, 0, count).anyMatch(Double::isNaN)) {
                        fills.put(
                                j,
                                fillsOf(
                                        Vectors.spread(values, Arrays.copyOf(places, count), weights.length),
                                        weights,
                                        order));
                    }
                });
        return new FilledTable(table, fills);
    }

    private static double[] fillsOf(double[] column, double[] weights, RowOrder order) {
        int[] known = Vectors.where(column.length, k -> Double.isFinite(column[k]));
        RankedValues ranked = new RankedValues(Vectors.pick(column, known));
        double[] fills = new double[order.folds() + 1];
        for (int set = 0; set < fills.length; set++) {
            double[] training = weights.clone();
            Arrays.fill(training, order.heldOut(set).from(), order.heldOut(set).to(), 0);
            double[] own = Vectors.pick(training, known);
            fills[set] = Vectors.sum(own) == 0
                    ? 0
                    : roundest(ranked.quantile(own, 0.5 - NEAR), ranked.quantile(own, 0.5 + NEAR));
        }
        return fills;
    }

    /** Returns the number of a closed range that has the fewest digits, and of those one that ends in 5. */
    static double roundest(double low, double high) {
        if (low <= 0 && high >= 0) {
            return 0;
        }
        BigDecimal from = BigDecimal.valueOf(low);
        BigDecimal step = BigDecimal.ONE.scaleByPowerOfTen(from.precision() - from.scale() + 1);
        for (int k = 0; ; k++) {
            double multiple =
                    from.divide(step, 0, RoundingMode.CEILING).multiply(step).doubleValue();
            if (multiple <= high) {
                return multiple;
            }
            step = step.divide(BigDecimal.valueOf(k % 2 == 0 ? 2 : 5));
        }
    }

    private Matrix filled(Matrix source, int[] copied) {
        int[] edited = Vectors.where(features.length, column -> fills.containsKey(features[column]));
        return ColumnEdits.apply(
                source instanceof SparseMatrix sparse
                        ? sparse.select(features)
                        : extended((DenseMatrix) source, copied),
                edited,
                (cells, column) -> Arrays.setAll(cells, i -> Double.isNaN(cells[i]) ? values[column] : cells[i]));
    }

    /** Returns a view in which some columns come again at the end. */
    private static Matrix extended(DenseMatrix source, int[] copied) {
        DenseMatrix byColumns = source.isColumnMajor() || copied.length == 0
                ? source
                : (DenseMatrix) ColumnEdits.apply(source, new int[0], (cells, column) -> {});
        List<Tile> tiles = new ArrayList<>(byColumns.tiles());
        for (int k = 0; k < copied.length; k++) {
            tiles.addAll(byColumns.columnTiles(copied[k], copied[k] + 1, source.columns() + k));
        }
        return new DenseMatrix(tiles);
    }

    /** Returns the table of all the columns. */
    public SampleTable table() {
        return table;
    }

    /** Returns the feature in each column. The array is shared. */
    public int[] features() {
        return features;
    }

    /** Tells whether a training set takes its feature from this column. */
    public boolean serves(int column, int set) {
        double[] own = fills.isEmpty() ? null : fills.get(features[column]);
        return own == null || own[set] == values[column];
    }

    /** Returns the fill that all the rows give each feature with gaps. */
    public Map<Integer, Double> fills() {
        Map<Integer, Double> last = new TreeMap<>();
        fills.forEach((feature, own) -> last.put(feature, own[own.length - 1]));
        return Collections.unmodifiableMap(last);
    }
}
