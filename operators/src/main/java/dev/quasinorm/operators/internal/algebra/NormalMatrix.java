package dev.quasinorm.operators.internal.algebra;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What is known of {@code A* A}, whose diagonal holds the squared column norms. For a product of operators it starts as
 * the identity, and each factor F in turn, from the left, replaces it by {@code F* G F}. A mask keeps it diagonal, a
 * Fourier transform makes a diagonal one circulant, a convolution keeps it so, and a basis can read its diagonal off
 * either.
 */
public sealed interface NormalMatrix {
    /** A multiple of the identity. */
    record Scalar(int size, double value) implements NormalMatrix {}

    /** A diagonal matrix. */
    record Weights(double[] values) implements NormalMatrix {}

    /** {@code F* diag(spectrum) F}, for the unitary Fourier transform F of a shape. */
    record Circulant(Extent shape, double[] spectrum) implements NormalMatrix {}

    /** A matrix of which only the diagonal is known. */
    record KnownDiagonal(double[] values) implements NormalMatrix {}

    /** A matrix of which nothing is known. */
    record Unknown() implements NormalMatrix {}

    /** Returns a diagonal matrix, as a scalar if it is one. */
    static NormalMatrix weights(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == values[0])
                ? new Scalar(values.length, values[0])
                : new Weights(values);
    }

    /**
     * Returns a matrix with a diagonal that was computed by transforms, whose rounding may have made a zero negative.
     */
    static NormalMatrix withDiagonal(double[] values) {
        Arrays.setAll(values, i -> Math.max(0, values[i]));
        return new KnownDiagonal(values);
    }

    default boolean isDiagonal() {
        return this instanceof Scalar || this instanceof Weights;
    }

    /** Returns the diagonal, which the caller must not change. */
    default Optional<double[]> diagonal() {
        if (this instanceof Scalar scalar) {
            return Optional.of(filled(scalar.size, scalar.value));
        }
        if (this instanceof Circulant circulant) {
            int size = circulant.spectrum.length;
            return Optional.of(filled(size, Arrays.stream(circulant.spectrum).sum() / size));
        }
        if (this instanceof Weights weights) {
            return Optional.of(weights.values);
        }
        return this instanceof KnownDiagonal known ? Optional.of(known.values) : Optional.empty();
    }

    /** Returns the eigenvalues, if this is circulant on a shape. */
    default Optional<double[]> spectrumOn(Extent shape) {
        if (this instanceof Circulant circulant && circulant.shape.equals(shape)) {
            return Optional.of(circulant.spectrum);
        }
        return this instanceof Scalar ? diagonal() : Optional.empty();
    }

    /**
     * Returns the congruence by a factor that only scales, drops or moves entries, and so changes the diagonal by
     * itself.
     */
    default NormalMatrix mapDiagonal(UnaryOperator<double[]> change) {
        return diagonal()
                .map(change)
                .map(values -> isDiagonal() ? weights(values) : new KnownDiagonal(values))
                .orElse(new Unknown());
    }

    default NormalMatrix plus(NormalMatrix other) {
        if ((this instanceof Circulant ? this : other) instanceof Circulant circulant) {
            Optional<double[]> sum = sum(spectrumOn(circulant.shape), other.spectrumOn(circulant.shape));
            if (sum.isPresent()) {
                return new Circulant(circulant.shape, sum.get());
            }
        }
        return sum(diagonal(), other.diagonal())
                .map(values -> isDiagonal() && other.isDiagonal() ? weights(values) : new KnownDiagonal(values))
                .orElse(new Unknown());
    }

    private static Optional<double[]> sum(Optional<double[]> first, Optional<double[]> second) {
        return first.flatMap(a -> second.map(
                b -> IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray()));
    }

    private static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }
}
