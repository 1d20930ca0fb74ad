package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Operator;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An operator of the caller's, which may overwrite its input and expects an image of zeros. A complex one has
 * interleaved parts.
 */
public record CallerOperator(Operator operator, int width) implements Definition {
    public CallerOperator {
        if (operator.rows() < 1
                || operator.columns() < 1
                || operator.rows() % width != 0
                || operator.columns() % width != 0) {
            throw new InvalidInputException(
                    "the operator is " + operator.rows() + " x " + operator.columns() + ", but must have "
                            + (width == 1 ? "a row and a column" : "two rows and two columns for each complex one"));
        }
    }

    @Override
    public int rows() {
        return operator.rows() / width;
    }

    @Override
    public int columns() {
        return operator.columns() / width;
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        double[] copy = new double[outputLength(!adjoint)];
        Operator limited = operator.withThreads(threads);
        Multiplier product = adjoint ? limited::applyTransposed : limited::apply;
        return (input, output) -> {
            System.arraycopy(input, 0, copy, 0, copy.length);
            Arrays.fill(output, 0);
            product.run(copy, output);
        };
    }

    @Override
    public double normBound() {
        return operator.normBound().orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        if (adjoint || !(g instanceof NormalMatrix.Scalar scalar)) {
            return new NormalMatrix.Unknown();
        }
        return operator.squaredColumnNorms()
                .map(norms -> scaled(norms, scalar.value()))
                .orElse(new NormalMatrix.Unknown());
    }

    private NormalMatrix scaled(double[] norms, double factor) {
        if (norms.length != operator.columns()) {
            throw new InvalidInputException(
                    "the operator gave " + norms.length + " column norms, but has " + operator.columns() + " columns");
        }
        return new NormalMatrix.KnownDiagonal(IntStream.range(0, columns())
                .mapToDouble(j -> factor * norms[width * j])
                .toArray());
    }
}
