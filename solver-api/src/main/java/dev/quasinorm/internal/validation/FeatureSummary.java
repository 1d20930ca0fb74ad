package dev.quasinorm.internal.validation;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.matrix.FarColumns;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Workers;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Statistics of each feature: its mean, standard deviation and hash ("digest") in each training set, and its outlying
 * ("wild") cells.
 */
public final class FeatureSummary {
    /** The most columns of a cluster's matrix that are searched for wild cells, since each takes a pass. */
    private static final int SEARCHED = 16;

    /** The entries that one task reads. */
    private static final int TASK_ENTRIES = 1 << 20;

    /** The squares of values up to this size, and down to its inverse, neither overflow nor underflow. */
    private static final double LARGEST = 1e140;

    /** Sums of squares give a variance to ten digits or more, if it is at least this share of them. */
    private static final double RELIABLE = 1e-5;

    private final SampleTable data;
    private final RowOrder order;
    private final double[] weights;
    private final FoldMoments moments;

    /** For each training set and feature, a hash of the feature's values in that set. */
    private final long[][] digests;

    private final double[] sizes;
    private final boolean[] unusable;
    private final Queue<WildCells.Cell> wild = new ConcurrentLinkedQueue<>();

    private FeatureSummary(SampleTable data, RowOrder order) {
        this.data = data;
        this.order = order;
        int n = data.features().columns();
        weights = Vectors.pick(data.weights(), order.rows());
        moments = new FoldMoments(order, weights, n);
        digests = new long[order.folds() + 1][n];
        sizes = new double[n];
        unusable = new boolean[n];
    }

    /**
     * Reads a dense or sparse matrix, once.
     *
     * @throws InvalidInputException if a feature is not finite, or too extreme to compute with
     */
    public static FeatureSummary read(SampleTable data, RowOrder order, int threads) {
        FeatureSummary summary = new FeatureSummary(data, order);
        Matrix matrix = data.features();
        int n = matrix.columns();
        int[] rows = Vectors.union(order.rows(), Vectors.range(matrix.rows()));
        double each = matrix instanceof SparseMatrix sparse ? (double) sparse.entries() / n : matrix.rows();
        int width = (int) Math.max(
                1,
                Math.max(TASK_ENTRIES, 4.0 * (matrix instanceof SparseMatrix ? rows.length : 0))
                        / (each + 8.0 * order.folds() + 1));
        try (Workers workers = new Workers(threads)) {
            workers.forEach(
                    (n - 1) / width + 1,
                    task -> ColumnReader.forEach(
                            matrix,
                            IntStream.range(task * width, (int) Math.min(n, (task + 1L) * width))
                                    .toArray(),
                            rows,
                            summary::add));
        }
        for (int j = 0; j < n; j++) {
            summary.requireUsable(j);
        }
        return summary;
    }

    /**
     * Measures a loaded matrix by products. Only a column whose spread is lost in its sums, or lies largely in one
     * fold, is fetched.
     */
    public static FeatureSummary measure(SampleTable data, RowOrder order, Backend backend, DeviceMatrix matrix) {
        FeatureSummary summary = new FeatureSummary(data, order);
        int[] doubtful = Vectors.union(summary.measure(backend, matrix), summary.lopsided());
        int[] places = Vectors.range(order.rows().length);
        int width = Math.max(1, 16 * TASK_ENTRIES / matrix.rows());
        for (int first = 0; first < doubtful.length; first += width) {
            int[] some = Arrays.copyOfRange(doubtful, first, Math.min(doubtful.length, first + width));
            ColumnReader.forEach(
                    backend,
                    matrix,
                    some,
                    (column, k) ->
                            summary.addValues(some[k], places.length, places, Vectors.pick(column, order.rows())));
        }
        return summary;
    }

    /** Returns the features that lose most of their spread, but not all, when some fold is held out. */
    private int[] lopsided() {
        double[] ratios = new double[sizes.length];
        for (int set = 0; set < order.folds(); set++) {
            double[] own = moments.deviations(set);
            for (int j = 0; j < ratios.length; j++) {
                double ratio = own[j] == 0 ? 0 : moments.deviations()[j] / own[j];
                ratios[j] = ratio > WildCells.SPREAD_RATIO ? Math.max(ratios[j], ratio) : ratios[j];
            }
        }
        return Vectors.largest(ratios, SEARCHED);
    }

    private int[] measure(Backend backend, DeviceMatrix matrix) {
        int sets = digests.length;
        boolean[] doubtful = new boolean[sizes.length];
        // Equal columns have equal products with a random vector, and no others do.
        double[] random = new SplittableRandom(1).doubles(weights.length, -1, 1).toArray();
        try (Scope scope = new Scope(backend)) {
            HostMatrix ys = scope.matrix(matrix.rows(), 2 * sets);
            HostMatrix sums = scope.matrix(matrix.columns(), 2 * sets);
            for (int set = 0; set < sets; set++) {
                ys.writeColumn(set, within(set, weights));
                ys.writeColumn(sets + set, within(set, random));
            }
            backend.applyTransposed(matrix, ys, sums);
            for (int set = 0; set < sets; set++) {
                double[] squares = ColumnNorms.of(backend, matrix, within(set, weights));
                double total = squares[sizes.length];
                for (int j = 0; j < sizes.length; j++) {
                    double mean = sums.get(j, set) / total;
                    double variance = squares[j] / total - mean * mean;
                    moments.set(set, j, mean, Math.sqrt(Math.max(0, variance)));
                    digests[set][j] =
                            mix(Double.doubleToLongBits(sums.get(j, sets + set))) + Double.doubleToLongBits(mean);
                    doubtful[j] |= variance < RELIABLE * squares[j] / total;
                }
            }
        }
        return Vectors.where(doubtful.length, j -> doubtful[j]);
    }

    /** Scatters values from fold order to the table's rows, with zeros outside a training set. */
    private double[] within(int set, double[] values) {
        double[] own = values.clone();
        Arrays.fill(own, order.heldOut(set).from(), order.heldOut(set).to(), 0);
        return Vectors.spread(own, order.rows(), data.features().rows());
    }

    /** Summarises a column. Its places index the rows of positive weight in fold order, and then the other rows. */
    private void add(int j, int count, int[] places, double[] values) {
        long[] runs = new long[digests.length];
        double size = 0;
        for (int k = 0; k < count; k++) {
            if (places[k] < weights.length) {
                size = Math.max(size, Math.abs(values[k]));
                runs[moments.runOf(places[k])] += values[k] == 0
                        ? 0
                        : mix(Double.doubleToRawLongBits(values[k]) + 0x9E3779B97F4A7C15L * places[k]);
            } else {
                unusable[j] |= values[k] != 0;
            }
        }
        long whole = Arrays.stream(runs).sum();
        for (int set = 0; set < runs.length; set++) {
            digests[set][j] = set == order.folds() ? whole : whole - runs[set];
        }
        sizes[j] = size;
        unusable[j] = unusable[j]
                && IntStream.range(0, count).anyMatch(k -> !(Math.abs(values[k]) <= FarColumns.FAR * sizes[j]));
        addValues(j, count, places, values);
    }

    private void addValues(int j, int count, int[] places, double[] values) {
        moments.add(j, count, places, values);
        wild.addAll(new WildCellSearch(j, order.rows(), count, places, values)
                .find(moments.means()[j], moments.deviations()[j]));
    }

    static long mix(long word) {
        long mixed = (word ^ (word >>> 31)) * 0xD6E8FEB86659FD93L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 29);
    }

    private void requireUsable(int j) {
        if (sizes[j] == 0 || (sizes[j] > 1 / LARGEST && sizes[j] < LARGEST)) {
            return;
        }
        for (int row : data.rows()) {
            if (!Double.isFinite(data.features().get(row, j))) {
                throw new InvalidInputException(data.name(j) + " is "
                        + data.features().get(row, j) + " in " + data.rowNames().apply(row) + ", but must be finite");
            }
        }
        throw new InvalidInputException(data.name(j) + " has values of the size " + sizes[j]
                + ", which is too extreme to compute with; rescale it");
    }

    /** Returns the wild cells of the features that pass a test. */
    public WildCells wildCells(IntPredicate used) {
        return WildCells.among(
                wild.stream().filter(cell -> used.test(cell.feature())).toList(), weights.length);
    }

    /** Returns the means and standard deviations. */
    public FoldMoments moments() {
        return moments;
    }

    /**
     * Returns for each of some features the one that stands for it in a training set. Of those that are equal there,
     * that is the one with the least factor, and among those the first.
     */
    public int[] representatives(int set, int[] features, IntToDoubleFunction factor) {
        int[] labels = DenseLabels.of(
                Arrays.stream(features).mapToLong(j -> digests[set][j]).toArray());
        int[] kept = new int[features.length];
        Arrays.fill(kept, -1);
        for (int k = 0; k < features.length; k++) {
            int known = kept[labels[k]];
            kept[labels[k]] =
                    known < 0 || factor.applyAsDouble(features[k]) < factor.applyAsDouble(known) ? features[k] : known;
        }
        return Vectors.pick(kept, labels);
    }

    /** Tells whether a row of zero weight holds something that could upset a product, such as NaN. */
    public boolean isSpoiled(int feature) {
        return unusable[feature];
    }
}
