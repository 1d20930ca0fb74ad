package dev.quasinorm.internal.validation;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Finds rows that are copies but for a little noise, such as repeated scans of one specimen. Such rows lie far closer
 * to each other than to any other, which does not happen by chance among many features.
 */
final class NearCopies {
    /** The most features that are compared, and the fewest that will do. */
    private static final int MOST_FEATURES = 64;

    private static final int LEAST_FEATURES = 8;

    /** With more rows than this for each feature, a model cannot learn much by heart. */
    private static final int ROWS_PER_FEATURE = 20;

    /** The work grows with the square of the rows, so a larger table is not searched. */
    private static final int MOST_ROWS = 20_000;

    /** The rows whose neighbours are examined. A quarter of them must have near copies. */
    private static final int PROBES = 32;

    /** The least ratio between the distances to the nearest unrelated row and to the farthest near copy. */
    private static final double GAP = 10;

    private NearCopies() {}

    /** Returns for each of some rows the place of the first that it nearly equals, if near copies are common. */
    static Optional<long[]> find(Matrix matrix, int[] rows) {
        if (rows.length > Math.min(MOST_ROWS, (long) ROWS_PER_FEATURE * matrix.columns())) {
            return Optional.empty();
        }
        List<double[]> columns = standardizedColumns(matrix, rows);
        if (columns.size() < LEAST_FEATURES) {
            return Optional.empty();
        }
        double[][] points = IntStream.range(0, rows.length)
                .mapToObj(i -> columns.stream().mapToDouble(column -> column[i]).toArray())
                .toArray(double[][]::new);
        double[] limits = new Random(1)
                .ints(PROBES, 0, rows.length)
                .mapToDouble(probe -> gap(points, points[probe]))
                .filter(limit -> limit > 0)
                .sorted()
                .toArray();
        return 4 * limits.length < PROBES ? Optional.empty() : Optional.of(leaders(points, limits[limits.length / 2]));
    }

    /** Reads evenly spaced columns, and leaves out those that are mostly zero, as the levels of a category are. */
    private static List<double[]> standardizedColumns(Matrix matrix, int[] rows) {
        int n = matrix.columns();
        int taken = Math.min(n, MOST_FEATURES);
        List<double[]> columns = new ArrayList<>();
        int[] spaced =
                IntStream.range(0, taken).map(k -> (int) ((long) k * n / taken)).toArray();
        ColumnReader.forEach(matrix, spaced, rows, (j, count, places, values) -> {
            double[] column = Vectors.spread(values, Arrays.copyOf(places, count), rows.length);
            Moments moments = Moments.NONE;
            for (double value : column) {
                moments = Double.isNaN(value) ? moments : moments.plus(new Moments(1, value, 0));
            }
            double mean = moments.mean();
            double deviation = moments.deviation();
            if (deviation > 0 && 2 * Vectors.support(column).length > rows.length) {
                Arrays.setAll(column, i -> Double.isNaN(column[i]) ? 0 : (column[i] - mean) / deviation);
                columns.add(column);
            }
        });
        return columns;
    }

    /** Returns a squared distance that parts a point's near copies from the rest, or zero if it has none. */
    private static double gap(double[][] points, double[] probe) {
        double[] distances = new double[points.length];
        Arrays.setAll(distances, i -> squaredDistance(probe, points[i], Double.POSITIVE_INFINITY));
        Arrays.sort(distances);
        for (int k = points.length / 5; k > 0; k--) {
            if (distances[k] > 0 && distances[k + 1] > GAP * GAP * distances[k]) {
                return distances[k + 1] / GAP;
            }
        }
        return 0;
    }

    private static long[] leaders(double[][] points, double limit) {
        long[] leaders = new long[points.length];
        for (int i = 0; i < points.length; i++) {
            int first = 0;
            while (first < i && !(squaredDistance(points[i], points[first], limit) <= limit)) {
                first++;
            }
            leaders[i] = first == i ? i : leaders[first];
        }
        return leaders;
    }

    /** Stops early once the sum exceeds a limit. */
    private static double squaredDistance(double[] point, double[] other, double limit) {
        double sum = 0;
        for (int j = 0; j < point.length && sum <= limit; j++) {
            sum += (point[j] - other[j]) * (point[j] - other[j]);
        }
        return sum;
    }
}
