package dev.quasinorm.cpu.internal.blas;

import static dev.quasinorm.cpu.internal.blas.OpenBlasAlgebra.start;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dger;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;

import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;

/**
 * Frequent small operations, cut into calls that OpenBLAS runs on the calling thread.
 *
 * <p>OpenBLAS threads these from very small sizes, and its threads wait for each other by spinning. As soon as another
 * program or another solve wants a core, each wait costs a time slice, and a small solve takes tens of times as long.
 * Its thread count is global, so that cannot be lowered for one call. The sizes here lie under its thresholds.
 */
final class OneThread {
    /** The most multiplications that are kept on one thread: about a millisecond's worth. */
    static final double SMALL = 2e7;

    /** The largest order that is factored on one thread. A threaded factorisation waits dozens of times. */
    static final int LARGEST = 1024;

    private static final int PANEL = 32;
    private static final int GEMM_VOLUME = 1 << 18;
    private static final int TRSM_COLUMNS = 24;
    private static final int GER_AREA = 1 << 13;
    private static final int SYMV_ORDER = 192;

    private OneThread() {}

    /** A left-looking Cholesky factorisation by panels. It also overwrites entries just above the diagonal. */
    static boolean factor(HostMatrix a) {
        int n = a.rows();
        for (int first = 0; first < n; first += PANEL) {
            int width = Math.min(PANEL, n - first);
            HostMatrix panel = a.view(first, first, n - first, width);
            addProduct(-1, a.view(first, 0, n - first, first), false, a.view(first, 0, width, first), true, panel);
            for (int j = 0; j < width; j++) {
                HostMatrix done = panel.view(j, 0, panel.rows() - j, j);
                DoubleBuffer column = start(panel.view(j, j, done.rows(), 1));
                DoubleBuffer left = start(done);
                cblas_dgemv(
                        CblasColMajor,
                        CblasNoTrans,
                        done.rows(),
                        j,
                        -1,
                        left,
                        a.stride(),
                        left,
                        a.stride(),
                        1,
                        column,
                        1);
                double pivot = panel.get(j, j);
                if (!(pivot > 0)) {
                    return false;
                }
                cblas_dscal(done.rows(), 1 / Math.sqrt(pivot), column, 1);
            }
        }
        return true;
    }

    /** Computes {@code c += scale a' a} in the lower triangle, and changes entries just above the diagonal too. */
    static void addGram(double scale, HostMatrix a, HostMatrix c) {
        int n = a.columns();
        for (int first = 0; first < n; first += PANEL) {
            int width = Math.min(PANEL, n - first);
            HostMatrix rest = a.view(0, first, a.rows(), n - first);
            addProduct(scale, rest, true, rest.corner(a.rows(), width), false, c.view(first, first, n - first, width));
        }
    }

    /** Replaces b by {@code L^-1 b}, or by {@code L'^-1 b}. */
    static void solve(HostMatrix lower, boolean transposed, HostMatrix b) {
        DoubleBuffer factor = start(lower);
        int form = transposed ? CblasTrans : CblasNoTrans;
        for (int j = 0; j < b.columns(); j++) {
            DoubleBuffer column = start(b.view(0, j, b.rows(), 1));
            cblas_dtrsv(CblasColMajor, CblasLower, form, CblasNonUnit, b.rows(), factor, lower.stride(), column, 1);
        }
    }

    /** Replaces b by {@code L^-1 b} through matrix products, for more than a few columns. */
    static void solveByPanels(HostMatrix lower, HostMatrix b) {
        int n = b.rows();
        for (int left = 0; left < b.columns(); left += TRSM_COLUMNS) {
            int width = Math.min(TRSM_COLUMNS, b.columns() - left);
            for (int first = 0; first < n; first += PANEL) {
                int height = Math.min(PANEL, n - first);
                HostMatrix part = b.view(first, left, height, width);
                cblas_dtrsm(
                        CblasColMajor,
                        CblasLeft,
                        CblasLower,
                        CblasNoTrans,
                        CblasNonUnit,
                        height,
                        width,
                        1,
                        start(lower.view(first, first, height, height)),
                        lower.stride(),
                        start(part),
                        b.stride());
                int below = n - first - height;
                addProduct(
                        -1,
                        lower.view(first + height, first, below, height),
                        false,
                        part,
                        false,
                        b.view(first + height, left, below, width));
            }
        }
    }

    /** Computes {@code c += a b}, or {@code c += a' b}. */
    static void addProduct(HostMatrix a, boolean transposed, HostMatrix b, HostMatrix c) {
        for (int first = 0; first < c.columns(); first += PANEL) {
            int width = Math.min(PANEL, c.columns() - first);
            addProduct(1, a, transposed, b.view(0, first, b.rows(), width), false, c.view(0, first, c.rows(), width));
        }
    }

    /** Computes {@code c += scale a b} for a c of at most one panel's width, with either factor transposed. */
    private static void addProduct(
            double scale, HostMatrix a, boolean aTransposed, HostMatrix b, boolean bTransposed, HostMatrix c) {
        int depth = aTransposed ? a.rows() : a.columns();
        int slab = GEMM_VOLUME / (PANEL * PANEL);
        for (int from = 0; from < depth; from += slab) {
            int deep = Math.min(slab, depth - from);
            int band = GEMM_VOLUME / (PANEL * deep) / PANEL * PANEL;
            DoubleBuffer right = start(bTransposed ? b.view(0, from, 0, 0) : b.view(from, 0, 0, 0));
            for (int row = 0; row < c.rows(); row += band) {
                cblas_dgemm(
                        CblasColMajor,
                        aTransposed ? CblasTrans : CblasNoTrans,
                        bTransposed ? CblasTrans : CblasNoTrans,
                        Math.min(band, c.rows() - row),
                        c.columns(),
                        deep,
                        scale,
                        start(aTransposed ? a.view(from, row, 0, 0) : a.view(row, from, 0, 0)),
                        a.stride(),
                        right,
                        b.stride(),
                        1,
                        start(c.view(row, 0, 0, 0)),
                        c.stride());
            }
        }
    }

    /** Computes {@code a += x y'}. */
    static void addOuter(HostMatrix x, HostMatrix y, HostMatrix a) {
        DoubleBuffer left = start(x.corner(a.rows(), 1));
        int step = Math.max(1, GER_AREA / Math.max(1, a.rows()));
        for (int first = 0; first < a.columns(); first += step) {
            int width = Math.min(step, a.columns() - first);
            DoubleBuffer right = start(y.view(first, 0, width, 1));
            cblas_dger(
                    CblasColMajor,
                    a.rows(),
                    width,
                    1,
                    left,
                    1,
                    right,
                    1,
                    start(a.view(0, first, a.rows(), width)),
                    a.stride());
        }
    }

    /** Computes {@code y = a x} for a symmetric a, by strips from the last to the first. */
    static void multiplySymmetric(HostMatrix a, HostMatrix x, HostMatrix y) {
        int n = a.rows();
        for (int end = n; end > 0; end -= SYMV_ORDER) {
            int first = Math.max(0, end - SYMV_ORDER);
            int width = end - first;
            DoubleBuffer from = start(x.view(first, 0, width, 1));
            DoubleBuffer to = start(y.view(first, 0, width, 1));
            DoubleBuffer below = start(a.view(end, first, n - end, width));
            int stride = a.stride();
            cblas_dsymv(
                    CblasColMajor,
                    CblasLower,
                    width,
                    1,
                    start(a.view(first, first, width, width)),
                    stride,
                    from,
                    1,
                    0,
                    to,
                    1);
            cblas_dgemv(
                    CblasColMajor,
                    CblasTrans,
                    n - end,
                    width,
                    1,
                    below,
                    stride,
                    start(x.view(end, 0, n - end, 1)),
                    1,
                    1,
                    to,
                    1);
            cblas_dgemv(
                    CblasColMajor,
                    CblasNoTrans,
                    n - end,
                    width,
                    1,
                    below,
                    stride,
                    from,
                    1,
                    1,
                    start(y.view(end, 0, n - end, 1)),
                    1);
        }
    }
}
