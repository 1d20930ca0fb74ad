package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.DeviceMemoryBudget;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A whole sparse matrix on the GPU. */
public final class SparseDeviceMatrix implements DeviceMatrix {
    private final Device device;
    private final SparseMatrix source;
    private final Supplier<Backend> host;
    private final DeviceMemory memory;
    private final SparsePair pair;

    /**
     * Copies a matrix to the GPU, and waits until it is there.
     *
     * @param host the CPU backend, for the Gram matrices of blocks
     * @throws BackendUnavailableException if it does not fit, with room for a solve
     */
    public SparseDeviceMatrix(Device device, SparseMatrix source, Supplier<Backend> host) {
        this.device = device;
        this.source = source;
        this.host = host;
        long length = SparsePair.length(source.rows(), source.columns(), source.entries());
        double bytes = 2.0 * length * Double.BYTES; // the matrix, and a block of all its columns
        memory = DeviceMemoryBudget.claim(
                device, source, source.entries(), bytes, () -> DeviceMemory.ofDoubles(device.stream(), length));
        try {
            pair = SparsePair.upload(device, source, memory.start());
            device.stream().await();
        } catch (RuntimeException | Error e) {
            memory.close();
            throw e;
        }
    }

    private SparsePair pair() {
        memory.requireLive();
        return pair;
    }

    @Override
    public int rows() {
        return source.rows();
    }

    @Override
    public int columns() {
        return source.columns();
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return OptionalDouble.of((double) source.entries() / columns());
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        pair().apply(x, image);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        applyTransposed(List.of(y), List.of(image));
    }

    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        pair().matrix().applyTransposed(ys, images);
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        pair().matrix().squaredNorms(rowWeights, norms);
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new SparseBlock(device, source, capacity, host);
    }

    @Override
    public void close() {
        memory.close();
    }
}
