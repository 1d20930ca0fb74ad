package dev.quasinorm.cuda.internal.product;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.driver.NativeLibraries;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.spi.BackendUnavailableException;

/**
 * What multiplies by dense matrices of doubles: cuBLAS where it works, or else our own kernels.
 *
 * @param products the one that was chosen
 * @param description its name, and the reason if it is not cuBLAS
 */
public record ProductChoice(DenseProducts products, String description) {
    /** The system property that keeps cuBLAS from being loaded, when it is {@code false}. */
    public static final String PROPERTY = "quasinorm.cublas";

    /** Tries cuBLAS. A lack of memory is thrown, and so is a failure that has broken the context. */
    public static ProductChoice make(Stream stream, Limits limits, DenseKernels kernels) {
        if ("false".equalsIgnoreCase(System.getProperty(PROPERTY))) {
            return withoutCublas(kernels, PROPERTY + " is false");
        }
        try {
            NativeLibraries.requireCublas();
        } catch (BackendUnavailableException e) {
            return withoutCublas(kernels, String.valueOf(e.getMessage()));
        }
        String name = "cuBLAS 12";
        try {
            Blas blas = new Blas(stream, limits.panelEntries());
            name = "cuBLAS " + blas.version();
            blas.tryProduct();
            return new ProductChoice(blas, name);
        } catch (Call.CallFailure failure) {
            if (failure.isOutOfMemory() || !stream.recover()) {
                throw failure;
            }
            return withoutCublas(
                    kernels,
                    name + " cannot run on this GPU (" + failure.getMessage()
                            + "); to use cuBLAS, install a version 12 that supports it: 12.8 or later for Blackwell");
        }
    }

    private static ProductChoice withoutCublas(DenseKernels kernels, String reason) {
        return new ProductChoice(kernels, "built-in kernels, since " + reason);
    }
}
