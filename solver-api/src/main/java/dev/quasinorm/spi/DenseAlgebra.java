package dev.quasinorm.spi;

/**
 * BLAS and LAPACK on the host, for matrices about as wide as a support.
 *
 * <p>Symmetric and triangular matrices use their lower triangle alone. Any dimension may be zero.
 */
public interface DenseAlgebra {
    /** Allocates a matrix whose entries are unspecified. */
    Allocation allocate(int rows, int columns);

    /**
     * Replaces a symmetric matrix by its Cholesky factor L, with {@code L L' = a}. The upper triangle is unspecified
     * afterwards.
     *
     * @return false, leaving the entries unspecified, if the matrix is not positive definite
     */
    boolean factor(HostMatrix a);

    /**
     * Replaces a symmetric matrix by its eigenvectors, and writes its eigenvalues to a vector in increasing order.
     *
     * @throws BackendException if an entry is not finite
     */
    void diagonalize(HostMatrix a, HostMatrix eigenvalues);

    /**
     * Writes the eigenvalues as {@link #diagonalize} does, and leaves the matrix's entries unspecified. That can be
     * several times quicker.
     */
    default void eigenvalues(HostMatrix a, HostMatrix eigenvalues) {
        diagonalize(a, eigenvalues);
    }

    /** Replaces b by {@code L^-1 b}. */
    void solve(HostMatrix lower, HostMatrix b);

    /** Replaces b by {@code L'^-1 b}. */
    void solveTransposed(HostMatrix lower, HostMatrix b);

    /** Computes {@code c -= a' a} for a small symmetric c, whose upper triangle is unspecified afterwards. */
    void subtractGram(HostMatrix a, HostMatrix c);

    /** Computes {@code y = a' x} for vectors x and y, where a has at least one row. */
    void multiplyTransposed(HostMatrix a, HostMatrix x, HostMatrix y);

    /** Computes {@code a += x y'} for vectors x and y. */
    void addOuter(HostMatrix x, HostMatrix y, HostMatrix a);

    /** Computes {@code y = a x} for a symmetric a and vectors x and y. */
    void multiplySymmetric(HostMatrix a, HostMatrix x, HostMatrix y);

    /** Replaces the two columns {@code (x, y)} of a matrix by {@code (cos x + sin y, cos y - sin x)}. */
    void rotate(HostMatrix pair, double cos, double sin);

    /** Computes {@code c += a b}, or {@code c += a' b} if {@code transposed}. */
    default void addProduct(HostMatrix a, boolean transposed, HostMatrix b, HostMatrix c) {
        for (int j = 0; j < c.columns(); j++) {
            for (int i = 0; i < c.rows(); i++) {
                double sum = 0;
                for (int k = 0; k < b.rows(); k++) {
                    sum += (transposed ? a.get(k, i) : a.get(i, k)) * b.get(k, j);
                }
                c.set(i, j, c.get(i, j) + sum);
            }
        }
    }

    /** Computes {@code y += B x}, where B is some columns of a, and y starts at an offset in its array. */
    default void addColumns(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        for (int k = 0; k < columns.length; k++) {
            for (int i = 0; i < a.rows(); i++) {
                y[offset + i] += x[k] * a.get(i, columns[k]);
            }
        }
    }

    /** Computes {@code x += B' y} for the same operands. */
    default void dotColumns(HostMatrix a, int[] columns, double[] x, double[] y, int offset) {
        for (int k = 0; k < columns.length; k++) {
            for (int i = 0; i < a.rows(); i++) {
                x[k] += y[offset + i] * a.get(i, columns[k]);
            }
        }
    }

    /** The owner of a host matrix. Neither the matrix nor a view of it may be used once this is closed. */
    interface Allocation extends Resource {
        /** Returns the matrix. */
        HostMatrix matrix();
    }
}
