package dev.quasinorm.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cpu.internal.columns.ScatterBlock;
import dev.quasinorm.cpu.internal.dense.CpuDenseMatrix;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Matrices large enough for several threads, for 64-bit offsets, or for a refusal. */
class LargeMatrixTest {
    private final Backend backend = new CpuProvider().open(0);
    private final SplittableRandom random = new SplittableRandom(3);

    @AfterEach
    void closeBackend() {
        backend.close();
    }

    static Stream<Arguments> threaded() {
        return Stream.of(
                        Layout.ARRAY_OF_ROWS,
                        Layout.NATIVE_BY_ROWS,
                        Layout.TILED,
                        Layout.SINGLE_NATIVE_BY_ROWS,
                        Layout.SINGLE_HEAP_BY_COLUMNS,
                        Layout.SPARSE)
                .flatMap(layout -> Stream.of(Arguments.of(18_011, 23, layout), Arguments.of(23, 18_011, layout)));
    }

    @ParameterizedTest
    @MethodSource("threaded")
    void threadedProductsAreRightAndRepeatBitForBit(int m, int n, Layout layout) {
        double[][] a = Layout.rounded(Stream.generate(() -> uniform(n)).limit(m).toArray(double[][]::new));
        double[][] squares = Stream.of(a)
                .map(row -> Arrays.stream(row).map(t -> t * t).toArray())
                .toArray(double[][]::new);
        double[] x = uniform(n);
        double[] y = uniform(m);
        double[] transposed = Reference.applyTransposed(a, y);
        List<double[]> expected = List.of(
                Reference.apply(a, x),
                transposed,
                transposed,
                Reference.applyTransposed(squares, Reference.filled(m, 1)),
                Reference.applyTransposed(squares, y));
        DeviceMatrix matrix = backend.load(layout.of(a));

        List<double[]> first = products(matrix, x, y);

        for (int k = 0; k < expected.size(); k++) {
            assertThat(first.get(k)).containsExactly(expected.get(k), within(1e-9));
        }
        for (int run = 0; run < 5; run++) {
            assertThat(products(matrix, x, y).toArray()).isEqualTo(first.toArray());
        }
    }

    private List<double[]> products(DeviceMatrix matrix, double[] x, double[] y) {
        List<DeviceVector> images = Stream.generate(() -> backend.allocate(Math.max(x.length, y.length)))
                .limit(8)
                .toList();
        matrix.applyTransposed(Stream.generate(() -> vector(y)).limit(4).toList(), images.subList(0, 4));
        matrix.apply(vector(x), images.get(4));
        matrix.applyTransposed(vector(y), images.get(5));
        matrix.squaredColumnNorms(null, images.get(6));
        matrix.squaredColumnNorms(vector(y), images.get(7));
        return Stream.of(4, 5, 3, 6, 7).map(k -> images.get(k).read()).toList();
    }

    @Test
    void floatsAreSummedAsDoubles() {
        DeviceVector image = backend.allocate(1);
        backend.load(Matrix.of(3, 1, Order.COLUMN_MAJOR, FloatBuffer.wrap(new float[] {0x1p30f, 1, -0x1p30f})))
                .applyTransposed(vector(new double[] {1, 1 + 0x1p-20, 1}), image);
        assertThat(image.read()).containsExactly(1 + 0x1p-20);
    }

    @Test
    void aMappedFileIsUsedInPlace(@TempDir Path folder) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
        Path file =
                Files.write(folder.resolve("a"), bytes.putFloat(2).putFloat(3).array());
        try (FileChannel channel = FileChannel.open(file)) {
            FloatBuffer mapped = channel.map(FileChannel.MapMode.READ_ONLY, 0, 8)
                    .order(ByteOrder.nativeOrder())
                    .asFloatBuffer();
            DenseMatrix matrix = (DenseMatrix) Matrix.of(1, 2, Order.ROW_MAJOR, mapped);
            DeviceVector norms = backend.allocate(3);
            backend.load(matrix.withOnes()).squaredColumnNorms(null, norms);
            assertThat(norms.read()).containsExactly(4, 9, 1);
            assertThat(CpuDenseMatrix.copyLength(matrix.withOnes())).isZero();
        }
    }

    @Test
    void reachesBeyondTwoToTheThirtyOneEntriesAndDoesNotCopyAWideBlock() {
        int side = 1024;
        FloatBuffer shared = ByteBuffer.allocateDirect(side * side * Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
        IntStream.range(0, side * side).forEach(k -> shared.put(k, k / side + 1));
        DeviceMatrix matrix = backend.load(repeated(side, side, 2049, shared));
        int n = matrix.columns();
        assertThat((long) side * n).isGreaterThan(1L << 31);
        DeviceVector image = backend.allocate(n);

        matrix.applyTransposed(vector(Reference.filled(side, 1)), image);
        assertThat(image.read()).startsWith(side, 2 * side).endsWith(side * side);

        for (ColumnBlock block : List.of(matrix.newBlock(2), matrix.newBlock(n))) {
            block.gather(new int[] {n - 1, 0});
            block.apply(vector(new double[] {1, 0.5}), image);
            assertThat(image.read()).hasSize(side).containsOnly(side + 0.5);
        }
        assertThat(matrix.newBlock(n / 2)).isInstanceOf(ScatterBlock.class);
    }

    @Test
    void refusesACopyThatCannotFitAndNamesTheWaysOut() {
        Matrix sixteenTebibytes = repeated(1 << 21, 1, 1 << 20, DoubleBuffer.allocate(1 << 21));
        assertThatThrownBy(() -> backend.load(sixteenTebibytes))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContainingAll("needs at least 16384.1 GiB", "mapped file", "single precision", "spark");
    }

    @Test
    void refusesVectorsThatNoBufferCanHold() {
        Matrix tall = SparseMatrix.ofColumns(1 << 30, 1, new int[2], new int[0], new double[0]);
        assertThatThrownBy(() -> backend.load(tall))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("268435455");
    }

    /** Reading its 10^11 entries one by one would never end. */
    @Test
    void aHugeSparseMatrixOfZerosHasTheSolutionZero() {
        Matrix zeros = SparseMatrix.ofColumns(200_000, 500_000, new int[500_001], new int[0], new double[0]);
        assertThat(Quasinorm.solve(Problem.leastSquares(zeros, uniform(200_000)), Penalty.lp(0.5, 1))
                        .support())
                .isEmpty();
    }

    /** Returns tiles side by side that share one buffer. */
    private static Matrix repeated(int rows, int width, int count, Buffer entries) {
        List<Tile> tiles = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            tiles.add(new Tile(0, k * width, rows, width, Order.COLUMN_MAJOR, entries));
        }
        return new DenseMatrix(tiles);
    }

    private double[] uniform(int length) {
        return random.doubles(length).toArray();
    }

    private DeviceVector vector(double[] values) {
        DeviceVector vector = backend.allocate(values.length);
        vector.write(values);
        return vector;
    }
}
