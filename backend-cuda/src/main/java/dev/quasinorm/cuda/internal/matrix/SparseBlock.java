package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.driver.Scratch;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/**
 * Chosen columns of a sparse matrix, picked and sorted into rows on the host and uploaded as a matrix of their own.
 *
 * <p>The Gram matrix is formed on the host too. It is wanted there, and is usually far larger than the entries that it
 * comes from.
 */
final class SparseBlock implements ColumnBlock {
    private final Device device;
    private final SparseMatrix source;
    private final int capacity;
    private final Supplier<Backend> host;

    /** Sized for columns of the mean length, and enlarged if longer ones are chosen, up to the matrix's size. */
    private final Scratch storage;

    private int[] chosen = {};
    private @Nullable SparsePair pair;
    private boolean closed;

    SparseBlock(Device device, SparseMatrix source, int capacity, Supplier<Backend> host) {
        this.device = device;
        this.source = source;
        this.capacity = capacity;
        this.host = host;
        storage = new Scratch(device.stream(), SparsePair.length(rows(), source.columns(), source.entries()));
        storage.atLeast(SparsePair.length(rows(), capacity, (long) capacity * source.entries() / source.columns()));
    }

    @Override
    public int rows() {
        return source.rows();
    }

    @Override
    public int columns() {
        return chosen.length;
    }

    @Override
    public void gather(int[] wanted) {
        requireOpen();
        Objects.checkFromIndexSize(0, wanted.length, capacity);
        if (Arrays.equals(wanted, chosen)) {
            return;
        }
        SparseMatrix picked = wanted.length == 0 ? null : source.select(wanted);
        pair = null;
        chosen = new int[0];
        if (picked != null) {
            CUdeviceptr start = storage.atLeast(SparsePair.length(rows(), wanted.length, picked.entries()));
            pair = SparsePair.upload(device, picked, start);
            chosen = wanted.clone();
        }
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        requireOpen();
        if (pair == null) {
            CudaVector.input(device, x, 0); // Checks the operand, as a product would.
            CudaVector.on(device, image).clear(rows());
        } else {
            pair.apply(x, image);
        }
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        requireOpen();
        if (pair == null) {
            CudaVector.input(device, y, rows());
            CudaVector.output(device, image, 0);
        } else {
            pair.matrix().applyTransposed(List.of(y), List.of(image));
        }
    }

    @Override
    public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
        Backend cpu = host.get();
        try (DeviceMatrix matrix = cpu.load(source);
                ColumnBlock block = matrix.newBlock(chosen.length);
                DeviceVector weights = rowWeights == null ? null : cpu.allocate(rows())) {
            if (weights != null && rowWeights != null) {
                weights.write(rowWeights.read());
            }
            block.gather(chosen);
            block.gram(weights, gram);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("this block is closed");
        }
    }

    @Override
    public void close() {
        closed = true;
        storage.close();
    }
}
