package dev.quasinorm.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The part of {@link BackendContract} that concerns matrices and their blocks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class MatrixContract {
    Random random;
    Backend backend;

    /** Opens the backend under test. */
    protected abstract Backend open();

    /** Returns the kinds of matrix that the backend takes. */
    protected List<? extends Holder> layouts() {
        return List.of(Layout.values());
    }

    @BeforeEach
    void openBackend() {
        random = new Random(5);
        backend = open();
    }

    @AfterEach
    void closeBackend() {
        backend.close();
    }

    Stream<Arguments> matrices() {
        return Stream.of(new int[][] {{1, 1}, {1, 70}, {70, 1}, {597, 43}, {43, 597}})
                .flatMap(shape -> layouts().stream().map(layout -> Arguments.of(shape[0], shape[1], layout)));
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void multipliesByColumnsOnTheHost(int m, int n, Holder layout) {
        double[][] a = matrix(m, n);
        double[][] ys = Stream.generate(() -> sparse(m, 1)).limit(11).toArray(double[][]::new);
        HostMatrix inputs = backend.algebra().allocate(m + 2, 12).matrix().view(1, 1, m, 11);
        HostMatrix images = backend.algebra().allocate(n + 3, 12).matrix().view(2, 1, n, 11);
        IntStream.range(0, 11).forEach(k -> inputs.writeColumn(k, ys[k]));

        backend.applyTransposed(backend.load(layout.of(a)), inputs, images);

        double[] image = new double[n];
        for (int k = 0; k < 11; k++) {
            images.readColumn(k, image);
            assertClose(image, Reference.applyTransposed(a, ys[k]));
        }
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void multipliesByDenseAndSparseVectors(int m, int n, Holder layout) {
        double[][] a = matrix(m, n);
        DeviceMatrix matrix = backend.load(layout.of(a));
        assertThat(List.of(matrix.rows(), matrix.columns())).containsExactly(m, n);
        for (double density : new double[] {0, 0.02, 1}) {
            double[] x = sparse(n, density);
            DeviceVector image = poisoned(m + 1);
            matrix.apply(vector(x), image);
            assertClose(image.read(), Reference.apply(a, x));
        }
        double[] y = sparse(m, 1);
        DeviceVector image = poisoned(n + 1);
        matrix.applyTransposed(vector(y), image);
        assertClose(image.read(), Reference.applyTransposed(a, y));
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void computesColumnNormsAndGramMatrices(int m, int n, Holder layout) {
        double[][] a = matrix(m, n);
        DeviceMatrix matrix = backend.load(layout.of(a));
        int[] columns = random.ints(0, n).limit(Math.min(n, 19)).toArray();
        ColumnBlock block = matrix.newBlock(columns.length);
        block.gather(columns);
        for (boolean weighted : new boolean[] {false, true}) {
            double[] w = weighted ? Arrays.stream(sparse(m, 0.9)).map(Math::abs).toArray() : Reference.filled(m, 1);
            DeviceVector norms = poisoned(n);
            matrix.squaredColumnNorms(weighted ? vector(w) : null, norms);
            assertClose(
                    norms.read(),
                    IntStream.range(0, n)
                            .mapToDouble(j -> Reference.gram(a, w, j, j))
                            .toArray());
            HostMatrix gram = backend.algebra().allocate(23, 23).matrix().view(2, 1, columns.length, columns.length);
            block.gram(weighted ? vector(w) : null, gram);
            HostMatrix lastRows =
                    backend.algebra().allocate(columns.length, columns.length).matrix();
            block.gram(weighted ? vector(w) : null, columns.length / 2, lastRows);
            for (int j = 0; j < columns.length; j++) {
                for (int k = 0; k <= j; k++) {
                    double expected = Reference.gram(a, w, columns[j], columns[k]);
                    assertClose(gram.get(j, k), expected);
                    if (j >= columns.length / 2) {
                        assertClose(lastRows.get(j, k), expected);
                    }
                }
            }
        }
    }

    /** An operator is refused instead, since its products mix the columns. */
    Stream<? extends Holder> stored() {
        return layouts().stream().filter(layout -> layout != Layout.OPERATOR);
    }

    @ParameterizedTest
    @MethodSource("stored")
    void columnNormsRevealEntriesThatAreNotFinite(Holder layout) {
        DeviceVector norms = poisoned(3);
        backend.load(layout.of(new double[][] {{1, Double.NaN, 2}, {2, 1, Double.NEGATIVE_INFINITY}}))
                .squaredColumnNorms(null, norms);
        assertThat(Arrays.stream(norms.read()).mapToObj(Double::isFinite)).containsExactly(true, false, false);
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aBlockFollowsItsColumnsAsTheyChange(Holder layout) {
        double[][] a = matrix(67, 41);
        ColumnBlock block = backend.load(layout.of(a)).newBlock(6);
        for (int[] columns : new int[][] {{40, 0, 7}, {40, 7}, {40, 7, 7, 3, 0, 9}, {}, {1, 7, 7}}) {
            block.gather(columns);
            double[] x = sparse(columns.length, 1);
            double[] y = sparse(a.length, 1);
            DeviceVector image = poisoned(a.length);
            block.apply(vector(x), image);
            assertClose(image.read(), Reference.apply(Reference.columns(a, columns), x));
            block.applyTransposed(vector(y), image);
            assertClose(image.read(), Reference.applyTransposed(Reference.columns(a, columns), y));
        }
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void multipliesManyVectorsAtOnce(Holder layout) {
        double[][] a = matrix(37, 45);
        DeviceMatrix matrix = backend.load(layout.of(a));
        for (int count : new int[] {0, 1, 11}) {
            List<double[]> ys =
                    Stream.generate(() -> sparse(37, 1)).limit(count).toList();
            List<DeviceVector> images = ys.stream().map(y -> poisoned(46)).toList();
            matrix.applyTransposed(ys.stream().map(this::vector).toList(), images);
            for (int k = 0; k < count; k++) {
                assertClose(images.get(k).read(), Reference.applyTransposed(a, ys.get(k)));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void takesEmptyRowsEmptyColumnsAndAColumnOfOnes(Holder layout) {
        DeviceMatrix matrix = backend.load(layout.of(new double[][] {{0, 0, 0}, {0, 2, 0}, {0, 0, 0}})
                .withOnes());
        DeviceVector image = poisoned(4);
        matrix.apply(vector(new double[] {1, 2, 3, 4}), image);
        assertThat(image.read()).containsExactly(4, 8, 4);
        matrix.applyTransposed(vector(new double[] {1, 2, 3}), image);
        assertThat(image.read()).containsExactly(0, 4, 0, 6);
        matrix.squaredColumnNorms(null, image);
        assertThat(image.read()).containsExactly(0, 4, 0, 3);
        ColumnBlock block = matrix.newBlock(2);
        block.gather(new int[] {3, 0});
        block.apply(vector(new double[] {5, 7}), image);
        assertThat(image.read()).containsExactly(5, 5, 5);
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void tellsHowManyEntriesAColumnStores(Holder layout) {
        assertThat(backend.load(layout.of(new double[][] {{1, 2}, {3, 4}, {5, 6}}))
                        .entriesPerColumn())
                .isEqualTo(layout == Layout.OPERATOR ? OptionalDouble.empty() : OptionalDouble.of(3));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aBlockRefusesColumnsThatItOrTheMatrixLacks(Holder layout) {
        ColumnBlock block = backend.load(layout.of(matrix(3, 4))).newBlock(2);
        for (int[] columns : new int[][] {{4}, {-1}, {0, 1, 2}}) {
            assertThatThrownBy(() -> block.gather(columns)).isInstanceOf(IndexOutOfBoundsException.class);
        }
    }

    @Test
    void declinesAMatrixOfAnUnknownType() {
        assertThatThrownBy(() -> backend.load(new Foreign(2, 2)))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("Foreign");
    }

    private record Foreign(int rows, int columns) implements Matrix {
        @Override
        public double get(int row, int column) {
            return 1;
        }

        @Override
        public Matrix withOnes() {
            return new Foreign(rows, columns + 1);
        }
    }

    double[][] matrix(int m, int n) {
        return Layout.rounded(Stream.generate(() -> sparse(n, 0.8)).limit(m).toArray(double[][]::new));
    }

    double[] sparse(int n, double density) {
        return random.doubles(n)
                .map(u -> u < density ? random.nextGaussian() : 0)
                .toArray();
    }

    DeviceVector vector(double[] values) {
        DeviceVector vector = backend.allocate(values.length);
        vector.write(values);
        return vector;
    }

    DeviceVector poisoned(int capacity) {
        return vector(Reference.filled(capacity, Double.NaN));
    }

    static void assertClose(double[] actual, double[] expected) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            assertClose(actual[i], expected[i]);
        }
    }

    static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-12 * (1 + Math.abs(expected))));
    }
}
