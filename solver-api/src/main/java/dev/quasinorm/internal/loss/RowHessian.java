package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.PredictionHessian;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The Hessian of a {@link RowLoss}, kept as each sample's share. It can be formed, or used through products. */
public final class RowHessian implements ColumnLoss.RestrictedHessian {
    private final DenseAlgebra algebra;
    private final Fold fold;
    private final ColumnPool pool;
    private final int width;
    private final PredictionHessian ofSamples;
    private double[] image = {};

    RowHessian(DenseAlgebra algebra, Fold fold, PredictionHessian ofSamples) {
        this.algebra = algebra;
        this.fold = fold;
        this.ofSamples = ofSamples;
        pool = fold.pool();
        width = fold.width();
    }

    /** Returns each prediction's curvature. The array must not be changed. */
    public double[] curvatures() {
        return ofSamples.diagonal();
    }

    @Override
    public void write(int[] entries, int firstRow, HostMatrix hessian) {
        ofSamples.assemble(entries, firstRow, this::gram, algebra, hessian);
        for (int first = firstRow; width > 1 && first < entries.length; first += width) {
            penalizeCommonShift(hessian.view(first, first, width, width));
        }
        fold.ridge().addHessian(entries, firstRow, hessian);
    }

    /**
     * Adding one number to all of a column's coefficients leaves the multinomial loss as it is, and no step on a path
     * needs to. Curvature in that direction makes the Hessian definite, so that rounding cannot move along it.
     */
    private void penalizeCommonShift(HostMatrix block) {
        double curvature =
                IntStream.range(0, width).mapToDouble(k -> block.get(k, k)).sum() / (width * width);
        for (int l = 0; l < width; l++) {
            for (int k = l; k < width; k++) {
                block.set(k, l, block.get(k, l) + curvature);
            }
        }
    }

    private void gram(int[] columns, int firstRow, double[] weights, HostMatrix gram) {
        pool.gram(columns, firstRow, weights, new ColumnPool.Rows(0, pool.rows()), gram);
        int[] ones = Vectors.where(columns.length, k -> columns[k] == pool.ones());
        // The column of ones holds the sums, unless its earlier rows have been standardised.
        double[] sums = ones.length == 0 || firstRow > 0
                ? pool.dot(columns, 1, weights)
                : IntStream.range(0, columns.length)
                        .mapToDouble(k -> gram.symmetric(k, ones[0]))
                        .toArray();
        fold.standardize(columns, firstRow, sums, Vectors.sum(weights), gram);
    }

    /** Returns the diagonal on some entries. */
    public double[] diagonal(int[] entries) {
        double[] curvatures = curvatures();
        int[] columns = fold.columnsOf(entries);
        double[] totals = BlockVectors.sum(curvatures, width);
        double[] products = pool.dot(columns, width, curvatures);
        double[] diagonal = new double[entries.length];
        pool.bands().forEach(band -> pool.dotSquares(columns, diagonal, width, band, curvatures));
        for (int c = 0; c < columns.length; c++) {
            double shift = fold.shift(columns[c]);
            double scale = fold.units().scale(columns[c]);
            for (int k = c * width; k < (c + 1) * width; k++) {
                double centred = diagonal[k] - shift * (2 * products[k] - shift * totals[k - c * width]);
                diagonal[k] = Math.max(centred, Symmetric.RIDGE * diagonal[k]) / scale / scale
                        + fold.ridge().curvature(entries[k]);
            }
        }
        return diagonal;
    }

    /** Returns the product with a vector on some entries. */
    public double[] multiply(int[] entries, double[] v) {
        image = image.length == 0 ? new double[pool.rows() * width] : image;
        Fold.Combination change = fold.predictions(entries, v);
        int[] columns = fold.columnsOf(entries);
        double[] products = new double[entries.length];
        for (ColumnPool.Rows band : pool.bands()) {
            Arrays.fill(image, band.from() * width, band.to() * width, 0);
            pool.add(change.columns(), change.factors(), width, band, image);
            ofSamples.multiply(image, band.from(), band.to());
            pool.dot(columns, products, width, band, image);
        }
        return fold.ridge()
                .addGradient(entries, v, fold.standardize(columns, products, BlockVectors.sum(image, width)));
    }
}
