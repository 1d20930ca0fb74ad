package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.product.DenseView;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/**
 * Chosen columns of a dense matrix, copied side by side as doubles.
 *
 * <p>A matrix may fill most of the GPU and leave no room for the copies. Each product then copies the columns afresh
 * through the device's scratch memory. That triples the product's memory traffic, but lets the solve go on.
 */
final class DenseBlock implements ColumnBlock {
    private static final int NO_COLUMN = -1;

    private final Device device;
    private final DenseDeviceMatrix matrix;

    /** The column of the matrix at each place, on the host and on the GPU. */
    private final int[] chosen;

    private final DeviceMemory chosenOnDevice;
    private final @Nullable DeviceMemory copies;
    private int columns;

    DenseBlock(Device device, DenseDeviceMatrix matrix, int capacity, boolean keepsCopies) {
        this.device = device;
        this.matrix = matrix;
        chosen = new int[capacity];
        Arrays.fill(chosen, NO_COLUMN);
        copies = keepsCopies ? DeviceMemory.ofDoubles(device.stream(), (long) matrix.rows() * capacity) : null;
        chosenOnDevice = new DeviceMemory(device.stream(), (long) capacity * Integer.BYTES);
    }

    @Override
    public int rows() {
        return matrix.rows();
    }

    @Override
    public int columns() {
        return columns;
    }

    /** Uploads and copies only the stretch from the first place that changes to the last. */
    @Override
    public void gather(int[] wanted) {
        Objects.checkFromIndexSize(0, wanted.length, chosen.length);
        int first = wanted.length;
        int count = 0;
        for (int place = 0; place < wanted.length; place++) {
            if (Objects.checkIndex(wanted[place], matrix.columns()) != chosen[place]) {
                first = Math.min(first, place);
                count = place + 1 - first;
            }
        }
        if (count > 0) {
            device.transfers().upload(chosenFrom(first), wanted, first, count);
            if (copies != null) {
                copy(0, rows(), first, count, new CUdeviceptr(), copies.at((long) first * rows()));
            }
            System.arraycopy(wanted, first, chosen, first, count);
        }
        columns = wanted.length;
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        CUdeviceptr in = CudaVector.input(device, x, columns);
        if (columns == 0) {
            CudaVector.on(device, image).clear(rows()); // there is no panel to write it
            return;
        }
        CUdeviceptr out = CudaVector.output(device, image, rows());
        forEachPanel(
                (panel, first) -> device.ofDoubles().multiply(panel, DeviceMemory.skip(in, first), out, first > 0));
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        CUdeviceptr in = CudaVector.input(device, y, rows());
        CUdeviceptr out = CudaVector.output(device, image, columns);
        forEachPanel(
                (panel, first) -> device.ofDoubles().multiplyTransposed(panel, 1, in, DeviceMemory.skip(out, first)));
    }

    /** Visits panels of the columns, each with its first place. A panel holds for the work that its visit queues. */
    private void forEachPanel(ObjIntConsumer<DenseView> action) {
        if (copies == null) {
            Pieces.forEach(columns, Math.max(1, device.limits().bandEntries() / rows()), (first, width) -> {
                CUdeviceptr window = device.band().atLeast((long) rows() * width);
                copy(0, rows(), first, width, new CUdeviceptr(), window);
                action.accept(DenseView.ofDoubles(window, rows(), width), first);
            });
        } else if (columns > 0) {
            action.accept(DenseView.ofDoubles(copies.start(), rows(), columns), 0);
        }
    }

    private CUdeviceptr chosenFrom(int place) {
        return chosenOnDevice.start().withByteOffset((long) place * Integer.BYTES);
    }

    /** Queues a copy of a rectangle of the block, read from the matrix, with each row scaled by its weight's root. */
    private void copy(int firstRow, int height, int firstPlace, int width, CUdeviceptr weights, CUdeviceptr target) {
        DenseView source = matrix.view();
        int slices = Math.max(1, Math.min(width, Grid.CAPACITY / height));
        Arguments arguments = new Arguments()
                .index(rows())
                .code(source.precision())
                .pointer(source.at(firstRow, 0))
                .index(height)
                .index(width)
                .index(slices)
                .pointer(chosenFrom(firstPlace))
                .pointer(weights)
                .pointer(target);
        device.module().launch(Kernel.GATHER_COLUMNS, Grid.over(height * slices), arguments);
    }

    /** Sums {@code C' C} over bands of rows {@code C = sqrt(diag(w)) B}, which bounds the size of the scaled copy. */
    @Override
    public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
        if (gram.rows() != columns || gram.columns() != columns) {
            throw new IllegalArgumentException(
                    "the Gram matrix of " + columns + " columns cannot be " + gram.rows() + " x " + gram.columns());
        }
        CUdeviceptr weights = CudaVector.input(device, rowWeights, rows());
        if (columns == 0) {
            return;
        }
        int tallest = Math.max(1, Math.min(rows(), device.limits().bandEntries() / columns));
        CUdeviceptr scaled = device.band().atLeast((long) tallest * columns);
        CUdeviceptr sum = device.gram().atLeast((long) columns * columns);
        Pieces.forEach(rows(), tallest, (first, height) -> {
            copy(first, height, 0, columns, rowWeights == null ? weights : DeviceMemory.skip(weights, first), scaled);
            device.ofDoubles().gram(DenseView.ofDoubles(scaled, height, columns), sum, first > 0);
        });
        device.transfers().download(sum, gram);
    }

    @Override
    public void close() {
        chosenOnDevice.close();
        if (copies != null) {
            copies.close();
        }
    }
}
