package dev.quasinorm.operators.internal.algebra;

import java.util.stream.IntStream;

/** A complex operator as the real one on interleaved parts. Both columns that stand for a complex one have its norm. */
public record RealView(Definition inner) implements Definition {
    @Override
    public int rows() {
        return 2 * inner.rows();
    }

    @Override
    public int columns() {
        return 2 * inner.columns();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        return inner.plan(adjoint, threads);
    }

    @Override
    public double normBound() {
        return inner.normBound();
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        if (!(g instanceof NormalMatrix.Scalar scalar)) {
            return new NormalMatrix.Unknown();
        }
        return inner.congruence(new NormalMatrix.Scalar(scalar.size() / 2, scalar.value()), adjoint)
                .mapDiagonal(norms -> IntStream.range(0, 2 * norms.length)
                        .mapToDouble(j -> norms[j / 2])
                        .toArray());
    }
}
