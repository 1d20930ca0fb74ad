package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.BackendChoice;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Workspace;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.DeviceMemoryBudget;
import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.matrix.DenseDeviceMatrix;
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
import dev.quasinorm.spi.HostMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.driver.CUresult;
import org.junit.jupiter.api.Test;

/** Matrices that do not fit, that only just fit, and that are too large for 32-bit indices. */
@OnDevice(softwareOnly = true)
class MemoryTest {
    @Test
    void autoGoesToTheCpuAndSaysWhyWithoutUploadingAMatrixThatDoesNotFit() {
        SoftwareDevice.set("memory", 600 << 20);

        List<BackendChoice> choices = new ArrayList<>();
        String log = Fixtures.logOf(() -> choices.add(choiceOfAuto(halfAGibibyte())));
        BackendChoice choice = choices.get(0);

        assertThat(log).contains("Running on the CPU, not on cuda", "needs 864 MiB");
        assertThat(choice.used()).isEqualTo("cpu");
        assertThat(choice.reason().orElseThrow()).contains("needs 864 MiB of GPU memory, but only 584 MiB is free; ");
        assertThat(SoftwareDevice.count("bytes_to_device")).isZero();
    }

    /** Failing the upload shows that it began, and spares the software device half a gibibyte. */
    @Test
    void autoTakesTheGpuForALargeMatrixThatFits() {
        SoftwareDevice.set("memory", 900 << 20);
        SoftwareDevice.inject("cuMemcpyHtoDAsync", 0, CUresult.CUDA_ERROR_UNKNOWN, false);

        assertThatThrownBy(() -> choiceOfAuto(halfAGibibyte()))
                .hasMessage("cuMemcpyHtoDAsync failed with CUDA_ERROR_UNKNOWN");
    }

    @Test
    void autoDoesNotTouchTheDriverForASmallMatrix() {
        assertThat(choiceOfAuto(Matrix.of(Fixtures.gaussian(50, 80))).used()).isEqualTo("cpu");
        assertThat(SoftwareDevice.count("calls")).isZero();
    }

    @Test
    void autoPassesOverAMachineWithoutAGpuInSilence() {
        SoftwareDevice.inject("cuInit", 0, CUresult.CUDA_ERROR_NO_DEVICE, false);

        assertThat(Fixtures.logOf(
                        () -> assertThat(choiceOfAuto(halfAGibibyte()).reason()).isPresent()))
                .isEmpty();
    }

    @Test
    void floatsCrossTheBusAsFloats() {
        try (Backend backend = new CudaProvider().open(0)) {
            backend.load(Layout.SINGLE_HEAP_BY_ROWS.of(Fixtures.gaussian(50, 80)));

            assertThat(SoftwareDevice.count("bytes_to_device")).isEqualTo(50 * 80 * Float.BYTES);
        }
    }

    @Test
    void aSparseMatrixThatDoesNotFitIsRefusedBeforeAnyUpload() {
        SoftwareDevice.set("memory", 600 << 20);
        try (Backend backend = new CudaProvider().open(0)) {
            Matrix tall = SparseMatrix.ofColumns(1 << 22, 1, new int[2], new int[0], new double[0]);

            assertThatThrownBy(() -> backend.load(tall))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContaining("needs 1,056 MiB");
            assertThat(SoftwareDevice.count("bytes_to_device")).isZero();
        }
    }

    @Test
    void aSparseMatrixIsRefusedIfItsBlockWouldNotFit() {
        Matrix matrix = Layout.SPARSE.of(Fixtures.gaussian(100, 100));
        long bytes = 24L * 100 * 100;
        Device device = Startup.open(0, Limits.STANDARD);
        try (Backend backend = new CudaBackend(device)) {
            leaveFree(device, (256 << 20) + 32 * 192 * 200 + bytes * 3 / 2);

            assertThatThrownBy(() -> backend.load(matrix)).isInstanceOf(BackendUnavailableException.class);
        }
    }

    @Test
    void aSparseBlockTakesNoMoreThanItsMatrix() {
        Device device = Startup.open(0, Limits.STANDARD);
        try (Backend backend = new CudaBackend(device)) {
            long atFirst = device.freeBytes();
            DeviceMatrix matrix = backend.load(Layout.SPARSE.of(Fixtures.gaussian(100, 100)));
            long loaded = device.freeBytes();

            matrix.newBlock(90).gather(IntStream.range(0, 90).toArray());

            assertThat(loaded - device.freeBytes()).isPositive().isLessThanOrEqualTo(atFirst - loaded);
        }
    }

    @Test
    void memoryLostToAnotherProgramAfterTheCheckStillAllowsAFallback() {
        try (Backend backend = new CudaProvider().open(0)) {
            backend.allocate(3); // empties the pool, whose idle memory would earn a second attempt
            SoftwareDevice.inject("cuMemAlloc", 0, CUresult.CUDA_ERROR_OUT_OF_MEMORY, false);

            assertThatThrownBy(() -> backend.load(Matrix.of(new double[][] {{1}})))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContaining("the GPU ran out");
        }
    }

    @Test
    void aBlockWithNoRoomForItsColumnsStillMultiplies() {
        int m = 67;
        int n = 400;
        Device device = Startup.open(0, Fixtures.TINY);
        try (Backend backend = new CudaBackend(device)) {
            DeviceMatrix matrix = backend.load(Matrix.of(Fixtures.gaussian(m, n)));
            ColumnBlock copied = matrix.newBlock(n);
            leaveFree(device, (long) m * n * Double.BYTES / 2);
            ColumnBlock windowed = matrix.newBlock(n);
            DeviceVector x = vector(backend, Fixtures.gaussian(1, 301)[0]);
            DeviceVector y = vector(backend, Fixtures.gaussian(1, m)[0]);
            DeviceVector expected = backend.allocate(n);
            DeviceVector actual = backend.allocate(n);
            int[] columns = IntStream.range(0, 301).map(k -> 7 * k % n).toArray();
            copied.gather(columns);
            windowed.gather(columns);

            copied.apply(x, expected);
            windowed.apply(x, actual);
            assertThat(actual.read()).containsExactly(expected.read(), within(1e-13));
            copied.applyTransposed(y, expected);
            windowed.applyTransposed(y, actual);
            assertThat(actual.read()).containsExactly(expected.read());
            assertThat(SoftwareDevice.count("gather_columns"))
                    .as("copies through the window")
                    .isGreaterThan(2);
        }
    }

    /** No slack is left here, so a batch that outgrew the room for its vectors would run out. */
    @Test
    void theRoomForVectorsHoldsAWholeBatchOfSolves() {
        int m = 30;
        int n = 500;
        double[][] a = Fixtures.gaussian(m, n);
        Problem problem = Problem.leastSquares(
                Matrix.of(a), Arrays.stream(a).mapToDouble(row -> row[0]).toArray());
        try (Workspace workspace = Quasinorm.open(problem, Fixtures.ON_CUDA);
                Device observer = Startup.open(0, Limits.STANDARD)) {
            leaveFree(observer, (long) DeviceMemoryBudget.vectorBytes(m, n, m * n));

            assertThat(workspace.solveAll(Collections.nCopies(33, problem), Penalty.lp(0.5, 0.05), Fixtures.ON_CUDA))
                    .hasSize(33)
                    .allMatch(Solution::converged);
        }
    }

    @Test
    void blocksShareTheirScratchMemory() {
        Device device = Startup.open(0, Limits.STANDARD);
        try (Backend backend = new CudaBackend(device)) {
            DeviceMatrix matrix = backend.load(Matrix.of(Fixtures.gaussian(20, 3)));
            List<ColumnBlock> blocks = List.of(matrix.newBlock(3), matrix.newBlock(3));
            HostMatrix gram = new HostMatrix(DoubleBuffer.allocate(9), 0, 3, 3, 3);
            blocks.forEach(block -> block.gather(new int[] {0, 1, 2}));
            blocks.get(0).gram(null, gram);
            long free = device.freeBytes();

            blocks.get(1).gram(null, gram);

            assertThat(device.freeBytes()).isEqualTo(free);
        }
    }

    /** Of these 17 GB, the software device backs only the column that is written. The rest reads as NaN. */
    @Test
    void reachesAColumnBeyondTwoToTheThirtyOneEntries() {
        int m = 1000;
        int n = 2_150_000;
        double[] column = IntStream.range(0, m).asDoubleStream().toArray();
        SoftwareDevice.set("memory", 32L << 30);
        Device device = Startup.open(0, Limits.STANDARD);
        try (Backend backend = new CudaBackend(device)) {
            DenseDeviceMatrix matrix = new DenseDeviceMatrix(device, m, n, false);
            device.transfers().upload(matrix.view().at(0, n - 1), DoubleBuffer.wrap(column), m);
            ColumnBlock block = matrix.newBlock(1);
            DeviceVector image = backend.allocate(m);

            block.gather(new int[] {n - 1});
            block.apply(vector(backend, 1), image);

            assertThat(image.read()).containsExactly(column);
        }
    }

    /** The stand-in for cuBLAS refuses an oversized operand at the call, so the products need not run. */
    @Test
    void multipliesBeyondTwoToTheThirtyOneEntriesInPanels() {
        SoftwareDevice.set("memory", 32L << 30);
        Device device = Startup.open(0, Limits.STANDARD);
        DeviceMatrix matrix = new DenseDeviceMatrix(device, 1000, 2_150_000, false);
        DeviceVector x = new CudaVector(device, matrix.columns());
        DeviceVector y = new CudaVector(device, matrix.rows());
        long atStart = SoftwareDevice.count("products");

        matrix.apply(x, y);
        matrix.applyTransposed(y, x);

        assertThat(SoftwareDevice.count("products") - atStart).isEqualTo(2 * 3);
        SoftwareDevice.reset(); // closing would wait for them
    }

    private static void leaveFree(Device device, long bytes) {
        long total = 1L << 30;
        SoftwareDevice.set("memory", total);
        SoftwareDevice.set("memory", total - device.freeBytes() + bytes);
    }

    private static BackendChoice choiceOfAuto(Matrix matrix) {
        try (Workspace workspace =
                Quasinorm.open(Problem.leastSquares(matrix, new double[matrix.rows()]), Options.defaults())) {
            return workspace.backend();
        }
    }

    /** Returns a matrix for which a workspace takes the GPU unasked. Its tiles share one buffer. */
    private static Matrix halfAGibibyte() {
        int side = 1 << 13;
        int width = 128;
        DoubleBuffer ones = ByteBuffer.allocateDirect(side * width * Double.BYTES)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        IntStream.range(0, ones.capacity()).forEach(k -> ones.put(k, 1));
        return new DenseMatrix(IntStream.range(0, side / width)
                .mapToObj(k -> new Tile(0, k * width, side, width, Order.COLUMN_MAJOR, ones))
                .toList());
    }
}
