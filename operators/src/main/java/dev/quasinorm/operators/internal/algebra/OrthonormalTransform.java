package dev.quasinorm.operators.internal.algebra;

/** A square operator whose adjoint is its inverse. */
public interface OrthonormalTransform extends Definition {
    Extent shape();

    /** Returns the congruence of a matrix that is no multiple of the identity. */
    NormalMatrix changeBasis(NormalMatrix g, boolean adjoint);

    @Override
    default int rows() {
        return shape().size();
    }

    @Override
    default int columns() {
        return shape().size();
    }

    @Override
    default double normBound() {
        return 1;
    }

    @Override
    default NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        return g instanceof NormalMatrix.Scalar ? g : changeBasis(g, adjoint);
    }
}
