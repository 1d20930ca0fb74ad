package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.CountedMatrix;
import dev.quasinorm.internal.matrix.ExpandedMatrix;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;

/** A {@link RowSystem} that is formed from a dense copy of B and factored. It is exact however B is conditioned. */
final class FactoredSystem implements RowSystem {
    /** The most entries that B may have. Its three copies then take 192 MiB. */
    private static final int LARGEST = 1 << 23;

    /** The multiplications that BLAS does in the time that copying and scaling one entry takes. */
    private static final int COPYING = 50;

    private final DenseAlgebra algebra;
    private final int m;
    private final int n;
    private final HostMatrix matrix;
    private final HostMatrix transpose;
    private final HostMatrix scratch;
    private final HostMatrix lower;
    private final HostMatrix pair;
    private double[] rowScales = {};

    FactoredSystem(Scope scope, LinearModel f, Effects effects) {
        this.algebra = scope.backend().algebra();
        m = f.rows();
        n = f.size();
        matrix = scope.matrix(m, n);
        transpose = scope.matrix(n, m);
        scratch = scope.matrix(m, n);
        lower = scope.matrix(m, m);
        pair = scope.matrix(Math.max(m, n), 2);
        f.forEachRow((row, i) -> {
            double[] scaled = Vectors.times(row, effects.scales());
            transpose.writeColumn(i, scaled);
            for (int j = 0; j < n; j++) {
                matrix.set(i, j, scaled[j]);
            }
        });
    }

    /**
     * Returns about how many multiplications a solve and its precisions take. It is infinite if B is too large, or
     * there are several right-hand sides.
     */
    static double work(LinearModel f) {
        double m = f.rows();
        double n = f.size();
        boolean joint = CountedMatrix.unwrap(f.matrix()) instanceof ExpandedMatrix expanded && expanded.sides() > 1;
        return joint || m * n > LARGEST ? Double.POSITIVE_INFINITY : m * (m + COPYING) * (n + m / 6);
    }

    @Override
    public double[] apply(double[] u) {
        return multiplyTransposed(transpose, u);
    }

    @Override
    public double[] applyTransposed(double[] y) {
        return multiplyTransposed(matrix, y);
    }

    private double[] multiplyTransposed(HostMatrix a, double[] x) {
        HostMatrix from = pair.corner(a.rows(), 1);
        HostMatrix to = pair.view(0, 1, a.columns(), 1);
        from.writeColumn(0, x);
        algebra.multiplyTransposed(a, from, to);
        double[] image = new double[a.columns()];
        to.readColumn(0, image);
        return image;
    }

    @Override
    public double[] solve(double[] rowScales, double[] variances, double[] b) {
        this.rowScales = rowScales;
        HostMatrix root = new HostMatrix(scratch.buffer(), scratch.offset(), n, m, n);
        scaleRows(transpose, Arrays.stream(variances).map(Math::sqrt).toArray(), root);
        // Where rounding swamps the identity, a ridge stands in for it.
        if (Symmetric.leastRidge(Symmetric.RIDGE, 100.0 * m, ridge -> factor(root, ridge))
                .isEmpty()) {
            throw new IllegalStateException("the system of a start is not finite");
        }
        return Symmetric.solve(algebra, lower, b, pair);
    }

    private boolean factor(HostMatrix root, double ridge) {
        double[] zeros = new double[m];
        for (int j = 0; j < m; j++) {
            lower.writeColumn(j, zeros);
        }
        algebra.subtractGram(root, lower);
        for (int j = 0; j < m; j++) {
            for (int i = j; i < m; i++) {
                lower.set(i, j, -rowScales[i] * rowScales[j] * lower.get(i, j));
            }
            lower.set(j, j, (1 + ridge) * lower.get(j, j) + 1);
        }
        return algebra.factor(lower);
    }

    @Override
    public double[] precisions() {
        scaleRows(matrix, rowScales, scratch);
        algebra.solve(lower, scratch);
        double[] precisions = new double[n];
        double[] column = new double[m];
        for (int j = 0; j < n; j++) {
            scratch.readColumn(j, column);
            precisions[j] = Vectors.dot(column, column);
        }
        return precisions;
    }

    @Override
    public boolean isExact() {
        return true;
    }

    private static void scaleRows(HostMatrix source, double[] scales, HostMatrix target) {
        double[] column = new double[source.rows()];
        for (int j = 0; j < source.columns(); j++) {
            source.readColumn(j, column);
            for (int i = 0; i < column.length; i++) {
                column[i] *= scales[i];
            }
            target.writeColumn(j, column);
        }
    }
}
