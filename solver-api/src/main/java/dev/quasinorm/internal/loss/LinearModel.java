package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnCosts;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.matrix.StandardizedMatrix;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link LinearPredictor} whose matrix is on a backend. */
public final class LinearModel implements Smooth, LinearPredictor {
    private static final int ROWS_PER_PASS = 32;

    /** A spread under this share of a column's squared norm is rounding, so the column is a constant. */
    private static final double CONSTANT = 1e-13;

    private final Backend backend;
    private final DeviceMatrix matrix;
    private final LossFunction function;
    private final Ridge ridge;
    private final @Nullable Samples samples;
    private final double[] squaredNorms;
    private final IntToDoubleFunction shifts;
    private final double sampleCurvature;
    private final double totalWeight;
    private final double lipschitz;
    private final double magnitude;

    /**
     * A model on centred columns.
     *
     * @param centring relates its intercept to that of the plain columns
     */
    public record Centred(LinearModel model, Centring centring) {}

    /**
     * Puts the loss's data on the backend, for as long as the scope lives.
     *
     * @param squaredNorms {@code sum_i w_i A_ij^2} for each column
     */
    public LinearModel(Scope scope, DeviceMatrix matrix, double[] squaredNorms, LossFunction function, Ridge ridge) {
        this.backend = scope.backend();
        this.matrix = matrix;
        this.function = function;
        this.ridge = ridge;
        this.squaredNorms = squaredNorms;
        samples = function.kernel()
                .map(formula -> new Samples(
                        formula, scope.vector(function.targets()), scope.optionalVector(function.weights())))
                .orElse(null);
        shifts = StandardizedMatrix.shiftsOf(matrix);
        sampleCurvature = function.typicalCurvature();
        totalWeight = function.totalWeight();
        lipschitz = function.hasCurvatureBound()
                ? sampleCurvature * Vectors.sum(squaredNorms) + ridge.weight()
                : Double.POSITIVE_INFINITY;
        magnitude = function.valueAtZero();
    }

    /**
     * Returns the same problem with each column less its mean, which a single intercept in the last entry takes up. A
     * move of one entry then keeps the mean prediction.
     */
    public Centred centred(Scope scope) {
        DeviceVector sums = scope.vector(size());
        matrix.applyTransposed(
                scope.vector(Objects.requireNonNullElse(function.weights(), Vectors.ones(rows()))), sums);
        double[] means = Arrays.copyOf(sums.read(), size() - 1);
        double[] scales = Vectors.ones(means.length);
        double[] spreads = squaredNorms.clone();
        for (int j = 0; j < means.length; j++) {
            means[j] /= totalWeight;
            spreads[j] -= totalWeight * means[j] * means[j];
            if (!(spreads[j] > CONSTANT * squaredNorms[j])) {
                // An operator's norms may be estimates, from which a spread cannot be told.
                spreads[j] = hasColumns() ? 0 : squaredNorms[j];
                scales[j] = hasColumns() ? Double.POSITIVE_INFINITY : 1;
            }
        }
        DeviceMatrix view = new StandardizedMatrix(scope, matrix, new Standardization(means, scales));
        return new Centred(new LinearModel(scope, view, spreads, function, ridge), new Centring(true, means, 0));
    }

    /** Returns the number of predictions: m, for a sample that has one. */
    public int rows() {
        return matrix.rows();
    }

    /** Returns A. */
    public DeviceMatrix matrix() {
        return matrix;
    }

    @Override
    public LossFunction function() {
        return function;
    }

    @Override
    public Ridge ridge() {
        return ridge;
    }

    @Override
    public Backend backend() {
        return backend;
    }

    @Override
    public int size() {
        return matrix.columns();
    }

    /** Bounds the spectral norm by the Frobenius norm. Power iteration is closer, but gives no upper bound. */
    @Override
    public double lipschitz() {
        return lipschitz;
    }

    @Override
    public double magnitude() {
        return magnitude;
    }

    @Override
    public double squaredNorm(int entry) {
        return squaredNorms[entry];
    }

    @Override
    public double curvature(int entry) {
        return sampleCurvature * squaredNorms[entry] + ridge.curvature(entry);
    }

    @Override
    public double storedCurvature(int entry) {
        double shift = shifts.applyAsDouble(entry);
        return curvature(entry) + sampleCurvature * totalWeight * shift * shift;
    }

    @Override
    public double roundingShare(double value) {
        return function.roundingShare(value / totalWeight);
    }

    @Override
    public boolean hasColumns() {
        return matrix.entriesPerColumn().isPresent();
    }

    @Override
    public boolean hasExactHessianProduct() {
        return true;
    }

    @Override
    public Oracle oracle(Scope scope) {
        Oracle loss = lossOracle(scope);
        return ridge.weight() == 0 ? loss : new RidgeOracle(loss, ridge, size());
    }

    /** Returns an oracle that leaves out the ridge term. */
    LossOracle lossOracle(Scope scope) {
        return scope.own(new LossOracle(scope, matrix, function, samples));
    }

    /** Returns {@code A x}. */
    public double[] predict(double[] x) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(matrix.rows());
            matrix.apply(scope.vector(x), image);
            return image.read();
        }
    }

    @Override
    public double[] predict(int[] entries, double[] x) {
        return predict(Vectors.spread(x, entries, size()));
    }

    @Override
    public List<ColumnPool.Column> columns(int[] entries) {
        int width = function.width();
        List<ColumnPool.Column> columns = new ArrayList<>();
        ColumnReader.forEach(
                backend,
                matrix,
                entries,
                (image, k) -> columns.add(
                        ColumnPool.Column.of(BlockVectors.deinterleave(image, width)[entries[k] % width], 1)));
        return columns;
    }

    @Override
    public ColumnCosts costs(int[] entries) {
        int samples = function.targets().length;
        int columns = BlockVectors.of(entries, function.width()).length;
        double each = matrix.entriesPerColumn().orElse(samples);
        return new ColumnCosts(samples, columns, each * columns, 2 * each < samples);
    }

    /** Hands over each row of A with its index. They are read by products, many to a pass, so any matrix serves. */
    public void forEachRow(ObjIntConsumer<double[]> visit) {
        try (Scope scope = new Scope(backend)) {
            int batch = Math.min(ROWS_PER_PASS, rows());
            List<DeviceVector> units =
                    Stream.generate(() -> scope.vector(rows())).limit(batch).toList();
            List<DeviceVector> images =
                    Stream.generate(() -> scope.vector(size())).limit(batch).toList();
            for (int first = 0; first < rows(); first += batch) {
                int count = Math.min(batch, rows() - first);
                for (int k = 0; k < count; k++) {
                    units.get(k).write(Vectors.spread(new double[] {1}, new int[] {first + k}, rows()));
                }
                matrix.applyTransposed(units.subList(0, count), images.subList(0, count));
                for (int k = 0; k < count; k++) {
                    visit.accept(images.get(k).read(), first + k);
                }
            }
        }
    }
}
