package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.PredictionHessian;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.runtime.GrowableVector;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Fit;
import dev.quasinorm.spi.Backend.Prediction;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.LinearMap;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Resource;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the loss of a {@link LinearModel} by the backend's products. The backend's kernel evaluates the predictions
 * if the loss has one, and otherwise the host does.
 */
final class LossOracle implements Oracle, Resource {
    private final Backend backend;
    private final DeviceMatrix matrix;
    private final LossFunction function;
    private final @Nullable Samples samples;
    private final GrowableVector scratch;
    private Prediction accepted;
    private Prediction trial;
    private boolean hasAccepted;
    private @Nullable LossEvaluator evaluator;

    /** The predictions and slopes of both points, if the host evaluates them. */
    private @Nullable Point acceptedOnHost;

    private @Nullable Point trialOnHost;
    private @Nullable ColumnBlock block;
    private int[] gathered = {};
    private int capacity;
    private LinearMap columns;

    LossOracle(Scope scope, DeviceMatrix matrix, LossFunction function, @Nullable Samples samples) {
        this.backend = scope.backend();
        this.matrix = matrix;
        this.function = function;
        this.samples = samples;
        int m = matrix.rows();
        accepted = new Prediction(scope.vector(m), scope.vector(m));
        trial = new Prediction(scope.vector(m), scope.vector(m));
        scratch = scope.own(new GrowableVector(backend, matrix.columns()));
        columns = matrix;
    }

    @Override
    public void restrict(int[] chosen) {
        columns = block(chosen);
    }

    /** Lifts any restriction. The block keeps its columns for the next one. */
    void unrestrict() {
        columns = matrix;
    }

    /** Returns the oracle's one block, holding the given columns. Restrict again before the next evaluation. */
    ColumnBlock block(int[] chosen) {
        if (block == null || chosen.length > capacity) {
            // A set that has grown once will grow again, so leave it room.
            capacity = block == null ? chosen.length : Math.min(matrix.columns(), chosen.length + chosen.length / 2);
            close();
            block = null;
            block = matrix.newBlock(capacity);
        } else if (Arrays.equals(chosen, gathered)) {
            return block;
        }
        block.gather(chosen);
        gathered = chosen;
        return block;
    }

    @Override
    public Pending<Fit> evaluate(DeviceVector x) {
        columns.apply(x, trial.values());
        if (samples != null) {
            return backend.loss(samples, trial, hasAccepted ? accepted : null);
        }
        double[] z = trial.values().read();
        Point point = new Point(z, evaluator().evaluate(z), evaluator().slopes().clone());
        Point from = Objects.requireNonNullElse(acceptedOnHost, point);
        trial.slopes().write(point.gradient());
        trialOnHost = point;
        return Pending.of(new Fit(point.value(), point.secant(from)));
    }

    /** Returns the host's evaluator of the loss. */
    LossEvaluator evaluator() {
        if (evaluator == null) {
            evaluator = function.evaluator();
        }
        return evaluator;
    }

    @Override
    public void accept() {
        Prediction spare = accepted;
        accepted = trial;
        trial = spare;
        acceptedOnHost = trialOnHost;
        hasAccepted = true;
    }

    @Override
    public void gradient(DeviceVector gradient) {
        columns.applyTransposed(accepted.slopes(), gradient);
    }

    /** Returns the gradient in the predictions, at the accepted point. */
    DeviceVector slopes() {
        return accepted.slopes();
    }

    /** Returns the accepted predictions, and has the {@link #evaluator} evaluate them. */
    double[] evaluateOnHost() {
        double[] z = acceptedOnHost == null ? accepted.values().read() : acceptedOnHost.x();
        evaluator().evaluate(z);
        return z;
    }

    /** Returns a vector as long as the predictions, which the next evaluation overwrites. */
    DeviceVector spare() {
        return trial.values();
    }

    /** Returns the samples' weights on the backend, or null for ones. The loss must have a kernel. */
    @Nullable
    DeviceVector weights() {
        return Objects.requireNonNull(samples).weights();
    }

    @Override
    public UnaryOperator<double[]> hessianProduct(double damping) {
        DeviceVector image = spare();
        PredictionHessian hessian = function.isQuadratic() && function.weights() == null
                ? null
                : evaluator().hessian(evaluateOnHost(), damping);
        return v -> {
            DeviceVector direction = scratch.holding(v);
            columns.apply(direction, image);
            if (hessian != null) {
                double[] weighted = image.read();
                hessian.multiply(weighted, 0, function.targets().length);
                image.write(weighted);
            }
            columns.applyTransposed(image, direction);
            return direction.read();
        };
    }

    @Override
    public void close() {
        if (block != null) {
            block.close();
        }
    }
}
