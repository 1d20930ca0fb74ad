package dev.quasinorm.internal.matrix;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Centres the columns that lie far from zero beside their spread, as times and coordinates do.
 *
 * <p>Such a column is almost the intercept's column of ones. Its Gram matrix has lost the digits that tell the two
 * apart, and no move of its entry alone can gain. The intercept takes up any shift, so centring changes no other entry.
 *
 * @param matrix the caller's matrix with those columns centred
 * @param centres what was subtracted from each column
 */
public record FarColumns(Matrix matrix, double[] centres) {
    /** How many times its spread a mean must be to count as far. Solves begin to suffer at some thousands. */
    public static final double FAR = 100;

    /** Where no copy can be made, a column is refused from this ratio on. */
    public static final double TOO_FAR = 1000;

    /** How many suspect columns are read where no copy can be made, since each takes a pass. */
    private static final int SAMPLED = 8;

    /**
     * Returns the copy, if any column needs one.
     *
     * @param loaded the problem's matrix with its column of ones
     * @param squaredNorms those of its columns, under the problem's weights
     * @throws InvalidInputException if one does, but no copy can be made
     */
    public static Optional<FarColumns> of(
            Matrix source,
            double @Nullable [] rowWeights,
            Backend backend,
            DeviceMatrix loaded,
            double[] squaredNorms) {
        double[] weights = Objects.requireNonNullElseGet(rowWeights, () -> Vectors.ones(source.rows()));
        double[] shares = sharesOfTheMean(backend, loaded, weights, squaredNorms);
        // An operator's norms may be estimates, which can hide how much of them the mean makes up.
        double least = loaded.entriesPerColumn().isPresent() ? 1 - 1 / (FAR * FAR) : 0.5;
        int[] far = Vectors.where(shares.length, j -> shares[j] > least);
        if (far.length == 0) {
            return Optional.empty();
        }
        if (ColumnReader.reads(source)) {
            try {
                return Optional.of(centred(source, far, weights));
            } catch (OutOfMemoryError e) {
                throw refusal(far[0], "there is no memory for a centred copy of A");
            }
        }
        for (int j : Vectors.pick(far, Vectors.largest(Vectors.pick(shares, far), SAMPLED))) {
            if (remoteness(ColumnNorms.read(backend, loaded, j), weights) > TOO_FAR) {
                throw refusal(j, "this kind of matrix cannot be copied");
            }
        }
        return Optional.empty();
    }

    private static InvalidInputException refusal(int column, String obstacle) {
        return new InvalidInputException(
                "A[*][" + column + "] has a mean so large beside its spread that it is too like the intercept, and "
                        + obstacle + "; centre the columns");
    }

    /** Returns how much of each column's squared norm its mean makes up, for all but the last. */
    private static double[] sharesOfTheMean(
            Backend backend, DeviceMatrix loaded, double[] weights, double[] squaredNorms) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector image = scope.vector(loaded.columns());
            loaded.applyTransposed(scope.vector(weights), image);
            double[] sums = image.read();
            double total = Vectors.sum(weights);
            double[] shares = new double[sums.length - 1];
            Arrays.setAll(shares, j -> squaredNorms[j] == 0 ? 0 : sums[j] / total * sums[j] / squaredNorms[j]);
            return shares;
        }
    }

    /** Returns the mean over the standard deviation, or zero for a constant, which has no digits to lose. */
    private static double remoteness(double[] column, double[] weights) {
        double mean = mean(column, weights);
        double squares = Vectors.dot(
                weights, Arrays.stream(column).map(t -> (t - mean) * (t - mean)).toArray());
        return squares == 0 ? 0 : Math.abs(mean) / Math.sqrt(squares / Vectors.sum(weights));
    }

    /** Returns the weighted mean. It is summed about one of the values, so that the mean of a constant is exact. */
    private static double mean(double[] column, double[] weights) {
        double anchor = column[Vectors.largest(weights, 1)[0]];
        return anchor
                + Vectors.dot(
                                weights,
                                Arrays.stream(column).map(t -> t - anchor).toArray())
                        / Vectors.sum(weights);
    }

    private static FarColumns centred(Matrix source, int[] far, double[] weights) {
        double[] centres = new double[source.columns()];
        Matrix changed = ColumnEdits.apply(source, far, (column, j) -> {
            centres[j] = mean(column, weights);
            Arrays.setAll(column, i -> column[i] - centres[j]);
        });
        return new FarColumns(changed, centres);
    }
}
