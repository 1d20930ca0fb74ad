package dev.quasinorm.cpu.internal.sparse;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrix of sparse columns. Their entries are first sorted by row, so that the work is one multiplication for
 * each pair of entries that share a row, and columns that never meet cost nothing but their zero.
 */
final class SparseGram {
    private final CscView columns;

    /** Row i has the entries from {@code rowStarts[i]} up to {@code rowStarts[i + 1]}, from the last column back. */
    private final int[] rowStarts;

    private final int[] places;
    private final double[] values;

    SparseGram(CscView columns) {
        this.columns = columns;
        rowStarts = new int[columns.rows() + 1];
        places = new int[Math.toIntExact(columns.entries())];
        values = new double[places.length];
        for (int j = 0; j < columns.count(); j++) {
            for (int k = columns.start(j); k < columns.end(j); k++) {
                rowStarts[columns.row(k)]++;
            }
        }
        for (int i = 0; i < columns.rows(); i++) {
            rowStarts[i + 1] += rowStarts[i];
        }
        for (int j = 0; j < columns.count(); j++) {
            for (int k = columns.start(j); k < columns.end(j); k++) {
                int slot = --rowStarts[columns.row(k)];
                places[slot] = j;
                values[slot] = columns.value(k);
            }
        }
    }

    /** Writes the lower triangle of {@code B' diag(w) B}. */
    void write(ParallelLoops loops, @Nullable DoubleBuffer weights, HostMatrix gram) {
        int order = columns.count();
        double perColumn = places.length / Math.max(1.0, order);
        double cost = (order + perColumn * places.length / columns.rows()) / 2;
        HostMatrix target = gram.corner(order, order);
        loops.forRanges(order, ParallelLoops.width(cost), (from, to) -> {
            double[] sums = new double[order];
            for (int j = from; j < to; j++) {
                Arrays.fill(sums, j, order, 0);
                addColumn(j, weights, sums);
                target.buffer().put(target.index(j, j), sums, j, order - j);
            }
        });
    }

    /** Adds the products of column j with itself and with those after it. */
    private void addColumn(int j, @Nullable DoubleBuffer weights, double[] sums) {
        for (int k = columns.start(j); k < columns.end(j); k++) {
            int row = columns.row(k);
            double factor = weights == null ? columns.value(k) : weights.get(row) * columns.value(k);
            for (int slot = rowStarts[row]; slot < rowStarts[row + 1] && places[slot] >= j; slot++) {
                sums[places[slot]] += factor * values[slot];
            }
        }
    }
}
