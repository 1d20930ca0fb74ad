package dev.quasinorm.cuda.internal.kernel;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Context;
import dev.quasinorm.cuda.internal.driver.Stream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** The shipped PTX, compiled by the driver for the GPU at hand, as one stream launches it. */
public final class KernelModule {
    private final Stream stream;
    private final Map<Kernel, CUfunction> functions;

    public KernelModule(Stream stream, Map<Kernel, CUfunction> functions) {
        this.stream = stream;
        this.functions = functions;
    }

    /** Compiles the PTX, and returns its kernels. Any stream of the GPU may launch them until the context closes. */
    static Map<Kernel, CUfunction> load(Context context) {
        Map<Kernel, CUfunction> functions = new EnumMap<>(Kernel.class);
        CUmodule module = new CUmodule();
        context.acquire(
                Call.driver("cuModuleLoadData", () -> JCudaDriver.cuModuleLoadData(module, ptx())),
                Call.driver("cuModuleUnload", () -> JCudaDriver.cuModuleUnload(module)));
        for (Kernel kernel : Kernel.values()) {
            CUfunction function = new CUfunction();
            context.make(Call.driver(
                    "cuModuleGetFunction", () -> JCudaDriver.cuModuleGetFunction(function, module, kernel.entry())));
            functions.put(kernel, function);
        }
        return functions;
    }

    /** Returns the text of the PTX in the jar. */
    public static String ptx() {
        try (InputStream in = KernelModule.class.getResourceAsStream("/dev/quasinorm/cuda/quasinorm.ptx")) {
            byte[] text =
                    Objects.requireNonNull(in, "the jar lacks quasinorm.ptx").readAllBytes();
            return new String(text, StandardCharsets.US_ASCII);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Queues a kernel. */
    public void launch(Kernel kernel, Grid grid, Arguments arguments) {
        stream.enqueue(Call.driver(
                "cuLaunchKernel of " + kernel.entry(),
                () -> JCudaDriver.cuLaunchKernel(
                        functions.get(kernel),
                        grid.blocks(),
                        grid.layers(),
                        1,
                        grid.threads(),
                        1,
                        1,
                        0,
                        stream.handle(),
                        arguments.table(),
                        null)));
    }
}
