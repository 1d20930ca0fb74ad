package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Solution;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.HostMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A seeded least-squares problem.
 *
 * @param matrix A
 * @param targets b
 * @param planted the x that b was made from, or zeros if there is none
 */
public record Synthetic(Matrix matrix, double[] targets, double[] planted) {
    /** The standard deviation of the noise in the paper's first experiment. */
    public static final double NOISE = 0.005;

    /** Returns the paper's second family: A and b are uniform on (0, 1). */
    public static Synthetic uniform(int m, int n, long seed) {
        Random random = new Random(seed);
        Matrix matrix = Matrix.of(m, n, Order.COLUMN_MAJOR, filled(m, n, random::nextDouble));
        return new Synthetic(matrix, random.doubles(m).toArray(), new double[n]);
    }

    /**
     * Returns the paper's first family: A has orthonormal rows that span a random space, and x has spikes of 1 or -1.
     */
    public static Synthetic gaussian(int m, int n, int spikes, long seed) {
        Random random = new Random(seed);
        DoubleBuffer entries = filled(m, n, random::nextGaussian);
        orthonormalizeRows(m, n, entries);
        return planted(Matrix.of(m, n, Order.COLUMN_MAJOR, entries), spikes, random);
    }

    /** Plants spikes of 1 or -1 in random columns, and sets b to their image plus normal noise. */
    static Synthetic planted(Matrix matrix, int spikes, Random random) {
        double[] x = new double[matrix.columns()];
        double[] b = DoubleStream.generate(() -> NOISE * random.nextGaussian())
                .limit(matrix.rows())
                .toArray();
        for (int j : random.ints(0, x.length).distinct().limit(spikes).toArray()) {
            x[j] = random.nextBoolean() ? 1 : -1;
            for (int i = 0; i < b.length; i++) {
                b[i] += x[j] * matrix.get(i, j);
            }
        }
        return new Synthetic(matrix, b, x);
    }

    /**
     * Returns the penalty under which a lone column of unit norm enters once its correlation with b exceeds a
     * threshold. That makes lambda comparable between exponents.
     */
    static Penalty penaltyWithThreshold(double p, double threshold) {
        Penalty.lp(p, threshold); // Refuses a bad p, before it spoils lambda.
        return Penalty.lp(p, Math.pow(threshold / (2 - p), 2 - p) * Math.pow(2 - 2 * p, 1 - p));
    }

    /** Returns the least-squares problem. */
    public Problem problem() {
        return Problem.leastSquares(matrix, targets);
    }

    /** Tells whether a solution has exactly the planted support. */
    public boolean isRecoveredBy(Solution solution) {
        double[] x = solution.x();
        return IntStream.range(0, x.length).allMatch(j -> (x[j] == 0) == (planted[j] == 0));
    }

    private static DoubleBuffer filled(int m, int n, DoubleSupplier entries) {
        DoubleBuffer buffer = ByteBuffer.allocateDirect(Math.multiplyExact(m * Double.BYTES, n))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        while (buffer.hasRemaining()) {
            buffer.put(entries.getAsDouble());
        }
        return buffer.flip();
    }

    /** Replaces A by {@code L^-1 A}, where {@code L L' = A A'}. That is accurate because A is well conditioned. */
    private static void orthonormalizeRows(int m, int n, DoubleBuffer entries) {
        try (Backend cpu = Stopwatch.provider("cpu").open(0)) {
            ColumnBlock transposed =
                    cpu.load(Matrix.of(n, m, Order.ROW_MAJOR, entries)).newBlock(m);
            transposed.gather(IntStream.range(0, m).toArray());
            HostMatrix gram = cpu.algebra().allocate(m, m).matrix();
            transposed.gram(null, gram);
            if (!cpu.algebra().factor(gram)) {
                throw new InvalidInputException("a " + m + " x " + n + " matrix cannot have orthonormal rows");
            }
            cpu.algebra().solve(gram, new HostMatrix(entries, 0, m, n, m));
        }
    }
}
