package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Compares rows by products, for a matrix whose entries are not at hand. */
record ProjectedPatterns(Backend backend, DeviceMatrix matrix, int[] rows) implements RowPatterns {
    /** The relative tolerance on the projections of equal rows, whose terms may be summed in different orders. */
    private static final double PROJECTION_TOLERANCE = 1e-13;

    /** Rows are equal if their products with two random vectors are. */
    @Override
    public long[] digests() {
        double[] squares = norms(k -> 1);
        SplittableRandom random = new SplittableRandom(1);
        long[] digests = new long[rows.length];
        try (Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(matrix.rows());
            for (int round = 0; round < 2; round++) {
                double[] direction = Arrays.stream(squares)
                        .map(square -> square == 0 ? 0 : random.nextDouble(-1, 1) * Math.sqrt(rows.length / square))
                        .toArray();
                matrix.apply(scope.vector(direction), image);
                int[] ranks = ranks(Vectors.pick(image.read(), rows), PROJECTION_TOLERANCE * Math.sqrt(squares.length));
                Arrays.setAll(digests, k -> digests[k] * rows.length + ranks[k]);
            }
        }
        return digests;
    }

    /** Ranks numbers, of which those within a tolerance of a neighbour count as equal. */
    private static int[] ranks(double[] values, double tolerance) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int[] ranks = new int[sorted.length];
        for (int k = 1; k < ranks.length; k++) {
            ranks[k] = ranks[k - 1] + (sorted[k] - sorted[k - 1] > tolerance ? 1 : 0);
        }
        return Arrays.stream(values)
                .mapToInt(value -> ranks[Arrays.binarySearch(sorted, value)])
                .toArray();
    }

    /** A feature lies in one fold if the fold's number, weighted by the feature's squares, has no variance. */
    @Override
    public int confined(int[] folds) {
        double[] totals = norms(k -> 1);
        double[] sums = norms(k -> folds[k] + 1);
        double[] squares = norms(k -> Math.pow(folds[k] + 1, 2));
        return Vectors.where(
                        totals.length - 1,
                        j -> totals[j] > 0 && Math.pow(sums[j] / totals[j], 2) >= (1 - 1e-12) * squares[j] / totals[j])
                .length;
    }

    private double[] norms(IntToDoubleFunction weights) {
        double[] own = IntStream.range(0, rows.length).mapToDouble(weights).toArray();
        return ColumnNorms.of(backend, matrix, Vectors.spread(own, rows, matrix.rows()));
    }
}
