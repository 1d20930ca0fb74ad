package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import jcuda.driver.CUdeviceptr;

/**
 * A sparse matrix and its transpose on the GPU. With both, every entry of either product is a sum in a fixed order.
 *
 * @param matrix A
 * @param transpose A', whose columns are the rows of A
 */
record SparsePair(DeviceCsc matrix, DeviceCsc transpose) {
    /** Returns how many doubles take the room of both. */
    static long length(int rows, int columns, long entries) {
        return DeviceCsc.length(columns, entries) + DeviceCsc.length(rows, entries);
    }

    /** Queues the upload of both to {@link #length} doubles of room. The transpose is formed on the host. */
    static SparsePair upload(Device device, SparseMatrix source, CUdeviceptr storage) {
        CUdeviceptr rest = DeviceMemory.skip(storage, DeviceCsc.length(source.columns(), source.entries()));
        return new SparsePair(new DeviceCsc(device, source, storage), new DeviceCsc(device, source.transposed(), rest));
    }

    /** Queues {@code image = A x}. */
    void apply(DeviceVector x, DeviceVector image) {
        transpose.applyTransposed(List.of(x), List.of(image));
    }
}
