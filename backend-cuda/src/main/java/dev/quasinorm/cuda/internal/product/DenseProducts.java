package dev.quasinorm.cuda.internal.product;

import jcuda.driver.CUdeviceptr;

/** Products with a dense matrix A. Every other operand is a vector of doubles, or a matrix of them without gaps. */
public sealed interface DenseProducts permits Blas, DenseKernels {
    /** Queues {@code y = A x}, or {@code y += A x} if {@code add} is set. */
    void multiply(DenseView a, CUdeviceptr x, CUdeviceptr y, boolean add);

    /** Queues {@code Y = A' X}, where X has {@code count} columns. */
    void multiplyTransposed(DenseView a, int count, CUdeviceptr x, CUdeviceptr y);

    /** Queues the lower triangle of {@code C = A' A}, or of {@code C += A' A} with {@code add}. A holds doubles. */
    void gram(DenseView a, CUdeviceptr c, boolean add);
}
