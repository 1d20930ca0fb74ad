package dev.quasinorm.cpu.internal.dense;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Order;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.BytePointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Views the memory of an ND4J array as a matrix. */
public final class Nd4jViews {
    private static final Cleaner OWNERS = Cleaner.create();

    private Nd4jViews() {}

    /** Returns a view, which keeps the array from being garbage-collected. */
    public static DenseMatrix of(INDArray array) {
        boolean single = array.dataType() == DataType.FLOAT;
        if (array.rank() != 2 || array.isEmpty() || !(single || array.dataType() == DataType.DOUBLE)) {
            throw new InvalidInputException("A must be a matrix of doubles or floats with entries, but has the shape "
                    + Arrays.toString(array.shape()) + " and the type " + array.dataType());
        }
        int rows = array.rows();
        int columns = array.columns();
        DenseMatrix.Storage storage = (offset, count) -> single
                ? window(array, offset * Float.BYTES, count * (long) Float.BYTES)
                        .asFloatBuffer()
                : window(array, offset * Double.BYTES, count * (long) Double.BYTES)
                        .asDoubleBuffer();
        for (Order order : Order.values()) {
            int across = order == Order.ROW_MAJOR ? 0 : 1;
            long length = array.size(1 - across);
            if ((length == 1 || array.stride(1 - across) == 1)
                    && (array.size(across) == 1 || array.stride(across) == length)) {
                return DenseMatrix.tiled(rows, columns, order, storage);
            }
        }
        throw new InvalidInputException(
                "A is a view with gaps (strides " + Arrays.toString(array.stride()) + "); pass A.dup('f') instead");
    }

    /** Every view of the result refers to it, and it holds on to the array, whose memory ND4J would otherwise free. */
    @SuppressWarnings("ReachabilityFenceUsage") // The action exists only to refer to the array.
    private static ByteBuffer window(INDArray array, long offset, long length) {
        ByteBuffer bytes = new BytePointer(array.data().addressPointer())
                .getPointer(offset)
                .capacity(length)
                .asByteBuffer();
        OWNERS.register(bytes, () -> Reference.reachabilityFence(array));
        return bytes;
    }
}
