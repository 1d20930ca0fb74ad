package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.driver.MemoryPool;
import dev.quasinorm.cuda.internal.kernel.GpuCache;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;

/** What is kept for later use, within a backend and between backends, and when it is let go. */
@OnDevice(softwareOnly = true)
class PoolsTest {
    /** The reference to the context, and the module. */
    private static final int CONTEXT_AND_MODULE = 2;

    @Test
    void aVectorReusesMemoryWithoutAWaitAndStillStartsAsZeros() {
        try (Backend backend = open()) {
            DeviceVector copy = backend.allocate(2);
            DeviceVector old = vector(backend, 1, 2);
            long allocations = SoftwareDevice.count("allocations");
            long waits = SoftwareDevice.count("waits");

            backend.copy(old, copy);
            old.close();
            DeviceVector fresh = backend.allocate(2);

            assertThat(SoftwareDevice.count("allocations")).isEqualTo(allocations);
            assertThat(SoftwareDevice.count("waits")).isEqualTo(waits);
            assertThat(copy.read()).containsExactly(1, 2);
            assertThat(fresh.read()).containsExactly(0, 0);
            assertThatIllegalStateException().isThrownBy(old::read);
        }
    }

    @Test
    void closingTwiceLendsNoMemoryTwice() {
        try (Backend backend = open()) {
            DeviceVector old = backend.allocate(1);
            old.close();
            old.close();

            DeviceVector first = vector(backend, 1);
            vector(backend, 2);

            assertThat(first.read()).containsExactly(1);
        }
    }

    @Test
    void idleMemoryIsBoundedInBytesAndInCount() {
        try (Device device = Startup.open(0, Limits.STANDARD)) {
            long held = SoftwareDevice.holdings(0);
            new DeviceMemory(device.stream(), MemoryPool.MAX_IDLE_BYTES + 1).close();
            assertThat(SoftwareDevice.holdings(0)).isEqualTo(held);

            for (int k = 0; k < 5; k++) {
                new DeviceMemory(device.stream(), MemoryPool.MAX_IDLE_BYTES / 2 - k).close();
            }
            assertThat(device.stream().pool().idleBytes()).isEqualTo(MemoryPool.MAX_IDLE_BYTES - 3 - 4);

            long freed = SoftwareDevice.count("cuMemFree");
            for (int k = 0; k < MemoryPool.MAX_IDLE_COUNT + 1; k++) {
                new DeviceMemory(device.stream(), 100 + k).close();
            }
            assertThat(SoftwareDevice.count("cuMemFree") - freed).isEqualTo(3);
        }
    }

    @Test
    void idleMemoryCountsAsFreeAndGivesWayWhenTheGpuIsFull() {
        SoftwareDevice.set("memory", 100 << 20);
        try (Device device = Startup.open(0, Limits.STANDARD)) {
            long free = device.freeBytes();
            new DeviceMemory(device.stream(), 50 << 20).close();
            assertThat(device.freeBytes()).isEqualTo(free);

            try (DeviceMemory all = new DeviceMemory(device.stream(), free)) {
                assertThat(all.bytes() + device.freeBytes()).isEqualTo(free);
            }
        }
    }

    @Test
    void eachGpuLoadsItsModuleOnceAndKeepsNoDeviceMemory() {
        for (String backend : List.of("cuda", "cuda:1", "cuda", "cuda:1")) {
            Quasinorm.solve(Fixtures.recovery(8, 12), Penalty.lp(0.5, 0.01), Fixtures.ON_CUDA.withBackend(backend));
        }

        assertThat(SoftwareDevice.count("cuModuleLoadData")).isEqualTo(2);
        assertThat(SoftwareDevice.count("cuMemAllocHost")).isEqualTo(2);
        assertThat(SoftwareDevice.count("cuMemFree")).isEqualTo(SoftwareDevice.count("cuMemAlloc"));
    }

    @Test
    void backendsThatAreOpenTogetherHaveTheirOwnPinnedBuffersAndLeaveAFew() {
        List<Backend> backends = IntStream.range(0, 6).mapToObj(k -> open()).toList();
        List<DeviceVector> vectors =
                IntStream.range(0, 6).mapToObj(k -> vector(backends.get(k), k)).toList();

        assertThat(vectors.stream().map(vector -> vector.read()[0])).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
        backends.forEach(Backend::close);
        backends.forEach(Backend::close);
        assertThat(SoftwareDevice.count("cuModuleLoadData")).isOne();
        assertThat(SoftwareDevice.holdings(0)).isEqualTo(CONTEXT_AND_MODULE + GpuCache.MAX_IDLE_BUFFERS);
    }

    @Test
    void aFailureRetiresTheCacheButOnlyItsLastBackendClosesIt() {
        try (Backend survivor = open()) {
            try (Backend failing = open()) {
                SoftwareDevice.inject("cuMemsetD8Async", 0, CUresult.CUDA_ERROR_UNKNOWN, false);
                assertThatThrownBy(() -> failing.allocate(1)).isInstanceOf(BackendException.class);
            }

            assertThat(survivor.support(vector(survivor, 0, 1))).containsExactly(1);
        }
        assertThat(SoftwareDevice.holdings(0)).isZero();
    }

    @Test
    void aCublasThatFailsItsTrialDoesNotCostTheCache() {
        SoftwareDevice.inject("cublasDgemv", 0, 1, false);

        open().close();

        assertThat(SoftwareDevice.holdings(0)).isEqualTo(CONTEXT_AND_MODULE + 1);
    }

    @Test
    void aResetByOtherCodeBetweenBackendsIsNoticed() {
        open().close();
        CUdevice gpu = new CUdevice();
        assertThat(JCudaDriver.cuDeviceGet(gpu, 0)).isZero();
        assertThat(JCudaDriver.cuDevicePrimaryCtxReset(gpu)).isZero();

        try (Backend backend = open()) {
            assertThat(backend.support(vector(backend, 0, 1))).containsExactly(1);
        }

        GpuCache.clear();
        assertThat(SoftwareDevice.takeViolations()).isEmpty();
        assertThat(SoftwareDevice.holdings(0)).isZero();
        SoftwareDevice.reset(); // what the reset destroyed counts as abandoned
    }

    private static Backend open() {
        return new CudaProvider().open(0);
    }
}
