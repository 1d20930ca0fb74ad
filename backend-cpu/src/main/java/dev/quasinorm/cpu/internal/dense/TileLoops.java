package dev.quasinorm.cpu.internal.dense;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The passes over a tile that BLAS lacks: double-precision sums of floats, and sums of squares.
 *
 * <p>A line is a row or a column, whichever is contiguous. Java 17 vectorises neither a floating-point sum nor a
 * widening, so the loops take four lines at a time, which keeps four sums and four streams from memory in flight. A
 * last group that is short repeats a line.
 */
final class TileLoops {
    private static final int GROUP = 4;

    /** The sums that {@link #combine} builds at a time, few enough to stay in the second-level cache. */
    private static final int STRIP = 16384;

    private final ParallelLoops loops;
    private final boolean byRows;
    private final boolean single;

    // One of these is empty. As read-only views, writable and mapped tiles have one class, so reads are inlined.
    private final FloatBuffer floats;
    private final DoubleBuffer doubles;

    private final boolean squared;
    private final int count;
    private final int length;

    /** Views a tile's entries, or their squares. */
    TileLoops(ParallelLoops loops, Tile tile, boolean squared) {
        this.loops = loops;
        byRows = tile.order() == Order.ROW_MAJOR;
        single = tile.isSingle();
        floats = single ? tile.floats().asReadOnlyBuffer() : FloatBuffer.allocate(0);
        doubles = single ? DoubleBuffer.allocate(0) : tile.doubles().asReadOnlyBuffer();
        this.squared = squared;
        count = byRows ? tile.rows() : tile.columns();
        length = byRows ? tile.columns() : tile.rows();
    }

    /** Computes {@code image += A' y}. */
    void addTransposed(DoubleBuffer y, DoubleBuffer image) {
        if (byRows) {
            combine(IntStream.range(0, count).toArray(), y, image);
        } else {
            dot(y, image);
        }
    }

    /** Adds to each line's sum its dot product with a vector. */
    void dot(DoubleBuffer vector, DoubleBuffer sums) {
        loops.forRanges(count, GROUP * ParallelLoops.width((double) GROUP * length), (from, to) -> {
            double[] dots = new double[GROUP];
            for (int line = from; line < to; line += GROUP) {
                dotGroup(line, to - 1, vector, dots);
                for (int k = 0; k < Math.min(GROUP, to - line); k++) {
                    sums.put(line + k, sums.get(line + k) + dots[k]);
                }
            }
        });
    }

    private void dotGroup(int first, int last, DoubleBuffer vector, double[] dots) {
        int start0 = first * length;
        int start1 = Math.min(first + 1, last) * length;
        int start2 = Math.min(first + 2, last) * length;
        int start3 = Math.min(first + 3, last) * length;
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int i = 0; i < length; i++) {
            double factor = vector.get(i);
            sum0 += factor * entry(start0 + i);
            sum1 += factor * entry(start1 + i);
            sum2 += factor * entry(start2 + i);
            sum3 += factor * entry(start3 + i);
        }
        dots[0] = sum0;
        dots[1] = sum1;
        dots[2] = sum2;
        dots[3] = sum3;
    }

    /** Adds to each line's sum its dot product with a vector that is zero outside {@code support}. */
    void dot(int[] support, DoubleBuffer vector, DoubleBuffer sums) {
        loops.forRanges(count, ParallelLoops.width((double) TileProducts.PICK_COST * support.length), (from, to) -> {
            for (int line = from; line < to; line++) {
                double sum = 0;
                for (int i : support) {
                    sum += vector.get(i) * entry(line * length + i);
                }
                sums.put(line, sums.get(line) + sum);
            }
        });
    }

    /** Adds to {@code sums} the given lines, each times its entry of {@code factors}. */
    void combine(int[] lines, DoubleBuffer factors, DoubleBuffer sums) {
        loops.sum(lines.length, (long) lines.length * length, sums, (from, to, share) -> {
            double[] strip = new double[Math.min(STRIP, length)];
            int[] starts = new int[GROUP];
            double[] weights = new double[GROUP];
            for (int offset = 0; offset < length; offset += STRIP) {
                int width = Math.min(STRIP, length - offset);
                share.get(offset, strip, 0, width);
                for (int next = from; next < to; next += GROUP) {
                    Arrays.fill(weights, 0);
                    for (int k = 0; k < GROUP && next + k < to; k++) {
                        Arrays.fill(starts, k, GROUP, lines[next + k] * length + offset);
                        weights[k] = factors.get(lines[next + k]);
                    }
                    addGroup(starts, weights, strip, width);
                }
                share.put(offset, strip, 0, width);
            }
        });
    }

    private void addGroup(int[] starts, double[] weights, double[] strip, int width) {
        int start0 = starts[0];
        int start1 = starts[1];
        int start2 = starts[2];
        int start3 = starts[3];
        double weight0 = weights[0];
        double weight1 = weights[1];
        double weight2 = weights[2];
        double weight3 = weights[3];
        for (int i = 0; i < width; i++) {
            strip[i] += (weight0 * entry(start0 + i) + weight1 * entry(start1 + i))
                    + (weight2 * entry(start2 + i) + weight3 * entry(start3 + i));
        }
    }

    private double entry(int index) {
        double entry = single ? floats.get(index) : doubles.get(index);
        return squared ? entry * entry : entry;
    }
}
