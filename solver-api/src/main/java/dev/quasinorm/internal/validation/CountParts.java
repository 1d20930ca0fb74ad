package dev.quasinorm.internal.validation;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The parts into which a table's rows fall when each weight counts observations, and those are dealt into folds one by
 * one. Each array has an entry for each part.
 *
 * @param rows the row that it comes from, in increasing order
 * @param folds its fold
 * @param counts its number of observations, which is positive
 */
public record CountParts(int[] rows, int[] folds, double[] counts) {
    /** From so many trials on, a binomial draw is taken from the normal distribution. */
    private static final int MANY = 1000;

    /** Deals whole weights at random. */
    public static CountParts deal(double[] weights, int folds, long seed) {
        Random random = new Random(seed);
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder labels = IntStream.builder();
        DoubleStream.Builder counts = DoubleStream.builder();
        for (int row = 0; row < weights.length; row++) {
            double left = weights[row];
            for (int fold = 0; fold < folds && left > 0; fold++) {
                double count = binomial(random, left, 1.0 / (folds - fold));
                if (count > 0) {
                    rows.add(row);
                    labels.add(fold);
                    counts.add(count);
                    left -= count;
                }
            }
        }
        return new CountParts(
                rows.build().toArray(), labels.build().toArray(), counts.build().toArray());
    }

    private static double binomial(Random random, double trials, double chance) {
        if (trials < MANY) {
            return (double)
                    random.doubles((long) trials).filter(u -> u < chance).count();
        }
        double draw = trials * chance + Math.sqrt(trials * chance * (1 - chance)) * random.nextGaussian();
        return Math.min(trials, Math.rint(draw));
    }

    /**
     * Returns the table with a row for each part. It is stored as sparse, since its features are usually indicators.
     */
    public SampleTable of(SampleTable table) {
        Matrix source = table.features();
        int[] starts = new int[source.columns() + 1];
        IntStream.Builder indices = IntStream.builder();
        DoubleStream.Builder entries = DoubleStream.builder();
        ColumnReader.forEach(
                source, Vectors.range(source.columns()), Vectors.range(source.rows()), (j, count, places, values) -> {
                    int[] stored = Vectors.where(count, k -> values[k] != 0);
                    starts[j + 1] = starts[j] + stored.length;
                    for (int k : stored) {
                        indices.add(places[k]);
                        entries.add(values[k]);
                    }
                });
        SparseMatrix sparse = SparseMatrix.ofColumns(
                source.rows(),
                source.columns(),
                starts,
                indices.build().toArray(),
                entries.build().toArray());
        return new SampleTable(
                sparse.transposed().select(rows).transposed(),
                counts,
                table.featureNames(),
                part -> table.rowNames().apply(rows[part]));
    }

    /** Returns for each of so many rows the mean of its observations' values. It is NaN if none has one. */
    public double[] means(double[] values, int size) {
        double[] sums = new double[size];
        double[] totals = new double[size];
        for (int part : Vectors.where(values.length, k -> !Double.isNaN(values[k]))) {
            sums[rows[part]] += counts[part] * values[part];
            totals[rows[part]] += counts[part];
        }
        Arrays.setAll(sums, row -> sums[row] / totals[row]);
        return sums;
    }
}
