package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Resource;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Host copies of the working-set columns, which all the problems of a batch share. Any number of threads may read it,
 * while none adds to it.
 *
 * <p>Columns keep the numbers that they have in A. After A's features come two more: {@link #ones} and {@link #target}.
 * Each dense feature is held less a typical value of its own, which the intercept takes up, so that Gram matrices keep
 * their digits.
 */
public abstract sealed class ColumnPool implements Resource permits DensePool, SparsePool {
    /** The sample size of the median that centres a column. Unlike the mean, a median is near every fold's mean. */
    private static final int SAMPLE = 15;

    /** Up to so many features are all fetched at once, and are not screened. */
    public static final int NARROW = 128;

    private final int rows;

    private final int[] places;
    private final double[] centres;
    private final Deque<Integer> vacant = new ArrayDeque<>();
    private int size;

    /**
     * A column's entries.
     *
     * @param rows the row of each value, or null if every row has one
     */
    public record Column(int @Nullable [] rows, double[] values) {
        /** Returns a column without its zeros if they are at least half of it. Each row has {@code width} values. */
        public static Column of(double[] values, int width) {
            int[] rows = BlockVectors.of(Vectors.support(values), width);
            return 2L * rows.length * width > values.length
                    ? new Column(null, values)
                    : new Column(rows, Vectors.pick(values, BlockVectors.entries(rows, width)));
        }
    }

    /** A range of the rows, from the first up to the last, exclusive. */
    public record Rows(int from, int to) {
        /** Returns their number. */
        public int count() {
            return to - from;
        }
    }

    ColumnPool(int rows, int features) {
        this.rows = rows;
        places = new int[features + 2];
        centres = new double[features + 2];
        Arrays.fill(places, -1);
    }

    /** Returns a pool that holds the ones and the targets. */
    public static ColumnPool of(DenseAlgebra algebra, boolean sparse, int features, double[] targets) {
        int m = targets.length;
        ColumnPool pool = sparse ? new SparsePool(m, features) : new DensePool(algebra, m, features);
        pool.reserve(new int[] {pool.ones(), pool.target()});
        pool.store(pool.place(pool.ones()), new Column(null, Vectors.ones(m)));
        pool.store(pool.place(pool.target()), new Column(null, targets));
        return pool;
    }

    /** Returns the number of rows. */
    public final int rows() {
        return rows;
    }

    /** Returns the number of the column of ones, which is the intercept's entry if there is one. */
    public final int ones() {
        return places.length - 2;
    }

    /** Returns the number of the column of targets. */
    public final int target() {
        return places.length - 1;
    }

    /** Tells whether the columns are stored without their zeros. */
    public final boolean isSparse() {
        return this instanceof SparsePool;
    }

    /** Returns how many columns are held. */
    public final int size() {
        return size - vacant.size();
    }

    /** Returns an exclusive upper bound on the storage positions ("places") of the held columns. */
    final int places() {
        return size;
    }

    /** Tells whether a column is held. */
    public final boolean holds(int column) {
        return places[column] >= 0;
    }

    /**
     * Returns every column in the order of its storage, if a product with all of them is quicker than one with so many.
     * That needs a dense pool of few features, which holds them all in an order that does not depend on its users.
     */
    public final Optional<int[]> allColumnsRatherThan(int count) {
        if (isSparse() || ones() > NARROW || size() < places.length || 3 * count < places.length) {
            return Optional.empty();
        }
        int[] stored = new int[places.length];
        for (int column = 0; column < places.length; column++) {
            stored[places[column]] = column;
        }
        return Optional.of(stored);
    }

    /** Returns what was subtracted from a column. */
    public final double centre(int column) {
        return centres[column];
    }

    final int place(int column) {
        return places[column];
    }

    final int[] places(int[] columns) {
        return Vectors.pick(places, columns);
    }

    /** Tells whether so many more columns could be addressed. */
    public final boolean canAdd(int count) {
        return isSparse() || size() + count <= DensePool.WIDEST;
    }

    /** Makes room for new columns. Several threads may then {@link #fill} them. */
    public final void reserve(int[] columns) {
        int added = Math.max(0, columns.length - vacant.size());
        grow(size, size + added);
        for (int column : columns) {
            places[column] = vacant.isEmpty() ? size++ : vacant.remove();
            centres[column] = 0;
        }
    }

    /** Evicts all features but the given ones, so that their storage can be reused. */
    public final void retain(int[] columns) {
        boolean[] kept = new boolean[places.length];
        for (int column : columns) {
            kept[column] = true;
        }
        for (int column = 0; column < ones(); column++) {
            if (holds(column) && !kept[column]) {
                vacant.add(places[column]);
                places[column] = -1;
            }
        }
    }

    /** Takes a reserved column's first {@code count} values, and their rows. */
    public final void fill(int column, int count, int[] where, double[] values) {
        if (2 * count <= rows) {
            store(place(column), new Column(Arrays.copyOf(where, count), Arrays.copyOf(values, count)));
            return;
        }
        double[] full = new double[rows];
        for (int k = 0; k < count; k++) {
            full[where[k]] = values[k];
        }
        double[] sample = new double[SAMPLE];
        Arrays.setAll(sample, k -> full[(int) ((k + 0.5) * rows / SAMPLE)]);
        Arrays.sort(sample);
        double centre = sample[SAMPLE / 2];
        for (int i = 0; i < rows; i++) {
            full[i] -= centre;
        }
        centres[column] = centre;
        store(place(column), new Column(null, full));
    }

    abstract void grow(int held, int wanted);

    abstract void store(int place, Column column);

    /** Returns a column, whose arrays must not be changed. */
    public abstract Column column(int column);

    /** Returns the number of entries that some columns store. */
    public abstract long entries(int[] columns);

    /** Returns ranges that cover the rows. The products below take one at a time, and find it still in cache. */
    public abstract List<Rows> bands();

    /**
     * Computes {@code Z += B X} on a band, where B is some columns.
     *
     * @param width the columns of X and Z, whose arrays hold one row after another
     */
    public abstract void add(int[] columns, double[] x, int width, Rows band, double[] z);

    /** Computes {@code X += B' Y} over a band, where B is some columns and X and Y are row-major. */
    public abstract void dot(int[] columns, double[] x, int width, Rows band, double[] y);

    /** Returns {@code B' Y} over all the rows. */
    public final double[] dot(int[] columns, int width, double[] y) {
        double[] products = new double[columns.length * width];
        bands().forEach(band -> dot(columns, products, width, band, y));
        return products;
    }

    /** Computes {@code X += C' Y} over a band, where C holds the squares of B's entries. */
    public abstract void dotSquares(int[] columns, double[] x, int width, Rows band, double[] y);

    /** Returns {@code B x} on a range of rows, for each of several x. */
    public abstract double[][] multiply(int[] columns, double[][] xs, Rows range);

    /**
     * Writes the last rows of the lower triangle of {@code B' diag(w) B}, summed over a range of B's rows. Entries
     * above the diagonal in those rows are unspecified afterwards.
     *
     * @param known how many leading rows of the result to leave as they are
     * @param weights w, none negative, or null for ones
     */
    public abstract void gram(int[] columns, int known, double @Nullable [] weights, Rows range, HostMatrix gram);

    /** Returns the cost of the work on some columns. */
    public final ColumnCosts costs(int[] columns) {
        return new ColumnCosts(rows, columns.length, (double) entries(columns), isSparse());
    }
}
