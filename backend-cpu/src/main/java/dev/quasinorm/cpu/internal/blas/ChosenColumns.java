package dev.quasinorm.cpu.internal.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ddot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;

import dev.quasinorm.spi.HostMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;

/** Products with some columns of a host matrix, where they lie. A band of the long vector stays in the first cache. */
final class ChosenColumns {
    private static final int BAND = 2048;

    /** The most columns that go to one {@code gemv}, which OpenBLAS then runs on the calling thread. */
    private static final int WIDEST = 192;

    /** Native code would otherwise copy the whole of a Java array for each column. */
    private static final ThreadLocal<DoubleBuffer> BANDS =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect((BAND + WIDEST + 8) * Double.BYTES)
                    .alignedSlice(64)
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer());

    private ChosenColumns() {}

    static void add(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        DoubleBuffer band = BANDS.get();
        DoublePointer sums = new DoublePointer(band);
        DoublePointer entries = entries(a, columns);
        boolean whole = isWhole(a, columns);
        for (int top = 0; top < a.rows(); top += BAND) {
            int height = Math.min(BAND, a.rows() - top);
            band.put(0, y, offset + top, height);
            if (whole) {
                band.put(BAND, x, 0, columns.length);
                addProduct(CblasNoTrans, a, height, entries.position(a.index(top, 0)), sums.getPointer(BAND), sums);
            }
            for (int k = 0; !whole && k < columns.length; k++) {
                cblas_daxpy(height, x[k], entries.position(a.index(top, columns[k])), 1, sums, 1);
            }
            band.get(0, y, offset + top, height);
        }
    }

    static void dot(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        DoubleBuffer band = BANDS.get();
        DoublePointer factors = new DoublePointer(band);
        DoublePointer entries = entries(a, columns);
        boolean whole = isWhole(a, columns);
        for (int top = 0; top < a.rows(); top += BAND) {
            int height = Math.min(BAND, a.rows() - top);
            band.put(0, y, offset + top, height);
            if (whole) {
                band.put(BAND, x, 0, columns.length);
                addProduct(CblasTrans, a, height, entries.position(a.index(top, 0)), factors, factors.getPointer(BAND));
                band.get(BAND, x, 0, columns.length);
            }
            for (int k = 0; !whole && k < columns.length; k++) {
                x[k] += cblas_ddot(height, entries.position(a.index(top, columns[k])), 1, factors, 1);
            }
        }
    }

    /** Adds to y the product of x with so many rows of a matrix, or with their transpose. */
    private static void addProduct(
            int transpose, HostMatrix a, int height, DoublePointer rows, DoublePointer x, DoublePointer y) {
        cblas_dgemv(CblasColMajor, transpose, height, a.columns(), 1, rows, a.stride(), x, 1, 1, y, 1);
    }

    /** Tells whether the columns are all of a narrow matrix's, in their order. */
    private static boolean isWhole(HostMatrix a, int[] columns) {
        boolean whole = columns.length == a.columns() && columns.length <= WIDEST;
        for (int k = 0; whole && k < columns.length; k++) {
            whole = columns[k] == k;
        }
        return whole;
    }

    /** Native code checks no bounds itself. */
    private static DoublePointer entries(HostMatrix a, int[] columns) {
        for (int column : columns) {
            Objects.checkIndex(column, a.columns());
        }
        return new DoublePointer(a.buffer());
    }
}
