package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.algebra.Adjoint;
import dev.quasinorm.operators.internal.algebra.Composition;
import dev.quasinorm.operators.internal.algebra.Definition;
import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import dev.quasinorm.operators.internal.algebra.OrthonormalTransform;
import dev.quasinorm.operators.internal.algebra.Subsampling;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The orthonormal Walsh-Hadamard transform in Sylvester's order. That of an image is that of its rows end to end. */
public record HadamardTransform(Extent shape) implements OrthonormalTransform {
    /** The entries that take their first stages together, within the fastest cache. */
    private static final int BLOCK = 1 << 11;

    /** Returns the transform of a shape, after padding each side with zeros to a power of two. */
    public static Definition padded(Extent shape) {
        Extent whole = new Extent(powerOfTwo(shape.rows()), powerOfTwo(shape.columns()));
        if (whole.equals(shape)) {
            return new HadamardTransform(shape);
        }
        int[] places = new int[shape.size()];
        Arrays.setAll(places, i -> i / shape.columns() * whole.columns() + i % shape.columns());
        return new Composition(new HadamardTransform(whole), new Adjoint(new Subsampling(whole.size(), places, 1)));
    }

    private static int powerOfTwo(int least) {
        return Integer.highestOneBit(2 * least - 1);
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        int n = shape.size();
        int block = Math.min(n, BLOCK);
        double scale = 1 / Math.sqrt(n);
        ReusableLoop blocks =
                new ReusableLoop(n / block, block * Math.log(block), threads, () -> (from, to, input, output) -> {
                    for (int start = from * block; start < to * block; start += block) {
                        for (int i = start; i < start + block; i++) {
                            output[i] = scale * input[i];
                        }
                        for (int gap = 1; gap < block; gap *= 2) {
                            butterflies(gap, start / 2, (start + block) / 2, output);
                        }
                    }
                });
        ReusableLoop[] stages = IntStream.iterate(block, gap -> gap < n, gap -> 2 * gap)
                .mapToObj(gap -> new ReusableLoop(
                        n / 2, 2, threads, () -> (from, to, input, output) -> butterflies(gap, from, to, output)))
                .toArray(ReusableLoop[]::new);
        return (input, output) -> {
            blocks.run(input, output);
            for (ReusableLoop stage : stages) {
                stage.run(output, output);
            }
        };
    }

    /** Replaces some of the pairs of entries that are a gap apart by their sums and differences. */
    private static void butterflies(int gap, int from, int to, double[] values) {
        for (int pair = from; pair < to; pair++) {
            int i = pair + (pair & -gap);
            double first = values[i];
            double second = values[i + gap];
            values[i] = first + second;
            values[i + gap] = first - second;
        }
    }

    /** All entries have the same size. */
    @Override
    public NormalMatrix changeBasis(NormalMatrix g, boolean adjoint) {
        if (!(g instanceof NormalMatrix.Weights weights)) {
            return new NormalMatrix.Unknown();
        }
        double[] norms = new double[shape.size()];
        Arrays.fill(norms, Arrays.stream(weights.values()).sum() / norms.length);
        return new NormalMatrix.KnownDiagonal(norms);
    }
}
