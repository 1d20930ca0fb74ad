package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.data.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Operators one above another. */
public record VerticalStack(List<Definition> blocks) implements Definition {
    /** Stacks operators, or for the adjoint sets them side by side. */
    public static Definition of(List<Definition> blocks, boolean sideBySide) {
        if (blocks.isEmpty()) {
            throw new InvalidInputException("there are no operators to join");
        }
        List<Definition> stacked =
                sideBySide ? blocks.stream().<Definition>map(Adjoint::new).toList() : blocks;
        for (int k = 1; k < stacked.size(); k++) {
            if (stacked.get(k).columns() != stacked.get(0).columns()) {
                throw new InvalidInputException(
                        "operator " + k + " has " + stacked.get(k).columns() + (sideBySide ? " rows" : " columns")
                                + ", but operator 0 has " + stacked.get(0).columns());
            }
        }
        long total =
                stacked.stream().mapToLong(block -> block.outputLength(false)).sum();
        if (total >= Integer.MAX_VALUE) {
            throw new InvalidInputException(
                    "the joined operators need vectors of " + total + " numbers, which no array holds");
        }
        return sideBySide ? new Adjoint(new VerticalStack(stacked)) : new VerticalStack(stacked);
    }

    @Override
    public int rows() {
        return blocks.stream().mapToInt(Definition::rows).sum();
    }

    @Override
    public int columns() {
        return blocks.get(0).columns();
    }

    @Override
    public int width() {
        return blocks.get(0).width();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        Multiplier[] products =
                blocks.stream().map(block -> block.plan(adjoint, threads)).toArray(Multiplier[]::new);
        double[][] pieces = blocks.stream()
                .map(block -> new double[block.outputLength(false)])
                .toArray(double[][]::new);
        if (!adjoint) {
            return (input, output) -> {
                for (int k = 0, at = 0; k < pieces.length; at += pieces[k++].length) {
                    products[k].run(input, pieces[k]);
                    System.arraycopy(pieces[k], 0, output, at, pieces[k].length);
                }
            };
        }
        double[] term = new double[outputLength(true)];
        return (input, output) -> {
            Arrays.fill(output, 0);
            for (int k = 0, at = 0; k < pieces.length; at += pieces[k++].length) {
                System.arraycopy(input, at, pieces[k], 0, pieces[k].length);
                products[k].run(pieces[k], term);
                for (int i = 0; i < term.length; i++) {
                    output[i] += term[i];
                }
            }
        };
    }

    @Override
    public double normBound() {
        return blocks.stream().mapToDouble(Definition::normBound).reduce(0, Math::hypot);
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        if (adjoint) {
            return diagonalsInTurn(g);
        }
        if (!g.isDiagonal()) {
            return new NormalMatrix.Unknown();
        }
        double[] weights = g.diagonal().orElseThrow();
        NormalMatrix sum = new NormalMatrix.Scalar(columns(), 0);
        int at = 0;
        for (Definition block : blocks) {
            sum = sum.plus(
                    block.congruence(NormalMatrix.weights(Arrays.copyOfRange(weights, at, at + block.rows())), false));
            at += block.rows();
        }
        return sum;
    }

    private NormalMatrix diagonalsInTurn(NormalMatrix g) {
        double[] joined = new double[rows()];
        int at = 0;
        for (Definition block : blocks) {
            Optional<double[]> diagonal = block.congruence(g, true).diagonal();
            if (diagonal.isEmpty()) {
                return new NormalMatrix.Unknown();
            }
            System.arraycopy(diagonal.get(), 0, joined, at, block.rows());
            at += block.rows();
        }
        return new NormalMatrix.KnownDiagonal(joined);
    }
}
