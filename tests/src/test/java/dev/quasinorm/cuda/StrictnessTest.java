package dev.quasinorm.cuda;

import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuMemFreeHost;
import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.GpuCache;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasPointerMode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The software device refuses what a GPU refuses. Without that, passing on it would mean little. */
@OnDevice(softwareOnly = true)
class StrictnessTest {
    private Device device;
    private Stream stream;
    private CUdeviceptr four;

    @BeforeEach
    void open() {
        device = Startup.open(0, Limits.STANDARD);
        stream = device.stream();
        four = DeviceMemory.ofDoubles(stream, 4).start();
    }

    @AfterEach
    void close() {
        device.close();
        SoftwareDevice.reset(); // these tests break rules and contexts on purpose
    }

    @Test
    void freshMemoryIsPoisoned() {
        assertThat(device.transfers().download(four, 1)[0]).isNaN();
    }

    /** An x86-64 processor faults on any address whose bits 57 to 63 differ from its bit 56. */
    @Test
    void deviceAddressesLieOutsideTheHostsAddressSpace() {
        long address = Long.decode(four.toString().replaceAll(".*nativePointer=(\\w+).*", "$1"));

        assertThat(address >> 56).isNotIn(0L, -1L);
        assertRefused(() -> cuMemcpyHtoDAsync(four, four, 8, stream.handle()), "not a host address");
    }

    @Test
    void copiesReadAndWritePinnedMemoryOnlyAtTheWait() {
        Pointer pinned = new Pointer();
        make(() -> JCudaDriver.cuMemAllocHost(pinned, 16));
        pinned.getByteBuffer().putDouble(0, 1).putDouble(8, 0);

        make(() -> cuMemcpyHtoDAsync(four, pinned, 8, stream.handle()));
        make(() -> cuMemcpyDtoHAsync(pinned.withByteOffset(8), four, 8, stream.handle()));
        pinned.getByteBuffer().putDouble(0, 2);

        assertThat(pinned.getByteBuffer().getDouble(8)).isZero();
        stream.await();
        assertThat(pinned.getByteBuffer().getDouble(8)).isEqualTo(2);
        make(() -> cuMemFreeHost(pinned));
    }

    @Test
    void aCallNeedsACurrentContext() {
        assertThat(cuMemAlloc(new CUdeviceptr(), 8)).isEqualTo(CUresult.CUDA_ERROR_INVALID_CONTEXT);
    }

    @Test
    void memoryAndStreamsBelongToOneContext() {
        try (Device other = Startup.open(1, Limits.STANDARD)) {
            CUdeviceptr foreign = new DeviceMemory(other.stream(), 8).start();

            assertRefused(() -> cuMemFree(foreign), "not an allocation of the current context");
            assertRefused(() -> JCudaDriver.cuStreamSynchronize(other.stream().handle()), "not a stream");
        }
    }

    @Test
    void aCopyMayNotOverrunItsAllocation() {
        assertRefused(() -> device.transfers().download(four, 5).length, "outside every live allocation");
    }

    @Test
    void aKernelsOverrunSurfacesAtTheWaitAndBreaksTheContext() {
        markNonzeros(new Grid(1, 1, 32), 5);

        assertThatThrownBy(stream::await).hasMessageEndingWith("CUDA_ERROR_ILLEGAL_ADDRESS");
        assertThat(SoftwareDevice.takeViolations()).contains("a load out of bounds in mark_nonzeros");
        assertThatThrownBy(device::freeBytes).hasMessageEndingWith("CUDA_ERROR_ILLEGAL_ADDRESS");
    }

    @Test
    void queuedWorkFaultsOnMemoryFreedBeforeIt() {
        markNonzeros(new Grid(1, 1, 32), 4);
        make(() -> cuMemFree(four));

        assertThatThrownBy(stream::await).hasMessageEndingWith("CUDA_ERROR_ILLEGAL_ADDRESS");
    }

    @Test
    void aWarpExchangeNeedsEveryLaneOfItsMask() {
        markNonzeros(new Grid(1, 1, 31), 4);

        assertThatThrownBy(stream::await).hasMessageEndingWith("CUDA_ERROR_LAUNCH_FAILED");
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 32", "1, 65536, 32", "1, 1, 0", "1, 1, 288", "1, 1, 1056"})
    void aLaunchKeepsToTheDevicesLimitsAndTheKernelsBounds(int blocks, int layers, int threads) {
        assertThatThrownBy(() -> markNonzeros(new Grid(blocks, layers, threads), 4))
                .hasMessageEndingWith("CUDA_ERROR_INVALID_VALUE");
    }

    @ParameterizedTest
    @CsvSource({
        ".version 7.0, .version 9.0, newer than the driver",
        "sm_60, sm_70, newer than the device",
        "entry loss(, entry gain(, not listed",
        ".param .u64 loss_param_0, .param .u32 loss_param_0, differ in parameters"
    })
    void thePtxMustSuitTheDriverTheDeviceAndTheSource(String text, String replacement, String rule) {
        String ptx = KernelModule.ptx().replace(text, replacement);

        assertRefused(() -> JCudaDriver.cuModuleLoadData(new CUmodule(), ptx), rule);
    }

    @Test
    void cublasChecksDimensionsAndThePointerMode() {
        cublasHandle handle = new cublasHandle();
        Pointer one = Pointer.to(new double[] {1});
        make(() -> JCublas2.cublasCreate(handle));

        assertRefused(() -> JCublas2.cublasDgemv(handle, 0, 2, 2, one, four, 1, four, 1, one, four, 1), "dimension");
        assertRefused(() -> JCublas2.cublasDgemv(handle, 0, 2, 2, one, four, 2, four, 0, one, four, 1), "dimension");
        assertRefused(() -> JCublas2.cublasDsyrk(handle, 0, 1, 2, 2, one, four, 2, one, four, 1), "dimension");
        assertRefused(() -> JCublas2.cublasDgemv(handle, 0, 2, 2, four, four, 2, four, 1, one, four, 1), "mode");
        make(() -> JCublas2.cublasSetPointerMode(handle, cublasPointerMode.CUBLAS_POINTER_MODE_DEVICE));
        assertRefused(() -> JCublas2.cublasDgemv(handle, 0, 2, 2, one, four, 2, four, 1, one, four, 1), "mode");
    }

    @Test
    void whatIsNeverFreedIsCounted() {
        make(() -> cuMemAlloc(new CUdeviceptr(), 8));

        device.close();
        GpuCache.clear();

        assertThat(SoftwareDevice.count("abandoned")).isOne();
    }

    private void markNonzeros(Grid grid, int length) {
        CUdeviceptr word = new DeviceMemory(stream, Integer.BYTES).start();
        device.module()
                .launch(
                        Kernel.MARK_NONZEROS,
                        grid,
                        new Arguments().index(length).pointer(four).pointer(word));
    }

    private void make(IntSupplier call) {
        stream.enqueue(Call.driver("the call", call));
    }

    private void assertRefused(IntSupplier call, String rule) {
        assertThatThrownBy(() -> make(call)).isInstanceOf(Call.CallFailure.class);
        assertThat(SoftwareDevice.takeViolations()).contains(rule);
    }
}
