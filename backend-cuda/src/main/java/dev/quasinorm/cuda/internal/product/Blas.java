package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Context;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.cuda.internal.driver.Stream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasFillMode;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasOperation;
import jcuda.runtime.cudaStream_t;

/**
 * The products by cuBLAS, on the backend's stream, for matrices of doubles. A large one goes in panels of columns.
 *
 * <p>The handle keeps two defaults: scalars are read on the host during the call, and no routine adds by atomics, whose
 * order would vary from run to run.
 */
final class Blas implements DenseProducts {
    private static final int PLAIN = cublasOperation.CUBLAS_OP_N;
    private static final int TRANSPOSED = cublasOperation.CUBLAS_OP_T;
    private static final Pointer ZERO = Pointer.to(new double[] {0});
    private static final Pointer ONE = Pointer.to(new double[] {1});

    private final Stream stream;
    private final int panelEntries;
    private final cublasHandle handle = new cublasHandle();
    private final String version;

    Blas(Stream stream, int panelEntries) {
        this.panelEntries = panelEntries;
        this.stream = stream;
        Context context = stream.context();
        context.acquire(
                Call.cublas("cublasCreate", () -> JCublas2.cublasCreate(handle)),
                Call.cublas("cublasDestroy", () -> JCublas2.cublasDestroy(handle)));
        context.make(Call.cublas(
                "cublasSetStream", () -> JCublas2.cublasSetStream(handle, new cudaStream_t(stream.handle()))));
        int[] encoded = {0};
        context.make(Call.cublas("cublasGetVersion", () -> JCublas2.cublasGetVersion(handle, encoded)));
        version = encoded[0] / 10_000 + "." + encoded[0] / 100 % 100 + "." + encoded[0] % 100;
    }

    String version() {
        return version;
    }

    /** Runs a product of one entry. A cuBLAS with no code for this GPU may create a handle and fail only here. */
    void tryProduct() {
        try (DeviceMemory operands = DeviceMemory.ofDoubles(stream, 3)) {
            operands.clear(0, operands.bytes());
            multiply(DenseView.ofDoubles(operands.at(0), 1, 1), operands.at(1), operands.at(2), false);
            stream.await();
        }
    }

    @Override
    public void multiply(DenseView a, CUdeviceptr x, CUdeviceptr y, boolean add) {
        forEachPanel(
                a,
                (first, width) -> gemv(PLAIN, a.panel(first, width), DeviceMemory.skip(x, first), add || first > 0, y));
    }

    @Override
    public void multiplyTransposed(DenseView a, int count, CUdeviceptr x, CUdeviceptr y) {
        forEachPanel(a, (first, width) -> {
            if (count == 1) {
                gemv(TRANSPOSED, a.panel(first, width), x, false, DeviceMemory.skip(y, first));
            } else {
                gemm(a.panel(first, width), count, x, DeviceMemory.skip(y, first), a.columns());
            }
        });
    }

    @Override
    public void gram(DenseView a, CUdeviceptr c, boolean add) {
        int lower = cublasFillMode.CUBLAS_FILL_MODE_LOWER;
        int m = a.rows();
        int n = a.columns();
        Pointer beta = add ? ONE : ZERO;
        stream.enqueue(Call.cublas(
                "cublasDsyrk",
                () -> JCublas2.cublasDsyrk(handle, lower, TRANSPOSED, n, m, ONE, a.start(), m, beta, c, n)));
    }

    private void forEachPanel(DenseView a, Pieces.Action action) {
        Pieces.forEach(a.columns(), Math.max(1, panelEntries / a.rows()), action);
    }

    private void gemv(int operation, DenseView a, CUdeviceptr x, boolean add, CUdeviceptr y) {
        int m = a.rows();
        Pointer beta = add ? ONE : ZERO;
        stream.enqueue(Call.cublas(
                "cublasDgemv",
                () -> JCublas2.cublasDgemv(handle, operation, m, a.columns(), ONE, a.start(), m, x, 1, beta, y, 1)));
    }

    /** Queues {@code Y = A' X}, where the columns of Y lie {@code stride} apart. */
    private void gemm(DenseView a, int count, CUdeviceptr x, CUdeviceptr y, int stride) {
        int m = a.rows();
        int n = a.columns();
        stream.enqueue(Call.cublas(
                "cublasDgemm",
                () -> JCublas2.cublasDgemm(
                        handle, TRANSPOSED, PLAIN, n, count, m, ONE, a.start(), m, x, m, ZERO, y, stride)));
    }
}
