package dev.quasinorm.internal.validation;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Compares rows by reading their entries. */
record StoredPatterns(Matrix matrix, int[] rows) implements RowPatterns {
    @Override
    public long[] digests() {
        return NearCopies.find(matrix, rows).orElseGet(this::exactDigests);
    }

    /** Hashes the rows, and stops reading columns once all hashes differ. One continuous feature is usually enough. */
    private long[] exactDigests() {
        long[] digests = new long[rows.length];
        int n = matrix.columns();
        for (int from = 0, to = 1; from < n; from = to, to = (int) Math.min(n, 8L * to)) {
            ColumnReader.forEach(matrix, IntStream.range(from, to).toArray(), rows, (j, count, places, values) -> {
                for (int k = 0; k < count; k++) {
                    digests[places[k]] += values[k] == 0 ? 0 : digest(j, values[k]);
                }
            });
            if (to < n && areDistinct(digests)) {
                break;
            }
        }
        return digests;
    }

    private static long digest(int column, double value) {
        return FeatureSummary.mix(FeatureSummary.mix(Double.doubleToLongBits(value)) + column);
    }

    private static boolean areDistinct(long[] digests) {
        return Arrays.stream(DenseLabels.of(digests)).max().orElseThrow() == digests.length - 1;
    }

    @Override
    public int confined(int[] folds) {
        BitSet confined = new BitSet();
        ColumnReader.forEach(
                matrix,
                Vectors.range(matrix.columns()),
                rows,
                (j, count, places, values) -> confined.set(
                        j,
                        IntStream.range(0, count)
                                        .filter(k -> values[k] != 0)
                                        .map(k -> folds[places[k]])
                                        .distinct()
                                        .limit(2)
                                        .count()
                                == 1));
        return confined.cardinality();
    }
}
