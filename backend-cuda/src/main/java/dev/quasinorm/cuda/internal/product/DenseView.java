package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.kernel.Arguments;
import jcuda.driver.CUdeviceptr;

/**
 * A column-major matrix, without gaps and not empty, in memory on the GPU that something else owns.
 *
 * @param start the address of the first entry
 * @param rows the number of rows
 * @param columns the number of columns
 * @param single whether the entries are floats, not doubles
 */
public record DenseView(CUdeviceptr start, int rows, int columns, boolean single) {
    public static DenseView ofDoubles(CUdeviceptr start, int rows, int columns) {
        return new DenseView(start, rows, columns, false);
    }

    /** Returns the address of an entry. */
    public CUdeviceptr at(int row, int column) {
        return start.withByteOffset(((long) column * rows + row) * (single ? Float.BYTES : Double.BYTES));
    }

    /** Returns a view of neighbouring columns. */
    public DenseView panel(int first, int width) {
        return new DenseView(at(0, first), rows, width, single);
    }

    /** Returns the kernels' {@code Precision}. */
    public int precision() {
        return single ? 1 : 0;
    }

    /** Returns the kernels' {@code DENSE_PARAMETERS}. */
    Arguments arguments() {
        return new Arguments().index(rows).index(columns).code(precision()).pointer(start);
    }
}
