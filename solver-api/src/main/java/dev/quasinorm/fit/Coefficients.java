package dev.quasinorm.fit;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.runtime.BackendRequest;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Workload;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients and intercepts of one or more outputs. Only their common support is kept, since a fit has hundreds
 * of models and may have millions of features. The arrays are shared, and never changed.
 */
final class Coefficients {
    private final int size;
    private final int[] support;
    private final double[][] values;
    private final double[] intercepts;

    /** Takes the number of features, those in use in increasing order, and for each output its values on them. */
    Coefficients(int size, int[] support, double[][] values, double[] intercepts) {
        this.size = size;
        this.support = support;
        this.values = values;
        this.intercepts = intercepts;
    }

    /** Checks and copies each output's coefficients. */
    static Coefficients of(double[][] dense, double[] intercepts) {
        int size = dense[0].length;
        for (double[] own : dense) {
            Require.length(
                    "a class's list of coefficients", Require.finite("coefficients", own).length, size, "columns");
        }
        int[] support = Vectors.where(size, j -> Arrays.stream(dense).anyMatch(own -> own[j] != 0));
        return new Coefficients(
                size,
                support,
                Arrays.stream(dense).map(own -> Vectors.pick(own, support)).toArray(double[][]::new),
                Require.finite("intercept", intercepts));
    }

    int size() {
        return size;
    }

    int outputs() {
        return intercepts.length;
    }

    int[] support() {
        return support;
    }

    double[] dense(int output) {
        return Vectors.spread(values[output], support, size);
    }

    double intercept(int output) {
        return intercepts[output];
    }

    /** Returns the scores in row-major order. A feature that is NaN takes its value from {@code fills}. */
    double[] apply(Matrix features, Map<Integer, Double> fills) {
        if (features.columns() != size) {
            throw new InvalidInputException(
                    "the model has " + size + " features, but the matrix has " + features.columns() + " columns");
        }
        if (!ColumnReader.reads(features) && !(features instanceof Operator)) {
            return applyOnBackend(features);
        }
        double[] standIns = Arrays.stream(support)
                .mapToDouble(j -> fills.getOrDefault(j, Double.NaN))
                .toArray();
        double[] scores = new double[Math.multiplyExact(outputs(), features.rows())];
        double[] cells = new double[support.length];
        for (int row = 0; row < features.rows(); row++) {
            for (int s = 0; s < support.length; s++) {
                double cell = features.get(row, support[s]);
                cells[s] = Double.isNaN(cell) ? standIns[s] : cell;
            }
            for (int k = 0; k < outputs(); k++) {
                scores[row * outputs() + k] = score(k, cells);
                if (!Double.isFinite(scores[row * outputs() + k])) {
                    throw new InvalidInputException("row " + row + " has the score " + scores[row * outputs() + k]
                            + "; its features must be finite");
                }
            }
        }
        return scores;
    }

    private double score(int output, double[] cells) {
        double score = intercepts[output];
        for (int s = 0; s < cells.length; s++) {
            score += values[output][s] * cells[s];
        }
        return score;
    }

    /** Computes the scores by products, since reading a distributed matrix takes a pass for each entry. */
    private double[] applyOnBackend(Matrix features) {
        Backends.Loaded loaded = Backends.installed()
                .load(
                        features,
                        new BackendRequest(Backends.AUTO, false, Integer.MAX_VALUE, new Workload(outputs(), 0)));
        try (Backend backend = loaded.backend();
                Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(features.rows());
            double[] scores = new double[Math.multiplyExact(outputs(), features.rows())];
            for (int k = 0; k < outputs(); k++) {
                loaded.matrix().apply(scope.vector(dense(k)), image);
                double[] products = image.read();
                for (int row = 0; row < products.length; row++) {
                    scores[row * outputs() + k] = intercepts[k] + products[row];
                }
            }
            return Require.finite("scores", scores);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Coefficients that
                && size == that.size
                && Arrays.equals(support, that.support)
                && Arrays.deepEquals(values, that.values)
                && Arrays.equals(intercepts, that.intercepts);
    }

    @Override
    public int hashCode() {
        return Objects.hash(size, Arrays.hashCode(support), Arrays.deepHashCode(values), Arrays.hashCode(intercepts));
    }
}
