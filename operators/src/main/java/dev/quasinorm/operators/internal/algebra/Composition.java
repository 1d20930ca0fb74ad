package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.data.InvalidInputException;

/** The product of two operators, of which the right one acts first. */
public record Composition(Definition left, Definition right) implements Definition {
    public Composition {
        if (left.columns() != right.rows()) {
            throw new InvalidInputException("an operator with " + left.columns() + " columns cannot multiply one with "
                    + right.rows() + " rows");
        }
    }

    @Override
    public int rows() {
        return left.rows();
    }

    @Override
    public int columns() {
        return right.columns();
    }

    @Override
    public int width() {
        return left.width();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        Multiplier first = (adjoint ? left : right).plan(adjoint, threads);
        Multiplier second = (adjoint ? right : left).plan(adjoint, threads);
        double[] between = new double[right.outputLength(false)];
        return (input, output) -> {
            first.run(input, between);
            second.run(between, output);
        };
    }

    @Override
    public double normBound() {
        return left.normBound() * right.normBound();
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        return adjoint
                ? left.congruence(right.congruence(g, true), true)
                : right.congruence(left.congruence(g, false), false);
    }
}
