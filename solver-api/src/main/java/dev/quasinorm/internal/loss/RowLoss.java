package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.spi.DenseAlgebra;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Any loss, by a pass over the pool's rows. Each band of rows is multiplied twice while it is in the cache. */
public final class RowLoss extends PooledLoss {
    private final ColumnPool pool;
    private final int width;
    private final LossEvaluator evaluator;
    private final double[] z;
    private final Map<Integer, MoveModel.Section> sections = new HashMap<>();
    private double[] slopeSums = {};

    /** Every column and its product with the last slopes, if the last pass took them all. */
    private int[] allColumns = {};

    private double[] allProducts = {};
    private @Nullable MoveModel moveModel;

    /** Allocates the room for a fold's predictions. */
    public RowLoss(DenseAlgebra algebra, Fold fold) {
        super(algebra, fold);
        pool = fold.pool();
        width = fold.width();
        evaluator = fold.function().evaluator();
        z = new double[pool.rows() * width];
    }

    @Override
    public void setCandidates(int[] entries) {
        super.setCandidates(entries);
        sections.clear();
    }

    @Override
    double evaluate(int[] entries, double[] x, double[] gradient) {
        Fold.Combination predictions = fold.predictions(entries, x);
        int[] columns = fold.columnsOf(entries);
        int[] all = width == 1 ? pool.allColumnsRatherThan(columns.length).orElse(null) : null;
        if (all == null) {
            allColumns = new int[0];
            double[] products = new double[entries.length];
            double value = pass(predictions, columns, products);
            System.arraycopy(fold.standardize(columns, products, slopeSums), 0, gradient, 0, gradient.length);
            return value;
        }
        allColumns = all;
        allProducts = new double[all.length];
        double[] factors =
                Vectors.spread(predictions.factors(), Vectors.placesOf(predictions.columns(), all), all.length);
        double value = pass(new Fold.Combination(all, factors), all, allProducts);
        System.arraycopy(gradient(entries), 0, gradient, 0, gradient.length);
        return value;
    }

    /** Returns the loss of some predictions, and adds some columns' products with its slopes to an array. */
    private double pass(Fold.Combination predictions, int[] columns, double[] products) {
        double value = 0;
        moveModel = null;
        for (ColumnPool.Rows band : pool.bands()) {
            Arrays.fill(z, band.from() * width, band.to() * width, 0);
            pool.add(predictions.columns(), predictions.factors(), width, band, z);
            value += evaluator.evaluate(z, band.from(), band.to());
            pool.dot(columns, products, width, band, evaluator.slopes());
        }
        slopeSums = allColumns.length == 0
                ? BlockVectors.sum(evaluator.slopes(), width)
                : Vectors.pick(products, Vectors.placesOf(new int[] {pool.ones()}, columns));
        return value;
    }

    @Override
    double[] gradient(int[] entries) {
        int[] columns = fold.columnsOf(entries);
        double[] products = allColumns.length == 0
                ? pool.dot(columns, width, evaluator.slopes())
                : Vectors.pick(allProducts, Vectors.placesOf(columns, allColumns));
        return fold.standardize(columns, products, slopeSums);
    }

    @Override
    public RowHessian hessian(double damping) {
        return new RowHessian(algebra, fold, evaluator.hessian(z, damping));
    }

    @Override
    public double[] predictions() {
        return z;
    }

    @Override
    public MoveModel moveModel() {
        if (moveModel == null) {
            moveModel = new MoveModel(fold.function(), evaluator, z, fold.weight());
        }
        return moveModel;
    }

    /** A section changes slowly along a path, so each is measured once until the candidates are next set. */
    @Override
    public MoveModel.Section section(int[] entries, double[] direction) {
        return sections.computeIfAbsent(entries[0], key -> moveModel().along(image(entries, direction)));
    }

    @Override
    public void correctSection(int entry, MoveModel.Section measured) {
        sections.put(entry, measured);
    }
}
