package dev.quasinorm.cpu.internal.dense;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.Resource;
import java.nio.DoubleBuffer;
import org.bytedeco.javacpp.DoublePointer;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Dense storage and large products through ND4J, in a program that has started it.
 *
 * <p>ND4J's {@code gemm} makes the same call of OpenBLAS as the backend would, for a millisecond or two more. Its
 * {@code gemv} does not, and is much slower. Starting ND4J takes half a second and resets the process's thread counts,
 * so the backend never does that itself.
 *
 * <p>All else calls OpenBLAS directly. Small products and factorisations take microseconds, which an ND4J call costs
 * before any work. ND4J would sum floats in single precision. Its buffers are zeroed first and join any open ND4J
 * workspace, which does not suit vectors and scratch.
 */
public final class Nd4jLayer {
    /** The entries from which a copy is an array. */
    static final int LARGE = 1 << 24;

    /** The multiplications from which ND4J's own work is under 5% of a product. */
    static final long LARGE_PRODUCT = 1L << 33;

    private static volatile boolean running;

    private Nd4jLayer() {}

    /** Records that the program has handed over or asked for an array. */
    public static void markRunning() {
        running = true;
    }

    /** Tells whether a copy of so many entries should be an array. */
    static boolean takes(long entries) {
        return running && entries >= LARGE;
    }

    /** Copies a matrix into an array of its own precision, by columns. The array belongs to no ND4J workspace. */
    static Copy copy(ParallelLoops loops, DenseMatrix source) {
        DataType type = ColumnCopy.isSingle(source) ? DataType.FLOAT : DataType.DOUBLE;
        INDArray array;
        try {
            array = Nd4j.createUninitializedDetached(type, 'f', source.rows(), source.columns());
        } catch (RuntimeException | OutOfMemoryError e) {
            throw new BackendException("ND4J could not allocate a copy of the " + source + ": " + e, e);
        }
        return new Copy(ColumnCopy.fill(loops, source, Nd4jViews.of(array)), array);
    }

    /** A matrix, and the array that holds its entries. */
    record Copy(DenseMatrix matrix, INDArray array) implements Resource {
        @Override
        public void close() {
            if (!array.wasClosed()) {
                array.close();
            }
        }
    }

    /** Tells whether a tile's product with so many vectors should go through ND4J. */
    static boolean takes(Tile tile, int vectors) {
        return running
                && !tile.isSingle()
                && tile.order() == Order.COLUMN_MAJOR
                && (long) tile.rows() * tile.columns() * vectors >= LARGE_PRODUCT;
    }

    /** Computes {@code product = A' Y} for a column-major tile. The other two are column-major and have no gaps. */
    static void multiplyTransposed(Tile tile, int vectors, DoubleBuffer ys, DoubleBuffer product) {
        Nd4j.getBlasWrapper()
                .level3()
                .gemm(
                        wrap(tile.doubles(), tile.rows(), tile.columns()),
                        wrap(ys, tile.rows(), vectors),
                        wrap(product, tile.columns(), vectors),
                        true,
                        false,
                        1,
                        0);
    }

    private static INDArray wrap(DoubleBuffer entries, long rows, long columns) {
        DataBuffer buffer = Nd4j.createBuffer(new DoublePointer(entries), rows * columns, DataType.DOUBLE);

        return Nd4j.create(buffer, new long[] {rows, columns}, new long[] {1, rows}, 0, 'f', DataType.DOUBLE);
    }
}
