package dev.quasinorm.operators;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Operator;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A real operator from {@link Operators}.
 *
 * <p>A product leaves its input as it is, and overwrites the whole image. The first in each direction sets up scratch,
 * and later ones allocate nothing. The result does not depend on the number of threads. An instance may be shared
 * between threads, whose products take turns.
 */
public final class FastOperator implements Operator {
    private final PlannedOperator planned;

    FastOperator(PlannedOperator planned) {
        this.planned = planned;
    }

    PlannedOperator planned() {
        return planned;
    }

    /**
     * Returns the product of the matrices, in which {@code right} acts first.
     *
     * @throws InvalidInputException if the shapes do not match
     */
    public FastOperator times(Operator right) {
        return new FastOperator(planned.times(Operators.of(right).planned));
    }

    /** Returns the product with a complex operator, which acts first. */
    public ComplexOperator times(ComplexOperator right) {
        return complex().times(right);
    }

    /** Returns the same matrix, for complex vectors. */
    public ComplexOperator complex() {
        return new ComplexOperator(new PlannedOperator(planned.definition().complex(), planned.threads()));
    }

    /** Returns the transpose. For an orthonormal transform, that is its inverse. */
    public FastOperator adjoint() {
        return new FastOperator(planned.adjoint());
    }

    /** Lowers the limit on the threads of a large product, which is at first the number of processors. */
    @Override
    public FastOperator withThreads(int threads) {
        return threads >= planned.threads()
                ? this
                : new FastOperator(new PlannedOperator(planned.definition(), threads));
    }

    /** Returns {@code A x} as a new array. */
    public double[] apply(double[] x) {
        return planned.multiply(false, x);
    }

    @Override
    public void apply(double[] x, double[] image) {
        planned.multiply(false, x, image);
    }

    @Override
    public void applyTransposed(double[] y, double[] image) {
        planned.multiply(true, y, image);
    }

    @Override
    public int rows() {
        return planned.definition().rows();
    }

    @Override
    public int columns() {
        return planned.definition().columns();
    }

    @Override
    public Optional<double[]> squaredColumnNorms() {
        return planned.squaredColumnNorms();
    }

    @Override
    public OptionalDouble normBound() {
        return planned.normBound();
    }

    @Override
    public String toString() {
        return planned.toString();
    }
}
