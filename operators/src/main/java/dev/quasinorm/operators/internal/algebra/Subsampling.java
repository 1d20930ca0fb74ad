package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.operators.internal.loops.ReusableLoop;
import java.util.Arrays;

/** Some rows of the identity, none of them twice. */
public record Subsampling(int columns, int[] kept, int width) implements Definition {
    @Override
    public int rows() {
        return kept.length;
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        ReusableLoop loop =
                new ReusableLoop(kept.length, 2 * width, threads, () -> adjoint ? this::scatter : this::gather);
        return (input, output) -> {
            if (adjoint) {
                Arrays.fill(output, 0);
            }
            loop.run(input, output);
        };
    }

    private void gather(int from, int to, double[] input, double[] output) {
        for (int part = 0; part < width; part++) {
            for (int i = from; i < to; i++) {
                output[width * i + part] = input[width * kept[i] + part];
            }
        }
    }

    private void scatter(int from, int to, double[] input, double[] output) {
        for (int part = 0; part < width; part++) {
            for (int i = from; i < to; i++) {
                output[width * kept[i] + part] = input[width * i + part];
            }
        }
    }

    @Override
    public double normBound() {
        return 1;
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        return g.mapDiagonal(values -> new Subsampling(columns, kept, 1).once(!adjoint, values));
    }

    @Override
    public Definition complex() {
        return new Subsampling(columns, kept, 2);
    }
}
