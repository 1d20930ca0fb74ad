package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.DeviceMemoryBudget;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.cuda.internal.product.DenseView;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** A whole dense matrix on the GPU, in either precision. Its products are summed as doubles. */
public final class DenseDeviceMatrix implements DeviceMatrix {
    private final Device device;
    private final int rows;
    private final int columns;
    private final boolean single;
    private final DeviceMemory entries;

    /** Allocates a matrix, of floats if {@code single} is set, whose entries are unspecified. */
    public DenseDeviceMatrix(Device device, int rows, int columns, boolean single) {
        this.device = device;
        this.rows = rows;
        this.columns = columns;
        this.single = single;
        entries = new DeviceMemory(device.stream(), (long) rows * columns * (single ? Float.BYTES : Double.BYTES));
    }

    /** Returns the entries, and refuses to once they are freed. */
    public DenseView view() {
        return new DenseView(entries.start(), rows, columns, single);
    }

    @SuppressWarnings("ReferenceEquality") // two backends never share a Device
    public boolean isOn(Device other) {
        return device == other;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        DenseView a = view();
        device.products(a)
                .multiply(a, CudaVector.input(device, x, columns), CudaVector.output(device, image, rows), false);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        applyTransposed(1, CudaVector.input(device, y, rows), CudaVector.output(device, image, columns));
    }

    /** Queues the products with vectors that lie side by side, as their images will. */
    public void applyTransposed(int count, CUdeviceptr ys, CUdeviceptr images) {
        DenseView a = view();
        device.products(a).multiplyTransposed(a, count, ys, images);
    }

    /** Takes as many vectors at a time as half of a passing copy may hold. Their images have the rest. */
    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        int most = Math.max(1, device.limits().bandEntries() / 2 / rows);
        Pieces.forEach(ys.size(), most, (first, count) -> {
            if (count == 1) {
                applyTransposed(ys.get(first), images.get(first));
            } else {
                packAndMultiply(ys.subList(first, first + count), images.subList(first, first + count));
            }
        });
    }

    private void packAndMultiply(List<DeviceVector> ys, List<DeviceVector> images) {
        DenseView a = view();
        int count = ys.size();
        int widest = Math.min(columns, device.limits().bandEntries() / count - rows);
        CUdeviceptr inputs = device.band().atLeast(((long) rows + widest) * count);
        CUdeviceptr outputs = DeviceMemory.skip(inputs, (long) rows * count);
        for (int k = 0; k < count; k++) {
            copy(CudaVector.input(device, ys.get(k), rows), DeviceMemory.skip(inputs, (long) k * rows), rows);
        }
        Pieces.forEach(columns, widest, (first, width) -> {
            device.products(a).multiplyTransposed(a.panel(first, width), count, inputs, outputs);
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
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        CUdeviceptr weights = CudaVector.input(device, rowWeights, rows);
        device.kernels().squaredColumnNorms(view(), weights, CudaVector.output(device, norms, columns));
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("a block cannot have the capacity " + capacity);
        }
        return new DenseBlock(device, this, capacity, DeviceMemoryBudget.allowsCopies(device, this, capacity));
    }

    @Override
    public void close() {
        entries.close();
    }
}
