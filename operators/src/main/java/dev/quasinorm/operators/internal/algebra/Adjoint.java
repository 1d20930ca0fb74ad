package dev.quasinorm.operators.internal.algebra;

/** The conjugate transpose of an operator. */
public record Adjoint(Definition inner) implements Definition {
    @Override
    public int rows() {
        return inner.columns();
    }

    @Override
    public int columns() {
        return inner.rows();
    }

    @Override
    public int width() {
        return inner.width();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        return inner.plan(!adjoint, threads);
    }

    @Override
    public double normBound() {
        return inner.normBound();
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        return inner.congruence(g, !adjoint);
    }
}
