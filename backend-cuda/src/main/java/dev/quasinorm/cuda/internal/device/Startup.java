package dev.quasinorm.cuda.internal.device;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.driver.NativeLibraries;
import dev.quasinorm.spi.BackendUnavailableException;
import java.nio.charset.StandardCharsets;
import jcuda.driver.CUcomputemode;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.JCudaDriver;

/** Starts a GPU, or finds the first reason why it cannot start and says what to do about it. */
public final class Startup {
    /** CUDA 12.0, as the driver encodes it. */
    private static final int OLDEST_DRIVER = 12_000;

    /** The major compute capability that the PTX targets. */
    private static final int OLDEST_CAPABILITY = 6;

    private Startup() {}

    /**
     * Opens the GPU with the given number.
     *
     * @throws BackendUnavailableException if it cannot be used, in which case nothing stays allocated
     */
    public static Device open(int ordinal, Limits limits) {
        NativeLibraries.requireDriver();
        try {
            String driver = checkDriver();
            CUdevice gpu = find(ordinal);
            String name = name(gpu);
            String capability = checkCapability(gpu, name);
            checkComputeMode(gpu, name);
            String description = name + " (compute capability " + capability + "), driver for CUDA " + driver;
            return Device.open(ordinal, gpu, description, limits);
        } catch (Call.CallFailure failure) {
            throw explain(failure);
        }
    }

    /** Returns the driver's version of CUDA. This comes first: an older driver may lack the functions used later. */
    private static String checkDriver() {
        int[] encoded = {0};
        Call.driver("cuDriverGetVersion", () -> JCudaDriver.cuDriverGetVersion(encoded))
                .make();
        String version = encoded[0] / 1000 + "." + encoded[0] % 1000 / 10;
        if (encoded[0] < OLDEST_DRIVER) {
            throw new BackendUnavailableException(
                    "the NVIDIA driver is too old: it supports CUDA " + version + ", and 12.0 is needed",
                    "update the driver to release 525 or later",
                    null);
        }
        return version;
    }

    private static CUdevice find(int ordinal) {
        int[] count = {0};
        Call.driver("cuInit", () -> JCudaDriver.cuInit(0)).make();
        Call.driver("cuDeviceGetCount", () -> JCudaDriver.cuDeviceGetCount(count))
                .make();
        if (ordinal < 0 || ordinal >= count[0]) {
            throw new BackendUnavailableException(
                    "there is no GPU " + ordinal + ": the driver sees " + count[0] + ", counted from 0",
                    "choose a GPU that nvidia-smi lists and CUDA_VISIBLE_DEVICES does not hide",
                    null);
        }
        CUdevice gpu = new CUdevice();
        Call.driver("cuDeviceGet", () -> JCudaDriver.cuDeviceGet(gpu, ordinal)).make();
        return gpu;
    }

    private static String name(CUdevice gpu) {
        byte[] text = new byte[256];
        Call.driver("cuDeviceGetName", () -> JCudaDriver.cuDeviceGetName(text, text.length - 1, gpu))
                .make();
        String padded = new String(text, StandardCharsets.UTF_8);
        return padded.substring(0, padded.indexOf('\0'));
    }

    private static String checkCapability(CUdevice gpu, String name) {
        int major = attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR);
        int minor = attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        if (major < OLDEST_CAPABILITY) {
            throw new BackendUnavailableException(
                    name + " is too old: it has compute capability " + major + "." + minor + ", and 6.0 is needed",
                    "use a GPU of the Pascal generation or later",
                    null);
        }
        return major + "." + minor;
    }

    /** In prohibited mode, retaining the context fails with no more than {@code CUDA_ERROR_UNKNOWN}. */
    private static void checkComputeMode(CUdevice gpu, String name) {
        int mode = attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_MODE);
        if (mode == CUcomputemode.CU_COMPUTEMODE_PROHIBITED) {
            throw new BackendUnavailableException(
                    name + " is in prohibited compute mode",
                    "have an administrator run nvidia-smi -c DEFAULT, or choose another GPU",
                    null);
        }
    }

    private static int attribute(CUdevice gpu, int attribute) {
        int[] value = {0};
        Call.driver("cuDeviceGetAttribute", () -> JCudaDriver.cuDeviceGetAttribute(value, attribute, gpu))
                .make();
        return value[0];
    }

    private static BackendUnavailableException explain(Call.CallFailure failure) {
        if (failure.isOutOfMemory()) {
            return new BackendUnavailableException(
                    "the GPU has too little free memory to start", "stop other programs that use it", failure);
        }
        return switch (failure.status()) {
            case "CUDA_ERROR_NO_DEVICE" ->
                BackendUnavailableException.absent(
                        "the NVIDIA driver finds no GPU",
                        "check that nvidia-smi lists one and that CUDA_VISIBLE_DEVICES does not hide it",
                        failure);
            case "CUDA_ERROR_STUB_LIBRARY" ->
                new BackendUnavailableException(
                        "the CUDA toolkit's stub was loaded in place of the NVIDIA driver",
                        "remove the toolkit's stubs folder from the library path",
                        failure);
            case "CUDA_ERROR_SYSTEM_DRIVER_MISMATCH", "CUDA_ERROR_COMPAT_NOT_SUPPORTED_ON_DEVICE" ->
                new BackendUnavailableException(
                        "the NVIDIA driver's library does not match its kernel module",
                        "restart the machine after a driver update, or take the compat folder off the library path",
                        failure);
            case "CUDA_ERROR_DEVICE_UNAVAILABLE" ->
                new BackendUnavailableException(
                        "the GPU is reserved by its compute mode",
                        "wait for the program that holds it, or choose another GPU",
                        failure);
            case "CUDA_ERROR_JIT_COMPILER_NOT_FOUND", "CUDA_ERROR_JIT_COMPILATION_DISABLED" ->
                new BackendUnavailableException(
                        "the NVIDIA driver's PTX compiler is missing or switched off",
                        "install the whole driver, and unset CUDA_DISABLE_PTX_JIT and CUDA_DISABLE_JIT",
                        failure);
            default ->
                new BackendUnavailableException(
                        "the GPU did not start: " + failure.getMessage(),
                        "check it with nvidia-smi, and restart this program if it had a GPU fault earlier",
                        failure);
        };
    }
}
