package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.loss.function.PredictionHessian;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.runtime.GrowableVector;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Pending;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The loss of a stored matrix on its backend, which gathers the columns of the listed entries into one block. */
final class BlockLoss extends BackendLoss implements ColumnLoss {
    private final LinearModel f;
    private final LossOracle oracle;
    private final GrowableVector vector;
    private boolean estimates;
    private int[] fetched = {};
    private double @Nullable [] predictions;
    private @Nullable MoveModel moveModel;

    BlockLoss(Scope scope, LinearModel f) {
        this.f = f;
        oracle = f.lossOracle(scope);
        vector = scope.own(new GrowableVector(f.backend(), f.size()));
    }

    @Override
    public Smooth smooth() {
        return f;
    }

    @Override
    public LinearPredictor scale() {
        return f;
    }

    @Override
    public void allowEstimates() {
        estimates = true;
    }

    @Override
    public Point at(double[] x) {
        oracle.unrestrict();
        Pending<Backend.Fit> fit = moveTo(x);
        int[] support = Vectors.support(x);
        double[] gradient = wholeGradient(support, Vectors.pick(x, support));
        return new Point(x, fit.get().value() + f.ridge().value(x), gradient);
    }

    @Override
    public Point at(int[] entries, double[] x) {
        oracle.restrict(entries);
        Pending<Backend.Fit> fit = moveTo(x);
        DeviceVector slopes = vector.withRoom(x.length);
        oracle.gradient(slopes);
        double[] gradient = slopes.read();
        return f.ridge().addTo(entries, x, fit.get().value(), gradient);
    }

    private Pending<Backend.Fit> moveTo(double[] x) {
        Pending<Backend.Fit> fit = oracle.evaluate(vector.holding(x));
        oracle.accept();
        predictions = null;
        moveModel = null;
        return fit;
    }

    @Override
    public double trial(int[] entries, double[] x) {
        oracle.unrestrict();
        return oracle.evaluate(vector.holding(Vectors.spread(x, entries, f.size())))
                        .get()
                        .value()
                + f.ridge().value(entries, x);
    }

    @Override
    public Slopes candidates(int[] entries, Point point) {
        return new Slopes(null, wholeGradient(entries, point.x()));
    }

    private double[] wholeGradient(int[] entries, double[] x) {
        DeviceVector slopes = vector.withRoom(f.size());
        if (estimates) {
            f.matrix().estimateTransposed(oracle.slopes(), Vectors.pick(entries, Vectors.support(x)), slopes);
        } else {
            f.matrix().applyTransposed(oracle.slopes(), slopes);
        }
        double[] gradient = slopes.read();
        for (int k = 0; k < entries.length; k++) {
            gradient[entries[k]] += f.ridge().curvature(entries[k]) * x[k];
        }
        return gradient;
    }

    @Override
    public double[] predictions() {
        if (predictions == null) {
            predictions = oracle.evaluateOnHost();
        }
        return predictions;
    }

    /** Returns the host's evaluator at the point last evaluated. A trial since then may have moved it. */
    private LossEvaluator evaluator() {
        predictions = oracle.evaluateOnHost();
        return oracle.evaluator();
    }

    @Override
    public MoveModel moveModel() {
        if (moveModel == null) {
            moveModel = new MoveModel(
                    f.function(), evaluator(), predictions(), f.function().totalWeight());
        }
        return moveModel;
    }

    @Override
    public RestrictedHessian hessian(double damping) {
        PredictionHessian ofSamples = f.isQuadratic() ? null : evaluator().hessian(predictions(), damping);
        return (entries, firstRow, hessian) -> {
            if (ofSamples == null) {
                gram(entries, firstRow, oracle.weights(), hessian);
            } else {
                ofSamples.assemble(
                        entries, firstRow, this::gramOfColumns, f.backend().algebra(), hessian);
            }
            f.ridge().addHessian(entries, firstRow, hessian);
        };
    }

    /** Where a sample has several predictions, the entry of the first one stands for its column of A. */
    private void gramOfColumns(int[] columns, int firstRow, double[] weights, HostMatrix gram) {
        int width = f.function().width();
        oracle.spare().write(width == 1 ? weights : Vectors.repeatEach(weights, width));
        gram(Arrays.stream(columns).map(j -> j * width).toArray(), firstRow, oracle.spare(), gram);
    }

    /** Writes a Gram matrix from a row on. The backend may overwrite earlier rows, so those calls use a temporary. */
    private void gram(int[] entries, int firstRow, @Nullable DeviceVector weights, HostMatrix gram) {
        int order = entries.length;
        if (firstRow == 0) {
            oracle.block(entries).gram(weights, gram);
            return;
        }
        try (DenseAlgebra.Allocation room = f.backend().algebra().allocate(order, order)) {
            HostMatrix all = room.matrix();
            oracle.block(entries).gram(weights, firstRow, all);
            for (int j = 0; j < order; j++) {
                int top = Math.max(j, firstRow);
                gram.buffer().put(gram.index(top, j), all.buffer(), all.index(top, j), order - top);
            }
        }
    }

    @Override
    public void fetch(int[] entries) {
        fetched = entries;
    }

    @Override
    public ColumnPool.Column image(int[] entries, double[] direction) {
        double[] step = Vectors.spread(direction, Vectors.placesOf(entries, fetched), fetched.length);
        oracle.block(fetched).apply(vector.holding(step), oracle.spare());
        return ColumnPool.Column.of(oracle.spare().read(), f.function().width());
    }
}
