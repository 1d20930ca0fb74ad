package dev.quasinorm.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.contract.Reference;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which operations cost a pass, and what crosses the network. The entries are integers, so sums are exact. */
@Tag("slow")
class PassesTest {
    private static final int M = 20;
    private static final int N = 10;

    /** A fifth of the entries are not zero. */
    private static final double[][] A = IntStream.range(0, M)
            .mapToObj(i -> IntStream.range(0, N)
                    .mapToDouble(j -> (i + j) % 5 == 0 ? i + 1 : 0)
                    .toArray())
            .toArray(double[][]::new);

    private final Backend backend = new SparkProvider().open(0);
    private final DeviceVector image = backend.allocate(M);

    @AfterEach
    void closeBackend() {
        backend.close();
    }

    @Test
    void fetchedColumnsServeLaterBlocksUntilTheyMustMakeRoom() {
        try (SparkMatrix a = SparkMatrix.of(Sessions.dense(A, 2), "features", "label", 3 * M * Double.BYTES)) {
            DeviceMatrix matrix = backend.load(a);

            assertThat(passesOfTwoProducts(a, matrix, 4, 1, 2)).isOne();
            assertThat(a.traffic())
                    .usingRecursiveComparison()
                    .isEqualTo(new Traffic(1, 8 * M * N, 4 * 3, 0, 8 * M * 3));
            assertThat(passesOfTwoProducts(a, matrix, 2, 4)).isZero();
            assertThat(passesOfTwoProducts(a, matrix, 7, 4)).isOne();
            assertThat(passesOfTwoProducts(a, matrix, 2, 7, 4)).isZero();
            assertThat(passesOfTwoProducts(a, matrix, 0, 2, 7, 4))
                    .as("too many to fetch")
                    .isEqualTo(2);
            assertThat(passesOfTwoProducts(a, matrix, 1))
                    .as("dropped for column 7")
                    .isOne();

            long before = a.traffic().passes();
            double[] x = {0, 3, 0, 0, -2, 0, 0, 0, 0, 0};
            matrix.apply(vector(x), image);
            assertThat(image.read()).containsExactly(Reference.apply(A, x));
            assertThat(a.traffic().passes()).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1000})
    void sparseColumnsAndOnesGiveTheSameGramMatrixFetchedOrNot(long driverBytes) {
        try (SparkMatrix a = SparkMatrix.of(Sessions.sparse(A, 2), "features", "label", driverBytes)) {
            DeviceMatrix matrix = backend.load(a.withOnes());
            ColumnBlock block = matrix.newBlock(3);
            HostMatrix gram = backend.algebra().allocate(3, 3).matrix();

            block.gather(new int[] {N, 5, 1});
            block.gram(null, gram);

            assertThat(matrix.entriesPerColumn()).hasValue(4);
            assertThat(new double[] {gram.get(0, 0), gram.get(1, 0), gram.get(2, 0), gram.get(1, 1), gram.get(2, 1)})
                    .containsExactly(M, 1 + 6 + 11 + 16, 5 + 10 + 15 + 20, 1 + 36 + 121 + 256, 0);
            passesOfTwoProducts(a, matrix, 9, 0, 5);
        }
    }

    @Test
    void resultsTooLargeForOneJobAreAddedOnTheExecutorsOrFetchedInTurns() {
        Blocks blocks = new Blocks(BlockBuilder.blocks(Sessions.dense(A, 10), "features", "label", null), 8 * N);
        try (SparkMatrix a = new SparkMatrix(blocks, N, 1 << 20)) {
            DeviceMatrix matrix = backend.load(a);

            matrix.applyTransposed(vector(a.targets()), image);

            assertThat(image.read()).containsExactly(Reference.applyTransposed(A, a.targets()));
            assertThat(a.traffic())
                    .usingRecursiveComparison()
                    .isEqualTo(new Traffic(1, 8 * M * N, 8 * M, (10 + 2) * 8 * N, 8 * N));
            assertThat(passesOfTwoProducts(a, matrix, 3, 6, 9)).isEqualTo(3);
        }
    }

    /** Opens a block, checks both its products, and returns the passes that all this took. */
    private long passesOfTwoProducts(SparkMatrix a, DeviceMatrix matrix, int... columns) {
        long before = a.traffic().passes();
        double[][] chosen = Reference.columns(A, columns);
        double[] x = Arrays.stream(columns).mapToDouble(j -> j + 1).toArray();
        try (ColumnBlock block = matrix.newBlock(columns.length)) {
            block.gather(columns);
            block.apply(vector(x), image);
            assertThat(image.read()).containsExactly(Reference.apply(chosen, x));
            block.applyTransposed(vector(a.targets()), image);
            assertThat(image.read()).containsExactly(Reference.applyTransposed(chosen, a.targets()));
        }
        return a.traffic().passes() - before;
    }

    private DeviceVector vector(double[] values) {
        DeviceVector vector = backend.allocate(values.length);
        vector.write(values);
        return vector;
    }
}
