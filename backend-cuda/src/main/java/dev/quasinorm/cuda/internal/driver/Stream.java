package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.Resource;
import jcuda.driver.CUdevice;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/** The one queue through which a backend's work reaches the GPU, in order, and apart from any other program's. */
public final class Stream implements Resource {
    private final Context context;
    private final CUstream handle = new CUstream();
    private final MemoryPool pool = new MemoryPool(this);
    private boolean busy;

    /** Creates a stream, and the reference to the GPU's context that closes with it. */
    public Stream(CUdevice gpu) {
        context = new Context(gpu);
        try {
            context.acquire(
                    Call.driver(
                            "cuStreamCreate",
                            () -> JCudaDriver.cuStreamCreate(handle, CUstream_flags.CU_STREAM_NON_BLOCKING)),
                    Call.driver("cuStreamDestroy", () -> JCudaDriver.cuStreamDestroy(handle)));
        } catch (RuntimeException | Error e) {
            context.close();
            throw e;
        }
    }

    public Context context() {
        return context;
    }

    public MemoryPool pool() {
        return pool;
    }

    public CUstream handle() {
        return handle;
    }

    /** Makes a call that puts work on this stream. */
    public void enqueue(Call call) {
        busy = true;
        context.make(call);
    }

    /** Tells whether all queued work is known to be done. */
    boolean isIdle() {
        return !busy;
    }

    /** Waits until all queued work is done. This is the only place where the backend waits for the GPU. */
    public void await() {
        if (busy) {
            context.make(Call.driver("cuStreamSynchronize", () -> JCudaDriver.cuStreamSynchronize(handle)));
            busy = false;
        }
    }

    /** Waits after a failure, and tells whether the context still works. If so, the failure counts as handled. */
    public boolean recover() {
        busy = true;
        try {
            await();
        } catch (Call.CallFailure broken) {
            return false;
        }
        context.clearFailure();
        return true;
    }

    /** Lets queued work finish, and then frees everything in the context. */
    @Override
    public void close() {
        context.tidy(this::await);
        context.close();
    }
}
