package dev.quasinorm.cpu.internal.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import java.nio.DoubleBuffer;

/**
 * The product of a tile of doubles with a vector. A line is a row or a column, whichever is contiguous.
 *
 * <p>A large tile goes to OpenBLAS's threads. One of middling size takes less than a time slice, so that waiting for
 * those threads on a busy machine would cost several times the product. {@link ParallelLoops} shares it out instead, in
 * calls that OpenBLAS runs on the calling thread.
 */
public final class Gemv {
    /** The entries up to which OpenBLAS uses one thread, with a margin, and up to which a tile is of middling size. */
    private static final int SERIAL = 400_000;

    private static final int MIDDLING = 2_000_000;

    /** The entries in one part of a parallel loop, and the lines that OpenBLAS's kernels take at a time. */
    private static final int PART = SERIAL / 2;

    private static final int GROUP = 8;

    private final DoubleBuffer entries;
    private final int lines;
    private final int length;

    /** Whether each line gives one entry of the image, rather than a share of all of them. */
    private final boolean dots;

    public Gemv(Tile tile, boolean transposed) {
        boolean byColumns = tile.order() == Order.COLUMN_MAJOR;
        entries = tile.doubles();
        lines = byColumns ? tile.columns() : tile.rows();
        length = byColumns ? tile.rows() : tile.columns();
        dots = byColumns == transposed;
    }

    /** Adds the product to {@code image}. */
    public void add(ParallelLoops loops, DoubleBuffer vector, DoubleBuffer image) {
        int size = lines * length;
        int width = PART / length / GROUP * GROUP;
        if (size <= SERIAL || size > MIDDLING || width == 0) {
            add(0, lines, vector, image);
        } else if (dots) {
            loops.forRanges(lines, width, (from, to) -> add(from, to, vector, image));
        } else {
            loops.sum(lines, size, image, (from, to, sums) -> {
                for (int first = from; first < to; first += width) {
                    add(first, Math.min(to, first + width), vector, sums);
                }
            });
        }
    }

    private void add(int from, int to, DoubleBuffer vector, DoubleBuffer image) {
        int count = to - from;
        DoubleBuffer part = entries.slice(from * length, count * length);
        DoubleBuffer x = dots ? vector : vector.slice(from, count);
        DoubleBuffer y = dots ? image.slice(from, count) : image;
        cblas_dgemv(CblasColMajor, dots ? CblasTrans : CblasNoTrans, length, count, 1, part, length, x, 1, 1, y, 1);
    }
}
