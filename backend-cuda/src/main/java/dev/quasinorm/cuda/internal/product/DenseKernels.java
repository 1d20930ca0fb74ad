package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import java.util.List;
import jcuda.driver.CUdeviceptr;

/** The products by our own kernels, which need only the driver and take floats as well as doubles. */
public final class DenseKernels implements DenseProducts {
    private final RowSums rowSums;
    private final PartialSums partialSums;

    public DenseKernels(RowSums rowSums, PartialSums partialSums) {
        this.rowSums = rowSums;
        this.partialSums = partialSums;
    }

    @Override
    public void multiply(DenseView a, CUdeviceptr x, CUdeviceptr y, boolean add) {
        rowSums.multiply(a, x, y, add);
    }

    @Override
    public void multiplyTransposed(DenseView a, int count, CUdeviceptr x, CUdeviceptr y) {
        if (count == 1) {
            sumColumns(Kernel.DENSE_TRANSPOSED, a, x, y);
        } else {
            multiplyTiles(a, count, x, false, y, false);
        }
    }

    @Override
    public void gram(DenseView a, CUdeviceptr c, boolean add) {
        multiplyTiles(a, a.columns(), a.start(), true, c, add);
    }

    /** Queues {@code norms_j = sum_i w_i A_ij^2}. The null address for the weights stands for ones. */
    public void squaredColumnNorms(DenseView a, CUdeviceptr weights, CUdeviceptr norms) {
        sumColumns(Kernel.DENSE_COLUMN_NORMS, a, weights, norms);
    }

    private void sumColumns(Kernel kernel, DenseView a, CUdeviceptr vector, CUdeviceptr sums) {
        int team = Grid.denseTeam(a.rows());
        Grid grid = Grid.byColumn(a.columns(), a.rows(), team);
        partialSums.launch(kernel, grid, a.arguments().code(team).pointer(vector), List.of(sums), a.columns(), false);
    }

    private void multiplyTiles(DenseView a, int count, CUdeviceptr b, boolean lower, CUdeviceptr c, boolean add) {
        Grid grid = Grid.byTile(a.rows(), a.columns(), count);
        Arguments arguments = a.arguments().index(count).pointer(b).flag(lower).flag(add && grid.layers() == 1);
        partialSums.launch(Kernel.DENSE_TRANSPOSED_BATCH, grid, arguments, List.of(c), (long) a.columns() * count, add);
    }
}
