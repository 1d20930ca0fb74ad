package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.BlockVectors;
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
        double[] products = new double[entries.length];
        double value = 0;
        moveModel = null;
        for (ColumnPool.Rows band : pool.bands()) {
            Arrays.fill(z, band.from() * width, band.to() * width, 0);
            pool.add(predictions.columns(), predictions.factors(), width, band, z);
            value += evaluator.evaluate(z, band.from(), band.to());
            pool.dot(columns, products, width, band, evaluator.slopes());
        }
        slopeSums = BlockVectors.sum(evaluator.slopes(), width);
        System.arraycopy(fold.standardize(columns, products, slopeSums), 0, gradient, 0, gradient.length);
        return value;
    }

    @Override
    double[] gradient(int[] entries) {
        int[] columns = fold.columnsOf(entries);
        return fold.standardize(columns, pool.dot(columns, width, evaluator.slopes()), slopeSums);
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
}
