package dev.quasinorm.cpu.internal.dense;

import dev.quasinorm.cpu.internal.blas.DenseGram;
import dev.quasinorm.cpu.internal.columns.ColumnIndices;
import dev.quasinorm.cpu.internal.runtime.CpuVector;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Columns of a dense matrix, copied side by side as doubles so that BLAS sees one column-major matrix. */
final class CpuColumnBlock implements ColumnBlock, TiledMap {
    private final NativeMemory memory;
    private final CpuDenseMatrix source;
    private final NativeMemory.Chunk chunk;

    /** For each place, the column that it holds, or -1. Places past the current columns keep theirs. */
    private final int[] held;

    private List<Tile> tiles = List.of();
    private int columns;

    CpuColumnBlock(NativeMemory memory, CpuDenseMatrix source, int capacity) {
        this.memory = memory;
        this.source = source;
        chunk = memory.allocateUnset((long) source.rows() * capacity);
        held = new int[capacity];
        Arrays.fill(held, -1);
    }

    @Override
    public int rows() {
        return source.rows();
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public List<Tile> tiles() {
        chunk.requireLive();
        return tiles;
    }

    @Override
    public ParallelLoops loops() {
        return source.loops();
    }

    @Override
    public void gather(int[] chosen) {
        int[] wanted = ColumnIndices.checked(chosen, held.length, source.columns());
        tiles = wanted.length == 0
                ? List.of()
                : DenseMatrix.tiled(rows(), wanted.length, Order.COLUMN_MAJOR, chunk::window)
                        .tiles();
        for (Tile tile : tiles) {
            int first = tile.firstColumn();
            int[] slots = IntStream.range(0, tile.columns())
                    .filter(k -> held[first + k] != wanted[first + k])
                    .toArray();
            int[] sources = IntStream.of(slots).map(k -> wanted[first + k]).toArray();
            ColumnCopy.copy(loops(), source.matrix(), sources, slots, tile);
            System.arraycopy(wanted, first, held, first, tile.columns());
        }
        columns = wanted.length;
    }

    @Override
    public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
        gram(rowWeights, 0, gram);
    }

    @Override
    public void gram(@Nullable DeviceVector rowWeights, int firstRow, HostMatrix gram) {
        if (rowWeights == null || columns == 0) {
            DenseGram.write(chunk.pointer(), rows(), columns, firstRow, gram);
        } else {
            int[] all = IntStream.range(0, columns).toArray();
            DenseGram.write(memory, new DenseMatrix(tiles()), all, CpuVector.input(rowWeights, rows()), firstRow, gram);
        }
    }

    @Override
    public void close() {
        chunk.close();
    }
}
