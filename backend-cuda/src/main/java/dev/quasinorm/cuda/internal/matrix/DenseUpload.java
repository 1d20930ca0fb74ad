package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.DeviceMemoryBudget;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.BackendUnavailableException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/** Copies a dense matrix to the GPU, as floats if all its tiles hold floats. */
public final class DenseUpload {
    /** The bytes in a cache line. Taking fewer from each row would read a row-major matrix several times over. */
    private static final int LINE_BYTES = 64;

    private final Device device;
    private final DenseMatrix source;
    private final boolean single;
    private final int entryBytes;

    public DenseUpload(Device device, DenseMatrix source) {
        this.device = device;
        this.source = source;
        single = source.tiles().stream().allMatch(Tile::isSingle);
        entryBytes = single ? Float.BYTES : Double.BYTES;
    }

    /**
     * Makes the copy, and waits until it is there.
     *
     * @throws BackendUnavailableException if it does not fit, with room for a solve
     */
    public DenseDeviceMatrix run() {
        int m = source.rows();
        int n = source.columns();
        DenseDeviceMatrix matrix = DeviceMemoryBudget.claim(
                device,
                source,
                (double) m * n,
                (double) m * n * entryBytes,
                () -> new DenseDeviceMatrix(device, m, n, single));
        try {
            fill(matrix);
            device.stream().await();
            return matrix;
        } catch (RuntimeException | Error e) {
            matrix.close();
            throw e;
        }
    }

    /** Packs columns straight into pinned memory, or by way of the heap if they are too tall for that. */
    private void fill(DenseDeviceMatrix matrix) {
        int columnBytes = Math.multiplyExact(source.rows(), entryBytes);
        int line = Math.min(LINE_BYTES / entryBytes, source.columns());
        int fitting = device.limits().pieceBytes() / columnBytes;
        if (fitting >= line) {
            Pieces.forEach(
                    source.columns(),
                    fitting,
                    (first, width) -> device.transfers()
                            .upload(
                                    matrix.view().at(0, first),
                                    width * columnBytes,
                                    staging -> pack(first, width, staging)));
        } else {
            int most = Math.max(1, Math.min(line, device.limits().bandEntries() / source.rows()));
            ByteBuffer packed = ByteBuffer.allocate(most * columnBytes).order(ByteOrder.nativeOrder());
            Pieces.forEach(source.columns(), most, (first, width) -> {
                pack(first, width, packed);
                device.transfers().upload(matrix.view().at(0, first), packed, width * columnBytes);
            });
        }
    }

    private void pack(int first, int width, ByteBuffer target) {
        source.copyColumns(
                IntStream.range(first, first + width).toArray(),
                IntStream.range(0, width).toArray(),
                single ? target.asFloatBuffer() : target.asDoubleBuffer());
    }
}
