package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cuda.internal.kernel.GpuCache;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Groups;
import dev.quasinorm.spi.Backend.Prediction;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Surrogate;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures of the driver and of cuBLAS, at every point where one can happen. */
@OnDevice(softwareOnly = true)
class FailureTest {
    /** An invalid value to the driver, and a missing handle to cuBLAS. */
    private static final int STATUS = 1;

    @ParameterizedTest(name = "sticky: {0}")
    @ValueSource(booleans = {false, true})
    void eachCallFailingInTurnIsReportedAndLeaksNothing(boolean sticky) {
        useEveryOperation();
        long calls = SoftwareDevice.count("calls");
        Set<String> functions = new HashSet<>();

        for (long call = 0; call < calls; call++) {
            SoftwareDevice.reset();
            SoftwareDevice.inject("", call, STATUS, sticky);
            List<BackendException> thrown = new ArrayList<>();
            List<String> descriptions = new ArrayList<>();
            String log = Fixtures.logOf(() -> {
                try {
                    descriptions.add(useEveryOperation());
                } catch (BackendException e) {
                    thrown.add(e);
                }
            });

            String function = SoftwareDevice.injected();
            assertThat(function).as("call %d of %d", call, calls).isNotEmpty();
            functions.add(function);
            assertThat(thrown + log + descriptions)
                    .as("the report of call %d", call)
                    .contains(function);
            if (thrown.isEmpty()) {
                // It hit cuBLAS's trial, or else while freeing, so that the context's release has to reclaim the rest.
                assertThat(SoftwareDevice.holdings(0)).isEqualTo(function.equals("cuDevicePrimaryCtxRelease") ? 1 : 0);
            } else {
                assertThat(SoftwareDevice.holdings(0)).as("call %d", call).isZero();
                if (!sticky) {
                    assertThat(SoftwareDevice.takeViolations())
                            .as("call %d", call)
                            .isEmpty();
                    SoftwareDevice.assertNothingLeaked();
                }
            }
            assertThat(SoftwareDevice.contextDepth()).isEqualTo(function.equals("cuCtxPopCurrent") ? 1 : 0);
        }

        assertThat(functions).as("the functions that the backend calls").hasSize(34);
        SoftwareDevice.reset();
    }

    @Test
    void aFaultMidSolveIsATypedExceptionWithNoFallbackAndTheGpuIsReleased() {
        Problem problem = Fixtures.recovery(20, 30);
        Runnable solve = () -> Quasinorm.solve(problem, Penalty.lp(0.5, 0.01), Fixtures.ON_CUDA.withFallback(true));
        solve.run();
        long waits = SoftwareDevice.count("cuStreamSynchronize");

        for (long wait : new long[] {3, waits / 2, waits - 1}) {
            SoftwareDevice.inject("cuStreamSynchronize", wait, CUresult.CUDA_ERROR_ILLEGAL_ADDRESS, true);

            String log = Fixtures.logOf(() -> assertThatThrownBy(solve::run)
                    .isInstanceOf(BackendException.class)
                    .hasMessageEndingWith("failed with CUDA_ERROR_ILLEGAL_ADDRESS"));

            assertThat(log).as("warnings that repeat the exception").isEmpty();
            assertThat(SoftwareDevice.holdings(0)).isZero();
        }
        SoftwareDevice.reset(); // a broken context refuses to free, so its release did
    }

    @Test
    void aFailedAllocationLeavesTheBackendUsable() {
        try (Backend backend = new CudaProvider().open(0)) {
            assertThatThrownBy(() -> backend.allocate(Integer.MAX_VALUE))
                    .isInstanceOf(BackendException.class)
                    .hasMessage("cuMemAlloc failed with CUDA_ERROR_OUT_OF_MEMORY");

            assertThat(vector(backend, 1, 2).read()).containsExactly(1, 2);
        }
    }

    @Test
    void failuresStayTypedWhenTheApplicationSwitchesOnJcudasExceptions() {
        SoftwareDevice.set("devices", 0);
        JCudaDriver.setExceptionsEnabled(true);
        try {
            assertThatThrownBy(() -> new CudaProvider().open(0))
                    .isInstanceOf(BackendException.class)
                    .hasMessageStartingWith("the NVIDIA driver finds no GPU");
        } finally {
            JCudaDriver.setExceptionsEnabled(false);
        }
    }

    /** Returns the description, which tells of a cuBLAS that failed its trial. */
    private static String useEveryOperation() {
        try (Backend backend = new CudaProvider().open(0)) {
            DeviceMatrix matrix = backend.load(Matrix.of(new double[][] {{1, 2}, {3, 4}}));
            DeviceVector x = vector(backend, 1, 0);
            DeviceVector y = backend.allocate(2);
            DeviceVector z = backend.allocate(2);
            Surrogate surrogate = Surrogate.convex(1, 1);
            matrix.squaredColumnNorms(null, y);
            matrix.apply(x, y);
            backend.loss(new Samples(Reference.SQUARED, x, null), new Prediction(y, z), null);
            matrix.applyTransposed(z, y);
            backend.stationarity(surrogate, Reference.UNIFORM, x, y);
            backend.shrink(surrogate, Reference.UNIFORM, x, y, 1, z).get();
            Groups groups = new Groups(vector(backend, 0, 2), x, null);
            backend.groupStationarity(surrogate, groups, x, y);
            backend.shrinkGroups(surrogate, groups, x, y, 1, z).get();
            AcceleratedStep.Gradient at = new AcceleratedStep.Gradient(x, y);
            backend.accelerate(new AcceleratedStep(
                            Surrogate.convex(1, 1),
                            Reference.UNIFORM,
                            null,
                            at,
                            at,
                            0.5,
                            new AcceleratedStep.Metric(x, 1, 1),
                            z))
                    .get();
            backend.gather(x, backend.support(x), y);
            backend.copy(y, z);
            try (ColumnBlock block = matrix.newBlock(1)) {
                block.gather(new int[] {1});
                block.gram(x, new HostMatrix(DoubleBuffer.allocate(1), 0, 1, 1, 1));
                block.apply(z, y);
            }
            matrix.applyTransposed(List.of(x, x), List.of(y, z));
            backend.load(Layout.SINGLE_HEAP_BY_ROWS.of(new double[2][2])).apply(x, y);
            try (ColumnBlock block =
                    backend.load(Layout.SPARSE.of(new double[2][2])).newBlock(2)) {
                block.gather(new int[] {1, 0});
                block.apply(x, y);
            }
            y.read();
            backend.stationarity(surrogate, Reference.UNIFORM, x, y); // left unread
            return backend.description();
        } finally {
            GpuCache.clear();
        }
    }
}
