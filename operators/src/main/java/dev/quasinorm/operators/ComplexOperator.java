package dev.quasinorm.operators;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Operator;
import dev.quasinorm.operators.internal.algebra.RealView;

/**
 * A complex operator from {@link Operators}. A complex vector of n entries is an array of 2n numbers: each real part,
 * followed by its imaginary part. Solve with it by {@code Problem.complex(operator.interleaved(), b)}.
 */
public final class ComplexOperator {
    private final PlannedOperator planned;

    ComplexOperator(PlannedOperator planned) {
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
    public ComplexOperator times(ComplexOperator right) {
        return new ComplexOperator(planned.times(right.planned));
    }

    /** Returns the product with a real operator, which acts first. */
    public ComplexOperator times(Operator right) {
        return times(Operators.of(right).complex());
    }

    /** Returns the conjugate transpose. For an orthonormal transform, that is its inverse. */
    public ComplexOperator adjoint() {
        return new ComplexOperator(planned.adjoint());
    }

    /** Returns {@code A x} as a new array. */
    public double[] apply(double[] x) {
        return planned.multiply(false, x);
    }

    /**
     * Returns the real operator that does the same to the same arrays. It has twice as many rows and columns, and its
     * transpose is this one's adjoint.
     */
    public FastOperator interleaved() {
        return new FastOperator(new PlannedOperator(new RealView(planned.definition()), planned.threads()));
    }

    /** Returns the number of complex rows. */
    public int rows() {
        return planned.definition().rows();
    }

    /** Returns the number of complex columns. */
    public int columns() {
        return planned.definition().columns();
    }

    @Override
    public String toString() {
        return planned.toString();
    }
}
