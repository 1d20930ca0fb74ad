package dev.quasinorm.cuda;

import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import jcuda.driver.CUdeviceptr;

/** A whole matrix of doubles on the GPU. */
final class DenseDeviceMatrix extends DenseColumns implements DenseSource {
    private final int columns;

    /** The vectors of a batched product side by side, and then a panel of their images. */
    private final Scratch packed;

    /** Allocates a matrix whose entries are unspecified. */
    DenseDeviceMatrix(Device device, int rows, int columns) {
        super(device, rows, columns);
        this.columns = columns;
        packed = new Scratch(device.stream());
    }

    @Override
    public Device device() {
        return device;
    }

    @Override
    public boolean isSingle() {
        return false;
    }

    @Override
    public int columns() {
        return columns;
    }

    /** Takes as many vectors at a time as a passing copy may hold. */
    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        int most = Math.max(1, device.limits().bandEntries() / rows());
        Pieces.forEach(ys.size(), most, (first, count) -> {
            if (count == 1) {
                applyTransposed(ys.get(first), images.get(first));
            } else {
                multiply(ys.subList(first, first + count), images.subList(first, first + count));
            }
        });
    }

    private void multiply(List<DeviceVector> ys, List<DeviceVector> images) {
        int count = ys.size();
        int widest = Math.min(Math.min(columns, panelWidth()), device.limits().bandEntries() / count);
        CUdeviceptr inputs = packed.atLeast(((long) rows() + widest) * count);
        CUdeviceptr outputs = DeviceMemory.skip(inputs, (long) rows() * count);
        for (int k = 0; k < count; k++) {
            copy(CudaVector.input(device, ys.get(k), rows()), DeviceMemory.skip(inputs, (long) k * rows()), rows());
        }
        Pieces.forEach(columns, widest, (first, width) -> {
            device.blas().multiplyTransposed(rows(), width, count, at(0, first), inputs, outputs);
            for (int k = 0; k < count; k++) {
                CUdeviceptr image = CudaVector.output(device, images.get(k), columns);
                copy(DeviceMemory.skip(outputs, (long) k * width), DeviceMemory.skip(image, first), width);
            }
        });
    }

    private void copy(CUdeviceptr source, CUdeviceptr target, int doubles) {
        DeviceMemory.copy(device.stream(), source, target, (long) doubles * Double.BYTES);
    }

    @Override
    public void close() {
        packed.close();
        super.close();
    }
}
