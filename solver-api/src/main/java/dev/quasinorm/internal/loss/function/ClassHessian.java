package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The multinomial loss's Hessian in the predictions. With a sample's weight w and probabilities p, its block is
 * {@code w (diag(p) - p p') + w floor (I - 1 1' / K)}. For a floor of 1/2, the second term is Böhning's upper bound on
 * the first.
 *
 * @param width K, the number of classes
 */
record ClassHessian(int width, double[] weights, double[] probabilities, double floor) implements PredictionHessian {
    @Override
    public double[] diagonal() {
        double[] diagonal = new double[probabilities.length];
        double least = floor * (1 - 1.0 / width);
        for (int i = 0; i < weights.length; i++) {
            for (int k = i * width; k < (i + 1) * width; k++) {
                diagonal[k] = weights[i] * (least + probabilities[k] * (1 - probabilities[k]));
            }
        }
        return diagonal;
    }

    @Override
    public void multiply(double[] v, int from, int to) {
        double share = 1.0 / width;
        for (int i = from; i < to; i++) {
            double expected = 0;
            double sum = 0;
            for (int k = i * width; k < (i + 1) * width; k++) {
                expected += probabilities[k] * v[k];
                sum += v[k];
            }
            double mean = share * sum;
            for (int k = i * width; k < (i + 1) * width; k++) {
                v[k] = weights[i] * (probabilities[k] * (v[k] - expected) + floor * (v[k] - mean));
            }
        }
    }

    /** The terms are those of a variance under the probabilities, and leave out the floor. */
    @Override
    public double[] quadraticTerms(int @Nullable [] samples, double[] v) {
        double[] terms = new double[v.length];
        for (int r = 0; r < v.length / width; r++) {
            int sample = samples == null ? r : samples[r];
            double expected = 0;
            for (int k = 0; k < width; k++) {
                expected += probabilities[sample * width + k] * v[r * width + k];
            }
            for (int k = 0; k < width; k++) {
                double deviation = v[r * width + k] - expected;
                terms[r * width + k] = weights[sample] * probabilities[sample * width + k] * deviation * deviation;
            }
        }
        return terms;
    }

    /**
     * A sample's block is the Laplacian of a graph on the classes. So the whole is a sum of one Gram matrix for each
     * pair of classes, in which nothing cancels.
     */
    @Override
    public void assemble(int[] entries, int firstRow, WeightedGram gram, DenseAlgebra algebra, HostMatrix hessian) {
        double[] zeros = new double[entries.length];
        for (int j = 0; j < entries.length; j++) {
            int first = Math.max(j, firstRow);
            hessian.buffer().put(hessian.index(first, j), zeros, first, entries.length - first);
        }
        int[] ofEntries = Arrays.stream(entries).map(entry -> entry / width).toArray();
        int[] columns = Vectors.union(new int[0], ofEntries);
        int[] indices = Vectors.placesOf(ofEntries, columns);
        int firstColumn = Arrays.stream(indices, firstRow, indices.length).min().orElse(columns.length);
        int[][] places = new int[width][];
        Arrays.setAll(places, k -> Vectors.where(entries.length, place -> entries[place] % width == k));
        try (DenseAlgebra.Allocation room = algebra.allocate(columns.length, columns.length)) {
            HostMatrix pair = room.matrix();
            for (int k = 0; k < width; k++) {
                for (int l = 0; l < k; l++) {
                    gram.write(columns, firstColumn, coupling(k, l), pair);
                    add(1, pair, indices, places[k], places[k], firstRow, hessian);
                    add(1, pair, indices, places[l], places[l], firstRow, hessian);
                    add(-1, pair, indices, places[k], places[l], firstRow, hessian);
                    add(-1, pair, indices, places[l], places[k], firstRow, hessian);
                }
            }
        }
    }

    /** Returns the weight of the edge between two classes, for each sample. */
    private double[] coupling(int k, int l) {
        double[] coupling = new double[weights.length];
        for (int i = 0; i < coupling.length; i++) {
            coupling[i] = weights[i] * (floor / width + probabilities[i * width + k] * probabilities[i * width + l]);
        }
        return coupling;
    }

    private static void add(
            int sign, HostMatrix gram, int[] indices, int[] down, int[] across, int firstRow, HostMatrix hessian) {
        for (int j : across) {
            for (int r = down.length - 1; r >= 0 && down[r] >= Math.max(j, firstRow); r--) {
                int i = down[r];
                hessian.set(i, j, hessian.get(i, j) + sign * gram.symmetric(indices[i], indices[j]));
            }
        }
    }
}
