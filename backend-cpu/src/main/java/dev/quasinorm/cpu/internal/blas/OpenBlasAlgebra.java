package dev.quasinorm.cpu.internal.blas;

import static org.bytedeco.openblas.global.openblas.LAPACK_dpotrf_base;
import static org.bytedeco.openblas.global.openblas.LAPACK_dsyevd_base;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_drot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;

/** Small dense algebra, straight on OpenBLAS. */
public final class OpenBlasAlgebra implements DenseAlgebra {
    /** Between these numbers of columns, a triangular solve is worth blocking but not worth threads. */
    private static final int FEW = 6;

    private static final int NARROW = 64;

    private final NativeMemory memory;

    public OpenBlasAlgebra(NativeMemory memory) {
        this.memory = memory;
    }

    /** Returns the buffer from a matrix's first entry on, which is what BLAS takes. */
    static DoubleBuffer start(HostMatrix a) {
        int offset = Math.min(a.offset(), a.buffer().limit()); // An empty view may start past the end.
        return a.buffer().slice(offset, a.buffer().limit() - offset);
    }

    @Override
    public Allocation allocate(int rows, int columns) {
        int length = Math.multiplyExact(rows, columns);
        NativeMemory.Chunk chunk = memory.allocateUnset(length);
        return new Owned(new HostMatrix(chunk.window(0, length), 0, rows, columns, Math.max(1, rows)), chunk);
    }

    @Override
    public boolean factor(HostMatrix a) {
        if (a.rows() <= OneThread.LARGEST) {
            return OneThread.factor(a);
        }
        IntBuffer status = number(0);
        LAPACK_dpotrf_base("L", number(a.rows()), start(a), number(a.stride()), status, 1);
        return status.get(0) == 0;
    }

    /**
     * LAPACK is called by its Fortran names. A system's OpenBLAS, which takes over if it was loaded first, may have no
     * others.
     */
    private static IntBuffer number(int value) {
        return ByteBuffer.allocateDirect(Integer.BYTES)
                .order(ByteOrder.nativeOrder())
                .asIntBuffer()
                .put(0, value);
    }

    @Override
    public void diagonalize(HostMatrix a, HostMatrix eigenvalues) {
        decompose(a, eigenvalues, true);
    }

    @Override
    public void eigenvalues(HostMatrix a, HostMatrix eigenvalues) {
        decompose(a, eigenvalues, false);
    }

    private void decompose(HostMatrix a, HostMatrix eigenvalues, boolean withVectors) {
        DoubleBuffer values = start(eigenvalues.corner(a.rows(), 1));
        int n = a.rows();
        for (int j = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                if (!Double.isFinite(a.get(i, j))) {
                    throw new BackendException("a matrix for LAPACK's dsyevd has the entry " + a.get(i, j), null);
                }
            }
        }
        IntBuffer result = number(0);
        int room = Math.toIntExact(withVectors ? 1 + 6L * n + 2L * n * n : 1 + 66L * n);
        try (NativeMemory.Chunk work = memory.allocateUnset(room)) {
            LAPACK_dsyevd_base(
                    withVectors ? "V" : "N",
                    "L",
                    number(n),
                    start(a),
                    number(a.stride()),
                    values,
                    work.window(0, room),
                    number(room),
                    IntBuffer.allocate(3 + 5 * n),
                    number(3 + 5 * n),
                    result,
                    1,
                    1);
        }
        int status = result.get(0);
        if (status != 0) {
            throw new BackendException("LAPACK's dsyevd failed with status " + status, null);
        }
    }

    @Override
    public void solve(HostMatrix lower, HostMatrix b) {
        solve(lower, CblasNoTrans, b);
    }

    @Override
    public void solveTransposed(HostMatrix lower, HostMatrix b) {
        solve(lower, CblasTrans, b);
    }

    private static void solve(HostMatrix lower, int transpose, HostMatrix b) {
        int n = b.rows();
        DoubleBuffer l = start(lower.corner(n, n));
        if (transpose == CblasNoTrans && b.columns() >= FEW && b.columns() <= NARROW && n > 2 * FEW * FEW) {
            OneThread.solveByPanels(lower, b);
        } else if (b.columns() < FEW
                || (double) n * n * b.columns() <= OneThread.SMALL / 10) { // Column by column is slower.
            OneThread.solve(lower, transpose == CblasTrans, b);
        } else {
            cblas_dtrsm(
                    CblasColMajor,
                    CblasLeft,
                    CblasLower,
                    transpose,
                    CblasNonUnit,
                    n,
                    b.columns(),
                    1,
                    l,
                    lower.stride(),
                    start(b),
                    b.stride());
        }
    }

    @Override
    public void subtractGram(HostMatrix a, HostMatrix c) {
        OneThread.addGram(-1, a, c);
    }

    @Override
    public void multiplyTransposed(HostMatrix a, HostMatrix x, HostMatrix y) {
        DoubleBuffer from = start(x.corner(a.rows(), 1));
        DoubleBuffer to = start(y.corner(a.columns(), 1));
        cblas_dgemv(CblasColMajor, CblasTrans, a.rows(), a.columns(), 1, start(a), a.stride(), from, 1, 0, to, 1);
    }

    @Override
    public void addOuter(HostMatrix x, HostMatrix y, HostMatrix a) {
        OneThread.addOuter(x, y, a);
    }

    @Override
    public void multiplySymmetric(HostMatrix a, HostMatrix x, HostMatrix y) {
        OneThread.multiplySymmetric(a, x, y);
    }

    @Override
    public void rotate(HostMatrix pair, double cos, double sin) {
        cblas_drot(pair.rows(), start(pair), 1, start(pair.view(0, 1, pair.rows(), 1)), 1, cos, sin);
    }

    @Override
    public void addProduct(HostMatrix a, boolean transposed, HostMatrix b, HostMatrix c) {
        OneThread.addProduct(a, transposed, b, c);
    }

    @Override
    public void addColumns(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        ChosenColumns.add(a, columns, x, y, offset);
    }

    @Override
    public void dotColumns(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        ChosenColumns.dot(a, columns, x, y, offset);
    }

    private record Owned(HostMatrix matrix, NativeMemory.Chunk chunk) implements Allocation {
        @Override
        public void close() {
            chunk.close();
        }
    }
}
