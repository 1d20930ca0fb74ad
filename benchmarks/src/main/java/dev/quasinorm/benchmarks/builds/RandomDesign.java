package dev.quasinorm.benchmarks.builds;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** A random matrix, and the generator from which its signals and noise are drawn. */
record RandomDesign(Matrix matrix, Random random) {
    /** Returns normal columns of about the given norm, each correlated with the one before it. */
    static RandomDesign gaussian(Random random, int m, int n, double correlation, double norm) {
        double[] column = new double[m];
        return dense(random, m, n, j -> {
            double kept = j == 0 ? 0 : correlation;
            double fresh = norm * Math.sqrt((1 - kept * kept) / m);
            Arrays.setAll(column, i -> kept * column[i] + fresh * random.nextGaussian());
            return column;
        });
    }

    /** Returns entries from zero to one, as in the paper's second family. */
    static RandomDesign uniform(Random random, int m, int n) {
        return dense(random, m, n, j -> random.doubles(m).toArray());
    }

    /** Returns a cosine transform at random frequencies, oversampled so that neighbouring columns are nearly equal. */
    static RandomDesign coherent(Random random, int m, int n) {
        double[] frequencies = random.doubles(m).toArray();
        return dense(
                random,
                m,
                n,
                j -> Arrays.stream(frequencies)
                        .map(frequency -> Math.cos(2 * Math.PI * frequency * j / 10) / Math.sqrt(m))
                        .toArray());
    }

    private static RandomDesign dense(Random random, int m, int n, IntFunction<double[]> column) {
        DoubleBuffer entries = ByteBuffer.allocateDirect(m * n * Double.BYTES)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        for (int j = 0; j < n; j++) {
            entries.put(j * m, column.apply(j));
        }
        return new RandomDesign(Matrix.of(m, n, Order.COLUMN_MAJOR, entries), random);
    }

    /** Returns columns of about unit norm, each with an entry in every one of some equal ranges of the rows. */
    static RandomDesign sparse(Random random, int m, int n, int each) {
        int[] starts = new int[n + 1];
        int[] rows = new int[n * each];
        double[] values = new double[rows.length];
        Arrays.setAll(starts, j -> j * each);
        Arrays.setAll(rows, k -> k % each * (m / each) + random.nextInt(m / each));
        Arrays.setAll(values, k -> random.nextGaussian() / Math.sqrt(each));
        return new RandomDesign(SparseMatrix.ofColumns(m, n, starts, rows, values), random);
    }

    /** Returns columns at random. */
    int[] support(int count) {
        return random.ints(0, matrix.columns()).distinct().limit(count).toArray();
    }

    /** Returns {@code A x} for random entries on a support, of sizes from one to two times a scale. */
    double[] image(int[] support, double scale) {
        double[] image = new double[matrix.rows()];
        for (int j : support) {
            double entry = scale * (1 + random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
            Arrays.setAll(image, i -> image[i] + entry * matrix.get(i, j));
        }
        return image;
    }

    /** Returns a function of each entry of the image of so many spikes. */
    double[] targets(int spikes, double scale, DoubleUnaryOperator observe) {
        return Arrays.stream(image(support(spikes), scale)).map(observe).toArray();
    }

    /** Returns the image of so many spikes, with normal noise. */
    double[] noisy(int spikes, double noise) {
        return targets(spikes, 1, z -> z + noise * random.nextGaussian());
    }

    /** Returns labels of -1 and 1 from a logistic model. */
    double[] labels(int spikes, double scale) {
        return targets(spikes, scale, z -> random.nextDouble() < 1 / (1 + Math.exp(-z)) ? 1 : -1);
    }

    /** Returns counts whose logarithms follow a linear model. */
    double[] counts(int spikes, double scale) {
        return targets(spikes, scale, z -> Math.floor(Math.exp(z) * (1 + random.nextDouble())));
    }

    /** Returns the index of the largest of some noisy scores that share a support. */
    double[] classes(int count, int spikes, double scale) {
        int[] support = support(spikes);
        double[] classes = new double[matrix.rows()];
        double[] highest = new double[matrix.rows()];
        for (int k = 0; k < count; k++) {
            double[] scores = image(support, scale);
            for (int i = 0; i < scores.length; i++) {
                double score = scores[i] + random.nextGaussian();
                if (k == 0 || score > highest[i]) {
                    highest[i] = score;
                    classes[i] = k;
                }
            }
        }
        return classes;
    }
}
