package dev.quasinorm.cpu;

import dev.quasinorm.cpu.internal.blas.OpenBlas;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendProvider;
import dev.quasinorm.spi.BackendUnavailableException;

/** Provides the backend named {@code cpu}. */
public final class CpuProvider implements BackendProvider {
    /** Creates the provider without loading native code. */
    public CpuProvider() {}

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public int priority() {
        return 0;
    }

    @Override
    public Backend open(int device) {
        if (device != 0) {
            throw new BackendUnavailableException("there is no CPU device " + device, "ask for cpu alone", null);
        }
        try {
            OpenBlas.load();
            return new CpuBackend();
        } catch (LinkageError e) {
            throw new BackendUnavailableException(
                    "ND4J's native libraries did not load on " + System.getProperty("os.name") + " "
                            + System.getProperty("os.arch") + " (" + e + ")",
                    "they need this platform's nd4j-native, openblas and javacpp jars on the class path and, on Linux,"
                            + " glibc 2.35 or later",
                    e);
        }
    }
}
