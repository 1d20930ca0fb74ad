package dev.quasinorm.cpu.internal.dense;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.cleared;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.optional;

import dev.quasinorm.cpu.internal.blas.DenseGram;
import dev.quasinorm.cpu.internal.columns.ColumnIndices;
import dev.quasinorm.cpu.internal.columns.ScatterBlock;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dense matrix, used in place if it lies in native memory and otherwise copied once, by columns. */
public final class CpuDenseMatrix implements DeviceMatrix, TiledMap {
    /** Beyond a length that is always affordable, a block is copied only if it adds at most one part in this many. */
    private static final int BLOCK_SHARE = 5;

    /** Below so many entries, a pass is too short for single precision to matter. */
    private static final int WORTH_ESTIMATING = 1 << 20;

    private final NativeMemory memory;
    private final ParallelLoops loops;
    private final long affordable;
    private final NativeMemory.@Nullable Loan storage;
    private final DenseMatrix matrix;

    /**
     * Loads a matrix.
     *
     * @param affordable how many doubles a block may copy, however small the matrix
     */
    public CpuDenseMatrix(NativeMemory memory, ParallelLoops loops, DenseMatrix source, long affordable) {
        this.memory = memory;
        this.loops = loops;
        this.affordable = affordable;
        long length = copyLength(source);
        if (length == 0) {
            storage = null;
            matrix = source;
        } else if (Nd4jLayer.takes(length) && Math.min(source.rows(), source.columns()) > 1) {
            Nd4jLayer.Copy copy = Nd4jLayer.copy(loops, source);
            storage = memory.adopt(copy);
            matrix = copy.matrix();
        } else {
            NativeMemory.Chunk chunk = memory.allocateUnset(length);
            storage = chunk;
            matrix = ColumnCopy.of(loops, source, chunk);
        }
    }

    /** Returns how many doubles loading a matrix allocates. */
    public static long copyLength(DenseMatrix source) {
        return source.tiles().stream().allMatch(Tile::isNative) ? 0 : ColumnCopy.length(source);
    }

    /** Returns the entries, unless they were a copy that has been freed. */
    DenseMatrix matrix() {
        if (storage != null) {
            storage.requireLive();
        }
        return matrix;
    }

    @Override
    public int rows() {
        return matrix.rows();
    }

    @Override
    public int columns() {
        return matrix.columns();
    }

    @Override
    public List<Tile> tiles() {
        return matrix().tiles();
    }

    @Override
    public ParallelLoops loops() {
        return loops;
    }

    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        if (ys.size() < BatchedProduct.FEWEST) {
            DeviceMatrix.super.applyTransposed(ys, images);
            return;
        }
        List<DoubleBuffer> inputs = ys.stream().map(y -> input(y, rows())).toList();
        List<DoubleBuffer> sums =
                images.stream().map(image -> cleared(image, columns())).toList();
        try (BatchedProduct product = new BatchedProduct(memory, loops, rows(), inputs)) {
            tiles().forEach(tile -> product.add(tile, sums));
        }
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        DoubleBuffer sums = cleared(norms, columns());
        if (rowWeights != null) {
            TileProducts.addSquares(loops, tiles(), input(rowWeights, rows()), false, sums);
            return;
        }
        // In native memory like any other weights, so that the compiled loops meet one kind of buffer.
        try (NativeMemory.Chunk chunk = memory.allocateUnset(rows())) {
            DoubleBuffer ones = chunk.window(0, rows());
            for (int i = 0; i < rows(); i++) {
                ones.put(i, 1);
            }
            TileProducts.addSquares(loops, tiles(), ones, true, sums);
        }
    }

    @Override
    public void estimateTransposed(DeviceVector y, int[] exact, DeviceVector image) {
        SingleProducts products = new SingleProducts(memory, loops, matrix());
        boolean few = (long) exact.length * (matrix.isColumnMajor() ? 8 : 4 * TileProducts.PICK_COST) < columns();
        if (isLargeAndSingle() && few && products.addTransposed(input(y, rows()), cleared(image, columns()))) {
            products.refine(
                    input(y, rows()), ColumnIndices.checked(exact, exact.length, columns()), input(image, columns()));
        } else {
            applyTransposed(y, image);
        }
    }

    @Override
    public boolean estimateSquaredColumnNorms(DeviceVector norms) {
        if (!isLargeAndSingle() || !matrix.isColumnMajor()) {
            return DeviceMatrix.super.estimateSquaredColumnNorms(norms);
        }
        new SingleProducts(memory, loops, matrix()).addSquares(cleared(norms, columns()));
        return false;
    }

    private boolean isLargeAndSingle() {
        return (long) rows() * columns() >= WORTH_ESTIMATING && ColumnCopy.isSingle(matrix);
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        if ((long) rows() * capacity <= Math.max(affordable, ColumnCopy.length(matrix) / BLOCK_SHARE)) {
            return new CpuColumnBlock(memory, this, capacity);
        }
        return new ScatterBlock(memory, this, capacity) {
            @Override
            public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
                DenseGram.write(memory, matrix(), chosen(), optional(rowWeights, rows()), 0, gram);
            }
        };
    }

    @Override
    public void close() {
        if (storage != null) {
            storage.close();
        }
    }
}
