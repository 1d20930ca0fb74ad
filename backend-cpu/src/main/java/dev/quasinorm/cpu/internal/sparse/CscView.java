package dev.quasinorm.cpu.internal.sparse;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.SparseMatrix;
import java.nio.DoubleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Products with all or some of a sparse matrix's columns, read from the caller's arrays. */
final class CscView {
    /** The vectors that share one reading of an entry. */
    static final int BATCH = 4;

    private final ParallelLoops loops;
    private final int[] starts;
    private final int[] indices;
    private final double[] values;
    private final int @Nullable [] chosen;
    private final int rows;
    private final int count;
    private final long entries;

    /** Takes the columns in {@code chosen}, which must not change, or all of them if it is null. */
    CscView(ParallelLoops loops, SparseMatrix matrix, int @Nullable [] chosen) {
        this.loops = loops;
        this.chosen = chosen;
        starts = matrix.starts();
        indices = matrix.rowIndices();
        values = matrix.values();
        rows = matrix.rows();
        count = chosen == null ? matrix.columns() : chosen.length;
        long total = chosen == null ? matrix.entries() : 0;
        for (int j = 0; chosen != null && j < count; j++) {
            total += end(j) - start(j);
        }
        entries = total;
    }

    int rows() {
        return rows;
    }

    int count() {
        return count;
    }

    long entries() {
        return entries;
    }

    /** Returns the number of the first entry of the column at place j. */
    int start(int j) {
        return starts[chosen == null ? j : chosen[j]];
    }

    /** Returns the number after that of its last entry. */
    int end(int j) {
        return starts[(chosen == null ? j : chosen[j]) + 1];
    }

    int row(int entry) {
        return indices[entry];
    }

    double value(int entry) {
        return values[entry];
    }

    /** Computes {@code image += A x}, without reading the columns whose entry of x is zero. */
    void add(DoubleBuffer x, DoubleBuffer image) {
        loops.sum(count, entries + count, image, (from, to, sums) -> {
            for (int j = from; j < to; j++) {
                double factor = x.get(j);
                if (factor != 0) {
                    int end = end(j);
                    for (int k = start(j); k < end; k++) {
                        sums.put(indices[k], sums.get(indices[k]) + factor * values[k]);
                    }
                }
            }
        });
    }

    /** Computes {@code image = A' y}. */
    public void applyTransposed(DoubleBuffer y, DoubleBuffer image) {
        forColumns((from, to) -> {
            for (int j = from; j < to; j++) {
                double sum = 0;
                int end = end(j);
                for (int k = start(j); k < end; k++) {
                    sum += values[k] * y.get(indices[k]);
                }
                image.put(j, sum);
            }
        });
    }

    /** Does so for {@link #BATCH} vectors, given row by row so that an entry's factors share a cache line. */
    public void applyTransposed(DoubleBuffer interleaved, List<DoubleBuffer> images) {
        DoubleBuffer[] out = images.toArray(DoubleBuffer[]::new);
        forColumns((from, to) -> {
            for (int j = from; j < to; j++) {
                double sum0 = 0;
                double sum1 = 0;
                double sum2 = 0;
                double sum3 = 0;
                int end = end(j);
                for (int k = start(j); k < end; k++) {
                    int row = BATCH * indices[k];
                    sum0 += values[k] * interleaved.get(row);
                    sum1 += values[k] * interleaved.get(row + 1);
                    sum2 += values[k] * interleaved.get(row + 2);
                    sum3 += values[k] * interleaved.get(row + 3);
                }
                out[0].put(j, sum0);
                out[1].put(j, sum1);
                out[2].put(j, sum2);
                out[3].put(j, sum3);
            }
        });
    }

    /** Computes {@code norms_j = sum_i w_i A_ij^2}. */
    void squaredNorms(@Nullable DoubleBuffer weights, DoubleBuffer norms) {
        forColumns((from, to) -> {
            for (int j = from; j < to; j++) {
                double sum = 0;
                int end = end(j);
                for (int k = start(j); k < end; k++) {
                    sum += (weights == null ? values[k] : weights.get(indices[k]) * values[k]) * values[k];
                }
                norms.put(j, sum);
            }
        });
    }

    private void forColumns(ParallelLoops.Range body) {
        loops.forRanges(count, ParallelLoops.width(1 + entries / Math.max(1.0, count)), body);
    }
}
