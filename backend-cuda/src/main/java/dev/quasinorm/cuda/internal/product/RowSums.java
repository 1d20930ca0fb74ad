package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import jcuda.driver.CUdeviceptr;

/**
 * Weighted sums along the rows of a dense matrix, in a fixed order.
 *
 * <p>Unless the rows alone occupy a GPU, each is cut into slices. Their sums form a far narrower matrix, which is then
 * summed in the same way.
 */
public final class RowSums {
    private final KernelModule module;

    /** Each stage's sums in turn. The first has at most one for each thread, and each next at most half as many. */
    private final DeviceMemory stages;

    public RowSums(Stream stream, KernelModule module) {
        this.module = module;
        stages = DeviceMemory.ofDoubles(stream, 2L * Grid.CAPACITY);
    }

    /** Queues {@code y = A x}, or {@code y += A x} if {@code add} is set. The null address for x stands for ones. */
    void multiply(DenseView a, CUdeviceptr x, CUdeviceptr y, boolean add) {
        stage(a, x, y, add, 0);
    }

    private void stage(DenseView a, CUdeviceptr x, CUdeviceptr y, boolean add, int used) {
        int slices = Grid.rowSlices(a.rows(), a.columns());
        boolean last = slices == 1;
        CUdeviceptr sums = last ? y : stages.at(used);
        Arguments arguments =
                a.arguments().index(slices).pointer(x).flag(add && last).pointer(sums);
        module.launch(Kernel.DENSE_PRODUCT, Grid.over(a.rows() * slices), arguments);
        if (!last) {
            stage(DenseView.ofDoubles(sums, a.rows(), slices), new CUdeviceptr(), y, add, used + a.rows() * slices);
        }
    }
}
