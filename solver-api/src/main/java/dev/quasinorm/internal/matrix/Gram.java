package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrix of some of a pool's columns, in both triangles. As columns come, it keeps the entries that it has.
 */
public final class Gram implements Resource {
    /**
     * A fold's entries are the whole ones less the held-out rows' share. That loses too many digits if the fold keeps
     * less than this share of a column's squared norm.
     */
    private static final double LEAST_SHARE = 1e-3;

    private final DenseAlgebra algebra;
    private final ColumnPool pool;
    private DenseAlgebra.Allocation storage;
    private int[] columns = {};

    /** The index of each of the pool's places, plus one; zero if it has none. */
    private int[] indices = {};

    private int known;

    /** Starts with no column. */
    public Gram(DenseAlgebra algebra, ColumnPool pool) {
        this.algebra = algebra;
        this.pool = pool;
        storage = algebra.allocate(0, 0);
    }

    /** Returns the matrix. */
    public HostMatrix matrix() {
        return storage.matrix().corner(columns.length, columns.length);
    }

    /** Returns where a column's row lies in the matrix. */
    public int index(int column) {
        return indices[pool.place(column)] - 1;
    }

    /** Returns where each column's row lies in the matrix. */
    public int[] indices(int[] some) {
        int[] found = new int[some.length];
        for (int k = 0; k < some.length; k++) {
            found[k] = index(some[k]);
        }
        return found;
    }

    /** Adds the wanted columns that it lacks, whose entries must then be computed. If it is full, the unwanted go. */
    public void cover(int[] wanted) {
        indices = Arrays.copyOf(indices, pool.places());
        int[] missing = Vectors.pick(wanted, Vectors.where(wanted.length, k -> index(wanted[k]) < 0));
        if (columns.length + missing.length > storage.matrix().rows()) {
            int[] kept = Vectors.pick(wanted, Vectors.where(wanted.length, k -> index(wanted[k]) >= 0));
            moveTo(kept, Math.min(pool.target() + 1, wanted.length + wanted.length / 5));
        }
        known = columns.length;
        columns = Vectors.concat(columns, missing);
        Arrays.fill(indices, 0);
        for (int k = 0; k < columns.length; k++) {
            indices[pool.place(columns[k])] = k + 1;
        }
    }

    private void moveTo(int[] kept, int capacity) {
        int[] from = indices(kept);
        double[] column = new double[columns.length];
        HostMatrix source = matrix();
        DenseAlgebra.Allocation larger = algebra.allocate(capacity, capacity);
        for (int j = 0; j < kept.length; j++) {
            source.readColumn(from[j], column);
            larger.matrix().corner(kept.length, kept.length).writeColumn(j, Vectors.pick(column, from));
        }
        storage.close();
        storage = larger;
        columns = kept;
    }

    /** Returns the parts of the work on the new entries, for any threads. {@link #mirror} must follow them all. */
    public List<Runnable> computation(double @Nullable [] weights, int rowsEach) {
        List<Runnable> parts = new ArrayList<>();
        for (int end = columns.length; end > known; end -= rowsEach) {
            int[] leading = Arrays.copyOf(columns, end);
            int first = Math.max(known, end - rowsEach);
            parts.add(() -> pool.gram(leading, first, weights, new ColumnPool.Rows(0, pool.rows()), matrix()));
        }
        return parts;
    }

    /**
     * Computes the new entries of a fold from those of all the rows, which must cover its columns. {@link #mirror} must
     * follow.
     *
     * @param counts tells whether a column matters in this fold
     * @return false if that was not accurate, so that they must still be computed
     */
    public boolean subtract(Gram whole, double @Nullable [] weights, ColumnPool.Rows heldOut, IntPredicate counts) {
        HostMatrix own = matrix();
        HostMatrix all = whole.matrix();
        int[] from = whole.indices(columns);
        double[] column = new double[all.rows()];
        pool.gram(columns, known, weights, heldOut, own);
        for (int j = 0; j < columns.length && known < columns.length; j++) {
            all.readColumn(from[j], column);
            for (int i = Math.max(j, known); i < columns.length; i++) {
                own.set(i, j, column[from[i]] - own.get(i, j));
            }
            if (counts.test(columns[j]) && own.get(j, j) < LEAST_SHARE * column[from[j]]) {
                return false;
            }
        }
        return true;
    }

    /** Returns all the columns that it has. */
    public int[] columns() {
        return columns;
    }

    /** Copies the new rows of the lower triangle to the upper one. */
    public void mirror() {
        Symmetric.mirror(matrix(), known);
        known = columns.length;
    }

    @Override
    public void close() {
        storage.close();
    }
}
