package dev.quasinorm.internal.matrix;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The squared norms of a matrix's columns. Computing them is also the check that its entries are usable. */
public final class ColumnNorms {
    /** Squares of numbers in this range, and products of a few such squares, neither overflow nor underflow. */
    private static final double LARGEST = 1e120;

    private static final double SMALLEST = 1 / LARGEST;

    private static final String IMAGINARY = "the imaginary part of A";

    /**
     * The squared norms of a matrix that has passed its check.
     *
     * @param exact whether they have all their digits, rather than five or more
     */
    public record Checked(double[] squares, boolean exact) {}

    private ColumnNorms() {}

    /** Returns {@code sum_i w_i A_ij^2} for each column. */
    public static double[] of(Backend backend, DeviceMatrix matrix, double @Nullable [] weights) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector norms = scope.vector(matrix.columns());
            matrix.squaredColumnNorms(scope.optionalVector(weights), norms);
            return norms.read();
        }
    }

    /**
     * Returns the squared norms of a real or complex matrix, or names the first entry that is not finite or a scale at
     * which the arithmetic would fail. It reads entries through products, since fetching them one by one could take an
     * operator or a cluster hours.
     */
    public static Checked checked(Backend backend, DeviceMatrix real, @Nullable DeviceMatrix imaginary) {
        double[] norms;
        boolean exact = true;
        try (Scope scope = new Scope(backend)) {
            DeviceVector vector = scope.vector(real.columns());
            if (imaginary == null) {
                exact = real.estimateSquaredColumnNorms(vector);
            } else {
                real.squaredColumnNorms(null, vector);
            }
            norms = finite("A", backend, real, vector.read());
        }
        double[] sums = imaginary == null
                ? norms
                : Vectors.axpy(norms, 1, finite(IMAGINARY, backend, imaginary, of(backend, imaginary, null)));
        if (Vectors.sum(sums) < SMALLEST) {
            requireZero("A", backend, real);
            if (imaginary != null) {
                requireZero(IMAGINARY, backend, imaginary);
            }
        }
        return new Checked(sums, exact);
    }

    private static double[] finite(String name, Backend backend, DeviceMatrix matrix, double[] norms) {
        for (int j = 0; j < norms.length; j++) {
            if (!(norms[j] <= LARGEST)) {
                throw blame(name, backend, matrix, j);
            }
        }
        return norms;
    }

    private static void requireZero(String name, Backend backend, DeviceMatrix matrix) {
        int[] columns = nonzeroColumns(backend, matrix);
        if (columns.length > 0) {
            throw blame(name, backend, matrix, columns[0]);
        }
    }

    /** Finds the nonzero columns, even if their squares underflow, as the support of {@code A' y} for a random y. */
    private static int[] nonzeroColumns(Backend backend, DeviceMatrix matrix) {
        try (Scope scope = new Scope(backend)) {
            DeviceVector sums = scope.vector(matrix.columns());
            matrix.applyTransposed(
                    scope.vector(
                            new SplittableRandom(1).doubles(matrix.rows(), 1, 2).toArray()),
                    sums);
            return backend.support(sums);
        }
    }

    /**
     * Refuses a vector of finite entries whose largest one has a square that is too large or too small to work with.
     */
    public static void check(String name, double[] values) {
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        if (largest != 0 && !(largest * largest >= SMALLEST && largest * largest <= LARGEST)) {
            throw new InvalidInputException("the largest entry of " + name + " has the size " + largest
                    + ", which is too extreme to compute with; rescale " + name);
        }
    }

    /** Names a column's largest entry, where NaN counts as larger than all. */
    private static InvalidInputException blame(String name, Backend backend, DeviceMatrix matrix, int column) {
        double[] entries = read(backend, matrix, column);
        int row = IntStream.range(0, entries.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(entries[i])))
                .orElseThrow();
        return new InvalidInputException(name + "[" + row + "][" + column + "] is " + entries[row]
                + (Double.isFinite(entries[row])
                        ? ", which is too extreme to compute with; rescale A"
                        : ", but must be finite"));
    }

    /** Returns a column. It goes through a block, so that no NaN in another column can leak in. */
    static double[] read(Backend backend, DeviceMatrix matrix, int column) {
        double[][] read = new double[1][];
        ColumnReader.forEach(backend, matrix, new int[] {column}, (entries, k) -> read[k] = entries);
        return read[0];
    }
}
