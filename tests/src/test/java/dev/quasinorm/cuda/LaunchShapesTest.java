package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The backend's own products on shapes that split, pack and tile. Entries are small integers, so sums are exact. */
@OnDevice(cublas = false)
class LaunchShapesTest {
    /** Bands in which the tall matrix's Gram matrix has several, each long enough to be split. */
    private static final Limits LIMITS = new Limits(1 << 16, 1 << 30, 1 << 16);

    /** Equal values, whatever the sign of a zero. */
    private static final Offset<Double> EXACTLY = Offset.offset(0.0);

    private final Random random = new Random(7);
    private Backend backend;

    @BeforeEach
    void open() {
        backend = new CudaBackend(Startup.open(0, LIMITS));
    }

    @AfterEach
    void close() {
        backend.close();
    }

    /** Rows, columns and vectors: tall enough for three stages, tall, as wide, and square over several tiles. */
    static Stream<Arguments> shapes() {
        return Stream.of(new int[][] {{40_001, 3, 2}, {2_101, 67, 9}, {3, 20_001, 2}, {131, 131, 70}})
                .flatMap(shape -> Stream.of(Layout.HEAP_BY_COLUMNS, Layout.SINGLE_HEAP_BY_ROWS, Layout.SPARSE)
                        .map(layout -> Arguments.of(shape[0], shape[1], shape[2], layout)));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void everyEntryCountsExactlyOnceInAProduct(int m, int n, int count, Layout layout) {
        double[][] a = integers(m, n);
        double[] x = integers(1, n)[0];
        double[][] ys = integers(count, m);
        DeviceMatrix matrix = backend.load(layout.of(a));
        DeviceVector image = backend.allocate(Math.max(m, n));
        HostMatrix inputs = host(m, count);
        HostMatrix images = host(n, count);
        IntStream.range(0, count).forEach(k -> inputs.writeColumn(k, ys[k]));

        matrix.apply(vector(backend, x), image);
        assertThat(image.read()).containsExactly(Reference.apply(a, x), EXACTLY);
        matrix.applyTransposed(vector(backend, ys[0]), image);
        assertThat(image.read()).containsExactly(Reference.applyTransposed(a, ys[0]), EXACTLY);
        backend.applyTransposed(matrix, inputs, images);
        double[] column = new double[n];
        for (int k = 0; k < count; k++) {
            images.readColumn(k, column);
            assertThat(column).containsExactly(Reference.applyTransposed(a, ys[k]), EXACTLY);
        }
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void everyEntryCountsExactlyOnceInNormsAndGramMatrices(int m, int n, int unused, Layout layout) {
        double[][] a = integers(m, n);
        double[] w = random.ints(m, 0, 3).mapToDouble(root -> root * root).toArray();
        int[] chosen = random.ints(Math.min(n, 131), 0, n).toArray();
        DeviceMatrix matrix = backend.load(layout.of(a));
        DeviceVector norms = backend.allocate(n);
        HostMatrix gram = host(chosen.length, chosen.length);
        ColumnBlock block = matrix.newBlock(chosen.length);
        block.gather(chosen);

        matrix.squaredColumnNorms(vector(backend, w), norms);
        block.gram(vector(backend, w), gram);

        assertThat(norms.read())
                .isEqualTo(IntStream.range(0, n)
                        .mapToDouble(j -> innerProduct(a, w, j, j))
                        .toArray());
        for (int j = 0; j < chosen.length; j++) {
            for (int k = 0; k <= j; k++) {
                assertThat(gram.get(j, k)).isCloseTo(innerProduct(a, w, chosen[j], chosen[k]), EXACTLY);
            }
        }
    }

    /** Rounded on its own, the second product would lose its last term, and the sum would be zero. */
    @Test
    void aProductIsFusedWithItsSum() {
        double near = 1 + 0x1p-30;
        double[] entries = {-(1 + 0x1p-29), near};
        DeviceVector image = backend.allocate(1);

        backend.load(Matrix.of(new double[][] {entries})).apply(vector(backend, 1, near), image);
        assertThat(image.read()).containsExactly(0x1p-60);
        backend.load(Matrix.of(new double[][] {{entries[0]}, {near}})).applyTransposed(vector(backend, 1, near), image);
        assertThat(image.read()).containsExactly(0x1p-60);
    }

    @Test
    void refusesColumnsFromTheHostThatDoNotMatchTheMatrix() {
        DeviceMatrix matrix = backend.load(Matrix.of(integers(3, 2)));

        assertThatIllegalArgumentException().isThrownBy(() -> backend.applyTransposed(matrix, host(2, 2), host(2, 2)));
        assertThatIllegalArgumentException().isThrownBy(() -> backend.applyTransposed(matrix, host(3, 2), host(1, 2)));
    }

    private static double innerProduct(double[][] a, double[] w, int j, int k) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> w[i] * a[i][j] * a[i][k])
                .sum();
    }

    private double[][] integers(int m, int n) {
        return Stream.generate(() -> random.ints(n, -4, 5).asDoubleStream().toArray())
                .limit(m)
                .toArray(double[][]::new);
    }

    private HostMatrix host(int rows, int columns) {
        return backend.algebra().allocate(rows, columns).matrix();
    }
}
