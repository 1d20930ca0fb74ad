package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.driver.CUdeviceptr;

/** Launches the kernels in which each layer of the grid leaves a partial result, and adds those up in a fixed order. */
public final class PartialSums {
    private final KernelModule module;
    private final RowSums rowSums;
    private final DeviceMemory partials;

    public PartialSums(Stream stream, KernelModule module, RowSums rowSums) {
        this.module = module;
        this.rowSums = rowSums;
        partials = DeviceMemory.ofDoubles(stream, Grid.MAX_PARTIALS);
    }

    /**
     * Queues a kernel. With one layer, it writes straight to the targets.
     *
     * @param arguments all but the kernel's last, which are the targets
     * @param length the doubles in each target
     * @param add whether the targets gain the sums. With one layer, that is left to the kernel
     */
    public void launch(
            Kernel kernel, Grid grid, Arguments arguments, List<CUdeviceptr> targets, long length, boolean add) {
        int layers = grid.layers();
        List<CUdeviceptr> outputs = layers == 1
                ? targets
                : IntStream.range(0, targets.size())
                        .mapToObj(k -> partials.at(k * length * layers))
                        .toList();
        outputs.forEach(arguments::pointer);
        module.launch(kernel, grid, arguments);
        if (layers > 1) {
            for (int k = 0; k < targets.size(); k++) {
                DenseView parts = DenseView.ofDoubles(outputs.get(k), Math.toIntExact(length), layers);
                rowSums.multiply(parts, new CUdeviceptr(), targets.get(k), add);
            }
        }
    }
}
