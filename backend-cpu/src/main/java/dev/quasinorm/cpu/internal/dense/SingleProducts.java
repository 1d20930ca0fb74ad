package dev.quasinorm.cpu.internal.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sdot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;

import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.FloatPointer;

/**
 * Passes over a matrix of floats in single precision, at the speed of memory. Each sum is cut into short runs that are
 * added as doubles, so its error does not grow with the rows.
 */
record SingleProducts(NativeMemory memory, ParallelLoops loops, DenseMatrix matrix) {
    /** The most terms in one sum of floats. */
    private static final int RUN = 4096;

    /** The entries in one call, few enough that OpenBLAS keeps it on the calling thread. */
    private static final int CALL = 400_000;

    /** Sums in this range have lost nothing to overflow or underflow. */
    private static final double LEAST = 1e-25;

    private static final double MOST = 1e30;

    /** Adds an estimate of {@code A' y} to zeros. Returns false if the numbers are too extreme for floats. */
    boolean addTransposed(DoubleBuffer y, DoubleBuffer image) {
        double scale = 0;
        for (int i = 0; i < matrix.rows(); i++) {
            scale = Math.max(scale, Math.abs(y.get(i)));
        }
        try (NativeMemory.Chunk chunk = memory.allocateUnset((matrix.rows() + matrix.columns()) / 2L + 1)) {
            FloatBuffer factors = chunk.floatWindow(0, matrix.rows());
            FloatBuffer sums = chunk.floatWindow(matrix.rows(), matrix.columns());
            for (int i = 0; i < matrix.rows(); i++) {
                factors.put(i, (float) (y.get(i) / scale));
            }
            double unit = scale;
            for (Tile tile : matrix.tiles()) {
                int width =
                        tile.order() == Order.ROW_MAJOR ? RUN : Math.max(1, CALL / Math.min(RUN, tile.rows()) / 8 * 8);
                loops.forRanges(tile.columns(), width, (from, to) -> add(tile, from, to, factors, sums, unit, image));
            }
        }
        double largest = 0;
        for (int j = 0; j < matrix.columns(); j++) {
            largest = Math.max(largest, Math.abs(image.get(j)));
        }
        return largest > LEAST * scale && largest < MOST * scale;
    }

    private static void add(
            Tile tile, int from, int to, FloatBuffer y, FloatBuffer scratch, double scale, DoubleBuffer image) {
        boolean byRows = tile.order() == Order.ROW_MAJOR;
        int width = to - from;
        int first = tile.firstColumn() + from;
        int step = byRows ? Math.min(RUN, CALL / width) : RUN;
        FloatBuffer sums = scratch.slice(first, width);
        for (int top = 0; top < tile.rows(); top += step) {
            int height = Math.min(step, tile.rows() - top);
            int stride = byRows ? tile.columns() : tile.rows();
            int start = byRows ? top * stride + from : from * stride + top;
            FloatBuffer entries = tile.floats().slice(start, tile.floats().limit() - start);
            cblas_sgemv(
                    CblasColMajor,
                    byRows ? CblasNoTrans : CblasTrans,
                    byRows ? width : height,
                    byRows ? height : width,
                    1,
                    entries,
                    stride,
                    y.slice(tile.firstRow() + top, height),
                    1,
                    0,
                    sums,
                    1);
            for (int j = 0; j < width; j++) {
                image.put(first + j, image.get(first + j) + scale * sums.get(j));
            }
        }
    }

    /** Computes some entries of {@code A' y} in double precision. */
    void refine(DoubleBuffer y, int[] columns, DoubleBuffer image) {
        for (int j : columns) {
            image.put(j, 0);
        }
        for (Tile tile : matrix.tiles()) {
            int down = tile.order() == Order.ROW_MAJOR ? tile.columns() : 1;
            int across = tile.order() == Order.ROW_MAJOR ? 1 : tile.rows();
            FloatBuffer entries = tile.floats();
            loops.forRanges(columns.length, ParallelLoops.width(tile.rows()), (from, to) -> {
                for (int k = from; k < to; k++) {
                    int j = columns[k] - tile.firstColumn();
                    double sum = 0;
                    for (int i = 0; j >= 0 && j < tile.columns() && i < tile.rows(); i++) {
                        sum += y.get(tile.firstRow() + i) * entries.get(j * across + i * down);
                    }
                    image.put(columns[k], image.get(columns[k]) + sum);
                }
            });
        }
    }

    /**
     * Adds estimates of the squared norms of a column-major matrix to zeros. An extreme column is summed again in
     * doubles.
     */
    void addSquares(DoubleBuffer norms) {
        for (Tile tile : matrix.tiles()) {
            loops.forRanges(tile.columns(), ParallelLoops.width(tile.rows()), (from, to) -> {
                FloatPointer run = new FloatPointer(tile.floats());
                for (int j = from; j < to; j++) {
                    double sum = 0;
                    for (int i = 0; i < tile.rows(); i += RUN) {
                        run.position((long) j * tile.rows() + i);
                        sum += cblas_sdot(Math.min(RUN, tile.rows() - i), run, 1, run, 1);
                    }
                    int column = tile.firstColumn() + j;
                    norms.put(column, norms.get(column) + (sum > LEAST && sum < MOST ? sum : squares(tile, j)));
                }
            });
        }
    }

    private static double squares(Tile tile, int column) {
        double sum = 0;
        for (int i = 0; i < tile.rows(); i++) {
            double entry = tile.floats().get(column * tile.rows() + i);
            sum += entry * entry;
        }
        return sum;
    }
}
