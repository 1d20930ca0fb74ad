package dev.quasinorm.internal.smooth;

import dev.quasinorm.internal.columns.ColumnReader;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.memory.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.SampleLoss;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The smooth term {@code f(x) = sum_i w_i loss((A x)_i, y_i)}, with any {@link Ridge} term. */
public final class LinearModel implements Smooth {
    private static final int ROWS_PER_PASS = 32;

    private final Backend backend;
    private final DeviceMatrix matrix;
    private final Response response;
    private final Ridge ridge;
    private final Samples samples;
    private final double[] squaredNorms;
    private final double sampleCurvature;
    private final double lipschitz;
    private final double magnitude;
    private final double @Nullable [] centres;

    /**
     * Puts the response on the backend, for as long as the scope lives.
     *
     * @param squaredNorms {@code sum_i w_i A_ij^2} for each column
     */
    public LinearModel(Scope scope, DeviceMatrix matrix, double[] squaredNorms, Response response, Ridge ridge) {
        this(scope, matrix, squaredNorms, response, ridge, null);
    }

    private LinearModel(
            Scope scope,
            DeviceMatrix matrix,
            double[] squaredNorms,
            Response response,
            Ridge ridge,
            double @Nullable [] centres) {
        this.ridge = ridge;
        this.centres = centres;
        this.backend = scope.backend();
        this.matrix = matrix;
        this.response = response;
        this.squaredNorms = squaredNorms;
        Response each = response.separated();
        samples = new Samples(each.loss(), scope.vector(each.targets()), scope.optionalVector(each.weights()));
        sampleCurvature = response.curvature();
        lipschitz = response.isOfCounts()
                ? Double.POSITIVE_INFINITY
                : sampleCurvature * Vectors.sum(squaredNorms) + ridge.weight();
        magnitude = response.valueAtZero();
    }

    /**
     * Returns the view for moves in which the intercept, which must be the last entry, follows so as to keep the mean
     * prediction. Its curvatures and {@link #columns} are those of the centred matrix. The intercepts of several
     * classes do not follow.
     */
    public LinearModel centred(Scope scope) {
        if (response.width() > 1) {
            return this;
        }
        DeviceVector sums = scope.vector(size());
        matrix.applyTransposed(
                scope.vector(Objects.requireNonNullElse(response.weights(), Vectors.ones(rows()))), sums);
        double total = squaredNorms[size() - 1];
        double[] means = sums.read();
        double[] spreads = squaredNorms.clone();
        for (int j = 0; j < size() - 1; j++) {
            means[j] /= total;
            double spread = squaredNorms[j] - total * means[j] * means[j];
            spreads[j] = spread > 1e-13 * squaredNorms[j] ? spread : 0; // Less than that is rounding: a constant.
        }
        means[size() - 1] = 0;
        return new LinearModel(scope, matrix, spreads, response, ridge, means);
    }

    @Override
    public double centre(int entry) {
        return centres == null ? 0 : centres[entry];
    }

    /** Returns the number of predictions: m, for a sample that has one. */
    public int rows() {
        return matrix.rows();
    }

    /** Returns each column's weighted squared norm. The array is shared. */
    public double[] squaredNorms() {
        return squaredNorms;
    }

    /**
     * Returns the share of the predictions' rounding errors that reaches a slope. It is one but for the Huber loss,
     * whose straight parts pass none on.
     */
    public double roundingShare() {
        return Math.max(response.flatness(Response.COUNTED), 1 / Math.sqrt(rows()));
    }

    /** Returns the ridge term. */
    public Ridge ridge() {
        return ridge;
    }

    /** Returns A. */
    public DeviceMatrix matrix() {
        return matrix;
    }

    /** Returns the loss and its data. */
    public Response response() {
        return response;
    }

    @Override
    public Backend backend() {
        return backend;
    }

    @Override
    public int size() {
        return matrix.columns();
    }

    /** Uses the Frobenius norm. Power iteration would come closer to the spectral norm, but from the wrong side. */
    @Override
    public double lipschitz() {
        return lipschitz;
    }

    @Override
    public double lowerBound() {
        return 0;
    }

    @Override
    public double magnitude() {
        return magnitude;
    }

    @Override
    public double curvature(int entry) {
        return sampleCurvature * squaredNorms[entry] + ridge.curvature(entry);
    }

    @Override
    public boolean isQuadratic() {
        return response.loss().kind() == SampleLoss.Kind.SQUARED;
    }

    @Override
    public boolean hasHessian() {
        return matrix.entriesPerColumn().isPresent();
    }

    @Override
    public boolean hasExactHessianProduct() {
        return true;
    }

    @Override
    public Oracle oracle(Scope scope) {
        Oracle loss = scope.own(new LossOracle(scope, matrix, response, samples));
        return ridge.weight() == 0 ? loss : new RidgeOracle(loss, ridge, size());
    }

    /** Returns {@code A x}. */
    public double[] predict(double[] x) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(matrix.rows());
            matrix.apply(scope.vector(x), image);
            return image.read();
        }
    }

    /** Returns copies of some of A's columns. */
    public double[][] columns(int[] chosen) {
        double[][] columns = new double[chosen.length][];
        ColumnReader.forEach(backend, matrix, chosen, (column, k) -> {
            double centre = centre(chosen[k]);
            for (int i = 0; i < column.length; i++) {
                column[i] -= centre;
            }
            columns[k] = column;
        });
        return columns;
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
