package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.spi.DenseAlgebra;

/** The loss of a {@link Fold}, on the host's copy of some candidate columns. */
public abstract sealed class PooledLoss implements ColumnLoss permits GramLoss, RowLoss {
    final DenseAlgebra algebra;
    final Fold fold;
    private int[] candidates = {};
    private int[] lastEntries = {};
    private double[] lastX = {};

    PooledLoss(DenseAlgebra algebra, Fold fold) {
        this.algebra = algebra;
        this.fold = fold;
    }

    /** Returns the loss alone at a point, and writes its gradient on the same entries. */
    abstract double evaluate(int[] entries, double[] x, double[] gradient);

    /** Returns the loss's gradient on any entries, at the point last evaluated. */
    abstract double[] gradient(int[] entries);

    /** Sets the entries that may join a working set. The pool must hold their columns. */
    public void setCandidates(int[] entries) {
        candidates = entries;
    }

    @Override
    public final Fold scale() {
        return fold;
    }

    @Override
    public final Point at(int[] entries, double[] x) {
        lastEntries = entries;
        lastX = x;
        double[] gradient = new double[entries.length];
        return fold.ridge().addTo(entries, x, evaluate(entries, x, gradient), gradient);
    }

    @Override
    public final double trial(int[] entries, double[] x) {
        double value = evaluate(entries, x, new double[entries.length]);
        evaluate(lastEntries, lastX, new double[lastEntries.length]);
        return value + fold.ridge().value(entries, x);
    }

    @Override
    public final Slopes candidates(int[] entries, Point point) {
        int[] outside = Vectors.difference(candidates, entries);
        return new Slopes(outside, outside.length == 0 ? new double[0] : gradient(outside));
    }

    @Override
    public double[] predictions() {
        return fold.predict(lastEntries, lastX);
    }

    @Override
    public MoveModel moveModel() {
        LossEvaluator evaluator = fold.function().evaluator();
        double[] z = predictions();
        evaluator.evaluate(z);
        return new MoveModel(fold.function(), evaluator, z, fold.weight());
    }

    @Override
    public final ColumnPool.Column image(int[] entries, double[] direction) {
        return fold.image(entries, direction);
    }
}
