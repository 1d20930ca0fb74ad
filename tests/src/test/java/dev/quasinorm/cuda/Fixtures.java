package dev.quasinorm.cuda;

import dev.quasinorm.Options;
import dev.quasinorm.Problem;
import dev.quasinorm.Start;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Dataset;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the CUDA tests share. */
final class Fixtures {
    static final Options ON_CUDA = Options.defaults().withBackend("cuda").withFallback(false);

    /** Limits so small that every upload, download and product of a modest matrix has several pieces. */
    static final Limits TINY = new Limits(64, 1000, 150);

    /** Every layout that the GPU takes, but for the floats that differ from another only on the host. */
    static final List<Layout> LAYOUTS = List.copyOf(EnumSet.complementOf(
            EnumSet.of(Layout.OPERATOR, Layout.SINGLE_HEAP_BY_COLUMNS, Layout.SINGLE_NATIVE_BY_ROWS)));

    private Fixtures() {}

    /** Returns a matrix of Gaussian entries, with columns of about unit length. */
    static double[][] gaussian(int m, int n) {
        Random random = new Random(31L * m + n);
        return Stream.generate(() -> random.doubles(n)
                        .map(unused -> random.nextGaussian() / Math.sqrt(m))
                        .toArray())
                .limit(m)
                .toArray(double[][]::new);
    }

    /** Returns the sum of every tenth column with alternating signs, plus a little noise. */
    static double[] signal(double[][] a) {
        Random random = new Random(a.length);
        double[] b = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            b[i] = 0.02 * random.nextGaussian();
            for (int j = 0; j < a[i].length; j += 10) {
                b[i] += j % 20 == 0 ? a[i][j] : -a[i][j];
            }
        }
        return b;
    }

    /** Returns a well-conditioned problem with a sparse answer. */
    static Problem recovery(int m, int n) {
        double[][] a = gaussian(m, n);
        return Problem.leastSquares(a, signal(a));
    }

    /** Returns data in which three features and a little noise give the target, or by its sign the class. */
    static Dataset dataset(int m, int n, boolean classes) {
        double[][] a = gaussian(m, n);
        double[] y = Arrays.stream(a)
                .mapToDouble(row -> row[0] - row[1] + row[2] + 0.03 * Math.sin(1e4 * row[3]))
                .toArray();
        return classes
                ? Dataset.classification(
                        Matrix.of(a),
                        Arrays.stream(y)
                                .mapToObj(score -> score > 0 ? "yes" : "no")
                                .toList())
                : Dataset.regression(Matrix.of(a), y);
    }

    /** Returns a start near the answer of {@link #recovery} in which no entry is zero. */
    static Start denseStart(int n) {
        return Start.at(IntStream.range(0, n)
                .mapToDouble(j -> j % 20 == 0 ? 0.8 : j % 10 == 0 ? -0.8 : 0.003 * j)
                .toArray());
    }

    static DeviceVector vector(Backend backend, double... values) {
        DeviceVector vector = backend.allocate(values.length);
        vector.write(values);
        return vector;
    }

    /** Returns what is logged while an action runs. */
    static String logOf(Runnable action) {
        PrintStream original = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try {
            action.run();
        } finally {
            System.setErr(original);
        }
        return log.toString(StandardCharsets.UTF_8);
    }
}
