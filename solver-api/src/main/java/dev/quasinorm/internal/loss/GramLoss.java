package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Gram;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;

/** The squared loss through its fold's Gram matrix, which covers the ones and the target. No step visits a row. */
public final class GramLoss extends PooledLoss {
    private final Gram gram;

    /** The residual's product with each of the Gram matrix's columns. */
    private final double[] products;

    /** Takes a Gram matrix that covers the candidates. */
    public GramLoss(DenseAlgebra algebra, Fold fold, Gram gram) {
        super(algebra, fold);
        this.gram = gram;
        products = new double[gram.matrix().rows()];
    }

    @Override
    double evaluate(int[] entries, double[] x, double[] gradient) {
        Fold.Combination predictions = fold.predictions(entries, x);
        int[] indices = gram.indices(
                Vectors.concat(predictions.columns(), new int[] {fold.pool().target()}));
        double[] factors = Arrays.copyOf(predictions.factors(), indices.length);
        factors[factors.length - 1] = -1;
        Arrays.fill(products, 0);
        algebra.addColumns(gram.matrix(), indices, factors, products, 0);
        System.arraycopy(gradient(entries), 0, gradient, 0, gradient.length);
        return Math.max(0, 0.5 * Vectors.dot(factors, indices, products));
    }

    @Override
    double[] gradient(int[] entries) {
        return fold.standardize(
                entries,
                Vectors.pick(products, gram.indices(entries)),
                products[gram.index(fold.pool().ones())]);
    }

    @Override
    public Rounding rounding(int[] entries, Point point) {
        return Rounding.at(fold, entries, point).ofGramMatrix();
    }

    @Override
    public RestrictedHessian hessian(double damping) {
        return this::write;
    }

    private void write(int[] entries, int firstRow, HostMatrix hessian) {
        HostMatrix all = gram.matrix();
        int[] indices = gram.indices(entries);
        int ones = gram.index(fold.pool().ones());
        double[] column = new double[all.rows()];
        all.readColumn(ones, column);
        double[] sums = Vectors.pick(column, indices);
        for (int i = firstRow; i < indices.length; i++) {
            all.readColumn(indices[i], column);
            for (int j = 0; j <= i; j++) {
                hessian.set(i, j, column[indices[j]]);
            }
        }
        fold.standardize(entries, firstRow, sums, all.get(ones, ones), hessian);
        fold.ridge().addHessian(entries, firstRow, hessian);
    }
}
