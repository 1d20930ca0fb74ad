package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.data.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Noiseless problems with a planted x, and one rule for every p that says whether a solution found its support.
 *
 * @param equalSpikes whether all spikes have size 1, rather than a normal size beyond {@link #SMALLEST_SPIKE}
 */
record Recovery(int rows, int columns, boolean equalSpikes, long seed) {
    static final double SMALLEST_SPIKE = 0.1;

    /** An entry up to this size counts as zero. The lasso leaves such entries however small lambda is. */
    static final double NEGLIGIBLE = 0.01;

    /** Far below what is negligible, so that shrinkage decides no trial. */
    static final double THRESHOLD = 1e-4;

    /** Returns the same problem for the same seed, sparsity and trial. */
    Synthetic problem(int spikes, int trial) {
        SplittableRandom random =
                new SplittableRandom(new SplittableRandom(seed).nextLong() + ((long) spikes << 32) + trial);
        Matrix matrix = MatrixKind.DENSE_DOUBLE.generate(rows, columns, rows, random.split());
        double[] x = new double[columns];
        double[] b = new double[rows];
        for (int j : random.ints(0, columns).distinct().limit(spikes).toArray()) {
            double normal = random.nextGaussian();
            x[j] = Math.copySign(equalSpikes ? 1 : SMALLEST_SPIKE + Math.abs(normal), normal);
            Arrays.setAll(b, i -> b[i] + x[j] * matrix.get(i, j));
        }
        return new Synthetic(matrix, b, x);
    }

    static boolean hasSupport(double[] x, double[] planted) {
        return IntStream.range(0, x.length).allMatch(j -> (Math.abs(x[j]) > NEGLIGIBLE) == (planted[j] != 0));
    }
}
