package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.BackendException;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import jcuda.CudaException;
import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import org.jspecify.annotations.Nullable;

/**
 * A call of the driver or of cuBLAS that is yet to be made. Every such call goes through here, so none goes unchecked.
 *
 * @param name the function, for messages
 * @param function makes the call and returns its status, which is zero for success
 * @param statusNames gives the name of a status
 */
public record Call(String name, IntSupplier function, IntFunction<String> statusNames) {
    public static Call driver(String name, IntSupplier function) {
        return new Call(name, function, CUresult::stringFor);
    }

    public static Call cublas(String name, IntSupplier function) {
        return new Call(name, function, cublasStatus::stringFor);
    }

    /** Makes the call in whatever context is current, and throws a {@link CallFailure} unless it succeeds. */
    public void make() {
        int status;
        try {
            status = function.getAsInt();
        } catch (CudaException e) {
            // The application has switched on JCuda's exceptions, which is global. The message is the status.
            throw new CallFailure(name, String.valueOf(e.getMessage()), e);
        }
        if (status != 0) {
            throw new CallFailure(name, statusNames.apply(status), null);
        }
    }

    /** A call did not succeed. The cause may be earlier work, whose faults surface at whichever call comes next. */
    public static final class CallFailure extends BackendException {
        private static final long serialVersionUID = 1L;

        private final String status;

        private CallFailure(String function, String status, @Nullable Throwable cause) {
            super(function + " failed with " + status, cause);
            this.status = status;
        }

        /** Returns NVIDIA's name for the status, such as {@code CUDA_ERROR_NO_DEVICE}. */
        public String status() {
            return status;
        }

        public boolean isOutOfMemory() {
            return status.equals("CUDA_ERROR_OUT_OF_MEMORY") || status.equals("CUBLAS_STATUS_ALLOC_FAILED");
        }
    }
}
