package dev.quasinorm.cuda;

import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendProvider;
import dev.quasinorm.spi.Workload;

/** The entry point of the backend {@code cuda}. It loads no native code until it is opened. */
public final class CudaProvider implements BackendProvider {
    /** Creates the provider, as {@link java.util.ServiceLoader} does. */
    public CudaProvider() {}

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public int priority() {
        return 10;
    }

    /** Asks about one easy solve. */
    @Override
    public boolean suits(Matrix matrix) {
        return suits(matrix, new Workload(9, 0));
    }

    @Override
    public boolean suits(Matrix matrix, Workload work) {
        return CostModel.favoursGpu(matrix, work, Runtime.getRuntime().availableProcessors());
    }

    @Override
    public Backend open(int device) {
        return new CudaBackend(Startup.open(device, Limits.STANDARD));
    }
}
