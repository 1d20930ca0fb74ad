package dev.quasinorm.internal.matrix;

import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Operations on the small symmetric matrices of a support, which every factorisation shares. */
public final class Symmetric {
    /** The share by which a diagonal is raised before it is factored: just above a Gram matrix's rounding errors. */
    public static final double RIDGE = 1e-13;

    /** The rows that {@link #mirror} handles at a time, so that it reads and writes whole cache lines. */
    private static final int STRIP = 32;

    private Symmetric() {}

    /** A matrix's least eigenvalue, and an eigenvector for it. */
    public record Eigenpair(double value, double[] vector) {}

    /** Copies the lower triangle's rows, from a given one on, to the upper triangle. */
    public static void mirror(HostMatrix matrix, int firstRow) {
        int order = matrix.rows();
        double[][] rows = new double[Math.max(0, Math.min(STRIP, order - firstRow))][order];
        double[] part = new double[STRIP];
        for (int top = firstRow; top < order; top += STRIP) {
            int height = Math.min(STRIP, order - top);
            for (int j = 0; j < top + height; j++) {
                matrix.buffer().get(matrix.index(top, j), part, 0, height);
                for (int i = 0; i < height; i++) {
                    rows[i][j] = part[i];
                }
            }
            for (int i = 0; i < height; i++) {
                matrix.buffer().put(matrix.index(0, top + i), rows[i], 0, top + i);
            }
        }
    }

    /**
     * Writes the lower triangle of the principal submatrix on some indices.
     *
     * @param source a matrix with both its triangles
     * @param scales what each row and column of the result is multiplied by, or null for ones
     */
    public static void submatrix(HostMatrix source, int[] indices, double @Nullable [] scales, HostMatrix target) {
        double[] column = new double[source.rows()];
        double[] picked = new double[indices.length];
        for (int j = 0; j < indices.length; j++) {
            source.readColumn(indices[j], column);
            for (int i = j; i < indices.length; i++) {
                picked[i] = column[indices[i]];
            }
            if (scales != null) {
                scale(picked, scales, j);
            }
            target.buffer().put(target.index(j, j), picked, j, indices.length - j);
        }
    }

    private static void scale(double[] column, double[] scales, int j) {
        double own = scales[j];
        for (int i = j; i < scales.length; i++) {
            column[i] *= own * scales[i];
        }
    }

    /**
     * Raises a ridge a hundredfold at a time until a factorisation succeeds, and returns it.
     *
     * @param factor tries the factorisation with the diagonal raised by a share
     * @return nothing if it still fails beyond the largest ridge
     */
    public static OptionalDouble leastRidge(double first, double largest, DoublePredicate factor) {
        for (double ridge = first; ridge <= largest; ridge *= 100) {
            if (factor.test(ridge)) {
                return OptionalDouble.of(ridge);
            }
        }
        return OptionalDouble.empty();
    }

    /** Solves {@code L L' x = b}, using a column of scratch space. */
    public static double[] solve(DenseAlgebra algebra, HostMatrix lower, double[] b, HostMatrix scratch) {
        HostMatrix column = scratch.corner(b.length, 1);
        column.writeColumn(0, b);
        algebra.solve(lower, column);
        algebra.solveTransposed(lower, column);
        double[] x = new double[b.length];
        column.readColumn(0, x);
        return x;
    }

    /** Returns the product of a matrix with a vector, using two columns of scratch space. */
    public static double[] multiply(DenseAlgebra algebra, HostMatrix matrix, double[] v, HostMatrix scratch) {
        HostMatrix from = scratch.corner(v.length, 1);
        HostMatrix to = scratch.view(0, 1, v.length, 1);
        from.writeColumn(0, v);
        algebra.multiplySymmetric(matrix, from, to);
        double[] image = new double[v.length];
        to.readColumn(0, image);
        return image;
    }

    /** Replaces the lower triangle of H by that of {@code S H S}, for a diagonal S, and returns it. */
    public static HostMatrix scaled(HostMatrix lower, double[] scales) {
        double[] column = new double[scales.length];
        for (int j = 0; j < scales.length; j++) {
            lower.readColumn(j, column);
            scale(column, scales, j);
            lower.writeColumn(j, column);
        }
        return lower;
    }

    /** Returns the least eigenvalue of a matrix, with an eigenvector. The matrix is overwritten. */
    public static Eigenpair leastEigenpair(DenseAlgebra algebra, HostMatrix lower) {
        try (DenseAlgebra.Allocation eigenvalues = algebra.allocate(lower.rows(), 1)) {
            algebra.diagonalize(lower, eigenvalues.matrix());
            double[] vector = new double[lower.rows()];
            lower.readColumn(0, vector);
            return new Eigenpair(eigenvalues.matrix().get(0, 0), vector);
        }
    }
}
