package dev.quasinorm.cpu.internal.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ddot;

import dev.quasinorm.cpu.internal.blas.Gemv;
import dev.quasinorm.cpu.internal.runtime.CpuVector;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import java.nio.DoubleBuffer;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;

/** Products with a dense matrix whose tiles lie in native memory: by BLAS where it can, else by {@link TileLoops}. */
final class TileProducts {
    /** What one entry picked from a row costs, in entries of a threaded pass, since it fetches a whole cache line. */
    static final int PICK_COST = 16;

    /** What one column costs alone in the same unit: this much per entry, and a native call. */
    private static final int COLUMN_COST = 3;

    private static final int CALL_COST = 500;

    /** The longest {@code dot} that OpenBLAS runs on the calling thread alone. */
    private static final int SERIAL_DOT = 10_000;

    private TileProducts() {}

    /** Computes {@code image += A x}, skipping the columns whose entry of x is zero when that is cheaper. */
    static void add(ParallelLoops loops, List<Tile> tiles, DoubleBuffer x, DoubleBuffer image) {
        int[] support = {};
        for (Tile tile : tiles) {
            DoubleBuffer from = x.slice(tile.firstColumn(), tile.columns());
            if (tile.firstRow() == 0) {
                support = CpuVector.support(from, tile.columns());
            }
            DoubleBuffer to = image.slice(tile.firstRow(), tile.rows());
            if (tile.order() == Order.ROW_MAJOR) {
                addByRows(loops, tile, support, from, to);
            } else {
                addByColumns(loops, tile, support, from, to);
            }
        }
    }

    private static void addByRows(ParallelLoops loops, Tile tile, int[] support, DoubleBuffer x, DoubleBuffer image) {
        if ((long) support.length * PICK_COST < tile.columns()) {
            new TileLoops(loops, tile, false).dot(support, x, image);
        } else if (tile.isSingle()) {
            new TileLoops(loops, tile, false).dot(x, image);
        } else {
            new Gemv(tile, false).add(loops, x, image);
        }
    }

    private static void addByColumns(
            ParallelLoops loops, Tile tile, int[] support, DoubleBuffer x, DoubleBuffer image) {
        int height = tile.rows();
        if (tile.isSingle()) {
            new TileLoops(loops, tile, false).combine(support, x, image);
        } else if (support.length * ((long) COLUMN_COST * height + CALL_COST) < (long) height * tile.columns()) {
            for (int j : support) {
                cblas_daxpy(height, x.get(j), tile.doubles().slice(j * height, height), 1, image, 1);
            }
        } else {
            new Gemv(tile, false).add(loops, x, image);
        }
    }

    /** Computes {@code image += A' y}. */
    static void addTransposed(ParallelLoops loops, List<Tile> tiles, DoubleBuffer y, DoubleBuffer image) {
        for (Tile tile : tiles) {
            DoubleBuffer from = y.slice(tile.firstRow(), tile.rows());
            DoubleBuffer to = image.slice(tile.firstColumn(), tile.columns());
            if (tile.isSingle()) {
                new TileLoops(loops, tile, false).addTransposed(from, to);
            } else {
                new Gemv(tile, true).add(loops, from, to);
            }
        }
    }

    /** Computes {@code norms_j += sum_i w_i A_ij^2}, where {@code unit} tells that every weight is one. */
    static void addSquares(
            ParallelLoops loops, List<Tile> tiles, DoubleBuffer weights, boolean unit, DoubleBuffer norms) {
        for (Tile tile : tiles) {
            DoubleBuffer to = norms.slice(tile.firstColumn(), tile.columns());
            if (unit && !tile.isSingle() && tile.order() == Order.COLUMN_MAJOR && tile.rows() >= CALL_COST) {
                loops.forRanges(
                        tile.columns(), ParallelLoops.width(tile.rows()), (from, end) -> addDots(tile, from, end, to));
            } else {
                new TileLoops(loops, tile, true).addTransposed(weights.slice(tile.firstRow(), tile.rows()), to);
            }
        }
    }

    private static void addDots(Tile tile, int from, int to, DoubleBuffer norms) {
        DoublePointer run = new DoublePointer(tile.doubles());
        for (int j = from; j < to; j++) {
            for (int i = 0; i < tile.rows(); i += SERIAL_DOT) {
                run.position((long) j * tile.rows() + i);
                norms.put(j, norms.get(j) + cblas_ddot(Math.min(SERIAL_DOT, tile.rows() - i), run, 1, run, 1));
            }
        }
    }
}
