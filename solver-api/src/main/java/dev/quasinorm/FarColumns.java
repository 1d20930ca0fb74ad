package dev.quasinorm;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.columns.ColumnReader;
import dev.quasinorm.internal.columns.ColumnWriter;
import dev.quasinorm.internal.model.Scope;
import dev.quasinorm.internal.model.Vectors;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Centres the columns that lie far from zero beside their spread, as times and coordinates do.
 *
 * <p>Such a column is almost the intercept's column of ones. Its Gram matrix has lost the digits that tell the two
 * apart, and no move of its entry alone can gain. The intercept takes up any shift, so centring changes no other entry.
 *
 * @param matrix a copy of the caller's matrix, with those columns centred
 * @param centres what was subtracted from each column
 */
record FarColumns(Matrix matrix, double[] centres) {
    /** How many times its spread a mean must be to count as far. Solves begin to suffer at some thousands. */
    static final double FAR = 100;

    /** Where no copy can be made, a column is refused from this ratio on. */
    private static final double TOO_FAR = 1000;

    /** How many columns are then looked at, since each takes a pass. */
    private static final int SAMPLED = 8;

    /**
     * Returns the copy, if any column needs one.
     *
     * @param loaded the source with its column of ones
     * @throws InvalidInputException if one does, but the matrix is neither dense nor sparse
     */
    static Optional<FarColumns> of(Matrix source, Backend backend, DeviceMatrix loaded, double[] squaredNorms) {
        double[] shares = sharesOfTheMean(backend, loaded, squaredNorms);
        // An operator's norms may be estimates, which can hide how much of them the mean makes up.
        double least = loaded.entriesPerColumn().isPresent() ? 1 - 1 / (FAR * FAR) : 0.5;
        IntPredicate far = j -> shares[j] > least;
        if (source instanceof DenseMatrix || source instanceof SparseMatrix) {
            boolean needed = IntStream.range(0, shares.length)
                    .filter(far)
                    .anyMatch(j -> remoteness(ColumnNorms.read(backend, loaded, j)) > 0);
            return needed ? Optional.of(centred(source, far)) : Optional.empty();
        }
        for (int j : Vectors.largest(shares, SAMPLED)) {
            double ratio = far.test(j) ? remoteness(ColumnNorms.read(backend, loaded, j)) : 0;
            if (ratio > TOO_FAR) {
                throw new InvalidInputException("the mean of column " + j + " of A is " + Math.round(ratio)
                        + " times its spread, which is too like the intercept to compute with; centre the columns");
            }
        }
        return Optional.empty();
    }

    /** Returns {@code m mean^2 / |a_j|^2} for each column but the last. */
    private static double[] sharesOfTheMean(Backend backend, DeviceMatrix loaded, double[] squaredNorms) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(loaded.columns());
            loaded.applyTransposed(scope.vector(Vectors.ones(loaded.rows())), image);
            double[] sums = image.read();
            double[] shares = new double[sums.length - 1];
            Arrays.setAll(shares, j -> squaredNorms[j] == 0 ? 0 : sums[j] * sums[j] / loaded.rows() / squaredNorms[j]);
            return shares;
        }
    }

    /** Returns the mean over the standard deviation. It is zero for a constant, which does no harm. */
    private static double remoteness(double[] column) {
        double mean = mean(column);
        double squares = Arrays.stream(column).map(t -> (t - mean) * (t - mean)).sum();
        return squares == 0 ? 0 : Math.abs(mean) / Math.sqrt(squares / column.length);
    }

    /** Measured from one of its own values, the mean of a constant is exact. */
    private static double mean(double[] column) {
        return column[0] + Arrays.stream(column).map(t -> t - column[0]).sum() / column.length;
    }

    private static FarColumns centred(Matrix source, IntPredicate far) {
        int m = source.rows();
        int[] all = Vectors.range(m);
        double[] centres = new double[source.columns()];
        ColumnWriter copy = ColumnWriter.like(source, m);
        ColumnReader.forEach(source, all, (j, count, places, values) -> {
            if (far.test(j)) {
                double[] column = Vectors.spread(values, Arrays.copyOf(places, count), m);
                centres[j] = mean(column);
                Arrays.setAll(column, i -> column[i] - centres[j]);
                copy.add(m, all, column);
            } else {
                copy.add(count, places, values);
            }
        });
        return new FarColumns(copy.build(), centres);
    }
}
