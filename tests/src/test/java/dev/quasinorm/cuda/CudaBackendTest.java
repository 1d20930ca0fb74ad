package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Step;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Surrogate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the CUDA backend promises beyond the contract, and the sizes at which its launches change shape. */
@OnDevice
class CudaBackendTest {
    private static final Surrogate L1 = Surrogate.convex(1, 1);

    private Backend backend;

    @BeforeEach
    void open() {
        backend = new CudaProvider().open(0);
    }

    @AfterEach
    void close() {
        backend.close();
    }

    static Stream<Surrogate> weightRules() {
        return Stream.of(
                Surrogate.shifted(0.3, 0.7, 1, 0, 0),
                Surrogate.shifted(0.3, 0.5, 1.5, 0.1, 0.1),
                Surrogate.shifted(0.3, 0.5, 2, 0.1, 0.1),
                Surrogate.capped(0.3, 0.5, 2));
    }

    @ParameterizedTest
    @MethodSource("weightRules")
    void aStepOfZeroGivesTheSamePointBack(Surrogate surrogate) {
        double[] x = {0.1, 0, -3e-200, 7e100};
        DeviceVector next = backend.allocate(4);

        Pending<Step> step = backend.shrink(
                surrogate,
                Reference.UNIFORM,
                vector(backend, x),
                vector(backend, 1, 2, 3, 4),
                Double.POSITIVE_INFINITY,
                next);

        assertThat(next.read()).containsExactly(x);
        assertThat(step.get().squaredLength()).isZero();
    }

    /** The edges of a warp and of a block, and a vector on which every thread of the largest grid strides. */
    static IntStream lengths() {
        return IntStream.of(31, 32, 33, 255, 256, 257, Grid.MAX_BLOCKS * 256 + 37);
    }

    /** The entries are small integers, so every sum is exact in any order. */
    @ParameterizedTest
    @MethodSource("lengths")
    void everyEntryCountsExactlyOnce(int n) {
        DeviceVector x = vector(
                backend, IntStream.range(0, n).mapToDouble(i -> 3 - i % 3).toArray());
        DeviceVector next = backend.allocate(n);

        Step step = backend.shrink(L1, Reference.UNIFORM, x, backend.allocate(n), 1, next)
                .get();

        int[] support = IntStream.range(0, n).filter(i -> i % 3 != 2).toArray();
        assertThat(step)
                .isEqualTo(new Step(n, IntStream.range(0, n).map(i -> 2 - i % 3).sum(), support.length));
        assertThat(backend.support(next)).isEqualTo(support);
    }

    @Test
    void takesMoreColumnsThanAGridIsAllowedLayers() {
        int n = 66_000;
        double[] row = IntStream.range(0, n).asDoubleStream().toArray();
        DeviceMatrix matrix = backend.load(Matrix.of(new double[][] {row}));
        ColumnBlock reversed = matrix.newBlock(n);
        DeviceVector image = backend.allocate(n);

        reversed.gather(IntStream.range(0, n).map(j -> n - 1 - j).toArray());
        reversed.applyTransposed(vector(backend, 1), image);
        assertThat(image.read())
                .isEqualTo(IntStream.range(0, n).mapToDouble(j -> n - 1 - j).toArray());
        matrix.squaredColumnNorms(null, image);
        assertThat(image.read())
                .isEqualTo(
                        IntStream.range(0, n).mapToDouble(j -> (double) j * j).toArray());
    }

    @Test
    void scalarsOutliveTheirRoomOnTheDeviceAndTheBackendItself() {
        DeviceVector x = vector(backend, 1000);
        DeviceVector next = backend.allocate(1);
        List<Pending<Step>> steps = IntStream.range(0, 700)
                .mapToObj(k -> backend.shrink(Surrogate.convex(k, 1), Reference.UNIFORM, x, x, 4, next))
                .toList();

        backend.close();

        for (int k = 0; k < steps.size(); k++) {
            assertThat(steps.get(k).get().squaredLength()).isEqualTo(Math.pow(250 + k / 4.0, 2));
        }
    }

    @Test
    void leavesAnOperatorToTheCpu() {
        Matrix operator = Layout.OPERATOR.of(new double[][] {{1}});

        assertThatThrownBy(() -> backend.load(operator)).isInstanceOf(BackendUnavailableException.class);
    }

    @Test
    void leavesOneEasySolveOfASparseMatrixToTheCpu() {
        Matrix tall = SparseMatrix.ofColumns(1 << 26, 1, new int[] {0, 1}, new int[] {0}, new double[] {1});

        assertThat(new CudaProvider().suits(tall)).isFalse();
    }

    @Test
    void anyThreadMayContinueAnothersWork() {
        DeviceMatrix matrix = onNewThread(() -> backend.load(Matrix.of(new double[][] {{1, 2}, {3, 4}})));
        DeviceVector x = onNewThread(() -> vector(backend, 1, 1));
        DeviceVector image = backend.allocate(2);
        matrix.apply(x, image);

        assertThat(onNewThread(image::read)).containsExactly(3, 7);
    }

    @Test
    void refusesArgumentsThatWouldFaultOnTheDevice() {
        DeviceMatrix matrix = backend.load(Matrix.of(new double[][] {{1, 2}, {3, 4}}));
        DeviceVector one = backend.allocate(1);
        DeviceVector two = backend.allocate(2);

        assertThatIllegalArgumentException().isThrownBy(() -> matrix.apply(one, two));
        assertThatIllegalArgumentException().isThrownBy(() -> backend.stationarity(L1, Reference.UNIFORM, two, one));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> matrix.apply(two, one));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> backend.gather(two, new int[] {2}, one));
        assertThatIndexOutOfBoundsException()
                .isThrownBy(() -> matrix.newBlock(1).gather(new int[] {-1}));
        try (Backend other = new CudaProvider().open(0)) {
            assertThatIllegalArgumentException().isThrownBy(() -> backend.copy(other.allocate(1), one));
        }
        matrix.close();
        assertThatIllegalStateException().isThrownBy(() -> matrix.apply(two, backend.allocate(2)));
    }

    private static <T> T onNewThread(Supplier<T> action) {
        return CompletableFuture.supplyAsync(action, task -> new Thread(task).start())
                .join();
    }
}
