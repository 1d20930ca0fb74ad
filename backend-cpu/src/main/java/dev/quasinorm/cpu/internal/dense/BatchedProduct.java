package dev.quasinorm.cpu.internal.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.Resource;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;

/**
 * The product {@code A' Y} in one pass over A, as a {@code gemm} on each panel of each tile.
 *
 * <p>Panels fit the second-level cache, where floats are widened on their way. Each {@code gemm} is small enough for
 * OpenBLAS to run it on the calling thread, so its threads do not compete with those of {@link ParallelLoops}.
 */
final class BatchedProduct implements Resource {
    /** The fewest vectors for which {@code gemm}, which repacks its operands, beats a pass for each. */
    static final int FEWEST = 3;

    /** The most rows or columns in a panel, whichever are contiguous. */
    private static final int LINES = 32;

    /** The entries that a panel takes from each of them, times the vectors in one call. */
    private static final int AREA = 8192;

    private final NativeMemory memory;
    private final ParallelLoops loops;
    private final int rows;
    private final int count;

    /**
     * Few vectors are bound by memory, which likes long runs. Many are bound by arithmetic, which likes square blocks.
     */
    private final int longest;

    /** Y by columns, and then for each thread a widened panel and the product of a strip of columns. */
    private final NativeMemory.Chunk chunk;

    BatchedProduct(NativeMemory memory, ParallelLoops loops, int rows, List<DoubleBuffer> ys) {
        this.memory = memory;
        this.loops = loops;
        this.rows = rows;
        count = ys.size();
        longest = count < 16 ? 1024 : 256;
        chunk = memory.allocateUnset(scratchOffset(loops.threads()));
        for (int k = 0; k < count; k++) {
            chunk.window((long) k * rows, rows).put(0, ys.get(k), 0, rows);
        }
    }

    private long scratchOffset(int thread) {
        return (long) rows * count + (long) thread * longest * (LINES + count);
    }

    /** Computes {@code images_k += A' ys_k} for the part of A that a tile holds. */
    void add(Tile tile, List<DoubleBuffer> images) {
        if (Nd4jLayer.takes(tile, count)
                && tile.rows() == rows
                && (long) Math.max(rows, tile.columns()) * count <= NativeMemory.LONGEST_WINDOW) {
            try (NativeMemory.Chunk room = memory.allocateUnset((long) tile.columns() * count)) {
                DoubleBuffer product = room.window(0, tile.columns() * count);
                Nd4jLayer.multiplyTransposed(tile, count, chunk.window(0, rows * count), product);
                // The tile has all the rows, so no other adds to its columns.
                for (int k = 0; k < count; k++) {
                    images.get(k).put(tile.firstColumn(), product, k * tile.columns(), tile.columns());
                }
            }
            return;
        }
        int share =
                Math.max(ParallelLoops.width((double) tile.rows() * count), 1 + (tile.columns() - 1) / loops.threads());
        loops.forRanges(tile.columns(), share, (from, to) -> new Share(tile, from / share).add(from, to, images));
    }

    /** One thread's work on a tile. */
    private final class Share {
        private final Tile tile;
        private final boolean byRows;
        private final int stride;
        private final DoubleBuffer widened;
        private final DoubleBuffer product;
        private final DoublePointer panelPointer;
        private final DoublePointer productPointer;
        private final DoublePointer yPointer = chunk.pointer();

        Share(Tile tile, int thread) {
            this.tile = tile;
            byRows = tile.order() == Order.ROW_MAJOR;
            stride = byRows ? tile.columns() : tile.rows();
            widened = chunk.window(scratchOffset(thread), longest * LINES);
            product = chunk.window(scratchOffset(thread) + (long) longest * LINES, longest * count);
            panelPointer = new DoublePointer(tile.isSingle() ? widened : tile.doubles());
            productPointer = new DoublePointer(product);
        }

        void add(int from, int to, List<DoubleBuffer> images) {
            int height = byRows ? LINES : longest;
            int step = byRows ? longest : LINES;
            for (int left = from; left < to; left += longest) {
                int columns = Math.min(longest, to - left);
                for (int top = 0; top < tile.rows(); top += height) {
                    // These rows of Y stay in the cache while a strip of panels goes by.
                    for (int offset = 0; offset < columns; offset += step) {
                        multiply(
                                top,
                                left,
                                offset,
                                Math.min(height, tile.rows() - top),
                                Math.min(step, columns - offset));
                    }
                }
                for (int k = 0; k < count; k++) {
                    DoubleBuffer image = images.get(k).slice(tile.firstColumn() + left, columns);
                    for (int j = 0; j < columns; j++) {
                        image.put(j, image.get(j) + product.get(k * longest + j));
                    }
                }
            }
        }

        /** Starts the product afresh for a panel at the top of the tile, and adds to it for those below. */
        private void multiply(int top, int left, int offset, int height, int width) {
            int start = byRows ? top * stride + left : (left + offset) * stride + top;
            int run = byRows ? width : height;
            if (tile.isSingle()) {
                for (int line = 0; line < (byRows ? height : width); line++) {
                    widen(tile.floats().slice(start + line * stride, run), widened.slice(line * run, run));
                }
            }

            for (int k = 0; k < count; k += AREA / longest) {
                cblas_dgemm(
                        CblasColMajor,
                        byRows ? CblasNoTrans : CblasTrans,
                        CblasNoTrans,
                        width,
                        Math.min(AREA / longest, count - k),
                        height,
                        1,
                        panelPointer.position(tile.isSingle() ? 0 : start),
                        tile.isSingle() ? run : stride,
                        yPointer.position((long) k * rows + tile.firstRow() + top),
                        rows,
                        top == 0 ? 0 : 1,
                        productPointer.position((long) k * longest + offset),
                        longest);
            }
        }
    }

    private static void widen(FloatBuffer floats, DoubleBuffer doubles) {
        int length = floats.limit();
        for (int i = 0; i < length; i++) {
            doubles.put(i, floats.get(i));
        }
    }

    @Override
    public void close() {
        chunk.close();
    }
}
