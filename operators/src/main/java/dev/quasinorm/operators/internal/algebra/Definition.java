package dev.quasinorm.operators.internal.algebra;

/** What an operator is, apart from the scratch that its products need. It is immutable. */
public interface Definition {
    int rows();

    int columns();

    /** Returns the numbers in one entry of a vector: two if the operator is complex. */
    default int width() {
        return 1;
    }

    /** Sets up {@code A x} or its adjoint, with its own scratch. */
    Multiplier plan(boolean adjoint, int threads);

    /** Returns an upper bound on the largest singular value, which is infinite if none is known. */
    double normBound();

    /** Returns what is known of {@code A* G A}, or for the adjoint of {@code A G A*}. */
    NormalMatrix congruence(NormalMatrix g, boolean adjoint);

    /** Returns the same matrix, for complex vectors. */
    default Definition complex() {
        return new BothParts(this);
    }

    /** Returns the numbers in the result of a product. */
    default int outputLength(boolean adjoint) {
        return width() * (adjoint ? columns() : rows());
    }

    /** Takes one product with scratch of its own. This serves set-up only. */
    default double[] once(boolean adjoint, double[] input) {
        double[] output = new double[outputLength(adjoint)];
        plan(adjoint, 1).run(input, output);
        return output;
    }
}
