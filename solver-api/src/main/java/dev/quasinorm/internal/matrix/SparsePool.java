package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sparse columns, whose entries may come in any order. All the rows are one band. */
final class SparsePool extends ColumnPool {
    private final int[] all;
    private int[][] indices = {};
    private double[][] values = {};

    SparsePool(int rows, int features) {
        super(rows, features);
        all = Vectors.range(rows);
    }

    @Override
    void grow(int held, int wanted) {
        indices = Arrays.copyOf(indices, wanted);
        values = Arrays.copyOf(values, wanted);
    }

    @Override
    void store(int place, Column column) {
        indices[place] = Objects.requireNonNullElse(column.rows(), all);
        values[place] = column.values();
    }

    @Override
    public Column column(int column) {
        return new Column(indices[place(column)], values[place(column)]);
    }

    @Override
    public long entries(int[] columns) {
        long entries = 0;
        for (int column : columns) {
            entries += values[place(column)].length;
        }
        return entries;
    }

    @Override
    public List<Rows> bands() {
        return List.of(new Rows(0, rows()));
    }

    @Override
    public void add(int[] columns, double[] x, int width, Rows band, double[] z) {
        for (int c = 0; c < columns.length; c++) {
            double[] own = values[place(columns[c])];
            int[] where = indices[place(columns[c])];
            if (width == 1) {
                Vectors.scatter(x[c], own, where, z);
            } else {
                BlockVectors.scatter(x, c, width, own, where, z);
            }
        }
    }

    @Override
    public void dot(int[] columns, double[] x, int width, Rows band, double[] y) {
        for (int c = 0; c < columns.length; c++) {
            double[] own = values[place(columns[c])];
            int[] where = indices[place(columns[c])];
            if (width == 1) {
                x[c] += Vectors.dot(own, where, y);
            } else {
                BlockVectors.gather(x, c, width, own, where, y);
            }
        }
    }

    @Override
    public void dotSquares(int[] columns, double[] x, int width, Rows band, double[] y) {
        for (int c = 0; c < columns.length; c++) {
            double[] own = values[place(columns[c])];
            BlockVectors.gather(x, c, width, Vectors.times(own, own), indices[place(columns[c])], y);
        }
    }

    @Override
    public double[][] multiply(int[] columns, double[][] xs, Rows range) {
        double[][] images = new double[xs.length][];
        for (int k = 0; k < xs.length; k++) {
            double[] z = new double[rows()];
            add(columns, xs[k], 1, range, z);
            images[k] = Arrays.copyOfRange(z, range.from(), range.to());
        }
        return images;
    }

    /** The work is one multiplication for each pair of entries that share a row. */
    @Override
    public void gram(int[] columns, int known, double @Nullable [] weights, Rows range, HostMatrix gram) {
        int[] places = places(columns);
        ByRow fresh = new ByRow(places, known, weights, range);
        double[] sums = new double[places.length];
        for (int j = 0; j < places.length && known < places.length; j++) {
            int first = Math.max(j, known);
            Arrays.fill(sums, first, places.length, 0);
            fresh.addProducts(indices[places[j]], values[places[j]], first, sums);
            gram.buffer().put(gram.index(first, j), sums, first, places.length - first);
        }
    }

    /** The weighted entries of the last of some columns, row by row, and in each row from the last column back. */
    private final class ByRow {
        private final int[] starts = new int[rows() + 1];
        private final int[] owners;
        private final double[] entries;

        ByRow(int[] places, int known, double @Nullable [] weights, Rows range) {
            boolean[] counts = new boolean[rows()];
            for (int i = range.from(); i < range.to(); i++) {
                counts[i] = weights == null || weights[i] != 0;
            }
            for (int j = known; j < places.length; j++) {
                for (int row : indices[places[j]]) {
                    starts[row] += counts[row] ? 1 : 0;
                }
            }
            for (int i = 0; i < rows(); i++) {
                starts[i + 1] += starts[i];
            }
            owners = new int[starts[rows()]];
            entries = new double[owners.length];
            for (int j = known; j < places.length; j++) {
                place(j, indices[places[j]], values[places[j]], weights, counts);
            }
        }

        private void place(int owner, int[] where, double[] own, double @Nullable [] weights, boolean[] counts) {
            for (int k = 0; k < where.length; k++) {
                if (counts[where[k]]) {
                    int slot = --starts[where[k]];
                    owners[slot] = owner;
                    entries[slot] = weights == null ? own[k] : weights[where[k]] * own[k];
                }
            }
        }

        void addProducts(int[] where, double[] own, int first, double[] sums) {
            for (int k = 0; k < where.length; k++) {
                int end = starts[where[k] + 1];
                for (int slot = starts[where[k]]; slot < end && owners[slot] >= first; slot++) {
                    sums[owners[slot]] += own[k] * entries[slot];
                }
            }
        }
    }

    @Override
    public void close() {
        // It holds nothing outside the heap.
    }
}
