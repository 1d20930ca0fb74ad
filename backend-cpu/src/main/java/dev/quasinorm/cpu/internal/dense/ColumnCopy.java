package dev.quasinorm.cpu.internal.dense;

import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Copies columns of a dense matrix into native memory, on all cores. */
final class ColumnCopy {
    /** Each part visits every row of a row-major source, so it should take many entries from each. */
    private static final int PARTS_PER_THREAD = 2;

    private ColumnCopy() {}

    /** Tells whether a copy of a matrix can hold floats without loss. */
    static boolean isSingle(DenseMatrix matrix) {
        return matrix.tiles().stream().allMatch(Tile::isSingle);
    }

    /** Returns how many doubles a copy of a whole matrix takes the room of. */
    static long length(DenseMatrix matrix) {
        long entries = (long) matrix.rows() * matrix.columns();
        return isSingle(matrix) ? (entries + 1) / 2 : entries;
    }

    /** Copies a whole matrix by columns, in its own precision, into a chunk of {@link #length} doubles. */
    static DenseMatrix of(ParallelLoops loops, DenseMatrix source, NativeMemory.Chunk chunk) {
        return fill(
                loops,
                source,
                DenseMatrix.tiled(
                        source.rows(),
                        source.columns(),
                        Order.COLUMN_MAJOR,
                        isSingle(source) ? chunk::floatWindow : chunk::window));
    }

    /** Copies a whole matrix into a column-major one of the same shape, and returns that. */
    static DenseMatrix fill(ParallelLoops loops, DenseMatrix source, DenseMatrix copy) {
        for (Tile tile : copy.tiles()) {
            int[] slots = IntStream.range(0, tile.columns()).toArray();
            copy(
                    loops,
                    source,
                    IntStream.of(slots).map(k -> tile.firstColumn() + k).toArray(),
                    slots,
                    tile);
        }
        return copy;
    }

    /** Copies the listed columns of a matrix to the listed slots of a column-major tile of full height. */
    static void copy(ParallelLoops loops, DenseMatrix source, int[] sources, int[] slots, Tile target) {
        int width =
                Math.max(ParallelLoops.width(source.rows()), 1 + sources.length / (PARTS_PER_THREAD * loops.threads()));
        // In increasing order, a row-major source is read forwards, and each thread keeps to its own cache lines.
        long[] pairs = new long[sources.length];
        Arrays.setAll(pairs, k -> ((long) sources[k] << Integer.SIZE) + slots[k]);
        Arrays.sort(pairs);
        loops.forRanges(
                pairs.length,
                width,
                (from, to) -> source.copyColumns(
                        Arrays.stream(pairs, from, to)
                                .mapToInt(pair -> (int) (pair >> Integer.SIZE))
                                .toArray(),
                        Arrays.stream(pairs, from, to)
                                .mapToInt(pair -> (int) pair)
                                .toArray(),
                        target.entries()));
    }
}
