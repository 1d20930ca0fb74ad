package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.Resource;
import java.util.ArrayDeque;
import java.util.Deque;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.JCudaDriver;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * A reference to a GPU's primary context, and the owner of everything created through it.
 *
 * <p>A context is current per thread. Each call here pushes it and pops it again, so any thread may make the call, and
 * other CUDA code on that thread finds its own context as it left it.
 */
public final class Context implements Resource {
    private static final Logger LOG = LoggerFactory.getLogger(Context.class);

    private final CUdevice gpu;
    private final CUcontext handle = new CUcontext();

    /** Newest first, which is the order of release. */
    private final Deque<Holding> holdings = new ArrayDeque<>();

    private boolean failed;
    private boolean closed;

    public Context(CUdevice gpu) {
        this.gpu = gpu;
        Call.driver("cuDevicePrimaryCtxRetain", () -> JCudaDriver.cuDevicePrimaryCtxRetain(handle, gpu))
                .make();
    }

    /** Makes a call in this context. */
    public void make(Call call) {
        whileCurrent(call::make);
    }

    /** Creates something by one call. The other destroys it when the result, or else this context, is closed. */
    public Holding acquire(Call create, Call destroy) {
        Holding holding = new Holding(destroy);
        whileCurrent(() -> {
            create.make();
            holdings.push(holding);
        });
        return holding;
    }

    /**
     * Runs a step of tidying up, unless all is closed. Its failure is logged and not thrown, since the remaining steps
     * must run too. After a fault every call fails, so only a first failure is worth a warning.
     */
    public void tidy(Runnable step) {
        if (closed) {
            return;
        }
        Level level = failed ? Level.DEBUG : Level.WARN;
        try {
            step.run();
        } catch (Call.CallFailure failure) {
            failed = true;
            LOG.atLevel(level).log("While releasing the GPU, {}", failure.getMessage());
        }
    }

    /** Returns the driver's number for the context, which unlike its handle is new after a reset. */
    public long id() {
        long[] id = {0};
        make(Call.driver("cuCtxGetId", () -> JCudaDriver.cuCtxGetId(handle, id)));
        return id[0];
    }

    /** Gives up the holdings without freeing them, for when a reset has already destroyed them. */
    public void forgetHoldings() {
        holdings.forEach(holding -> holding.released = true);
        holdings.clear();
    }

    /** Tells whether a call has failed, which may have broken the context for good. */
    public boolean hasFailed() {
        return failed;
    }

    /** Takes note of a failure through another reference to the same context, so that no warning repeats it. */
    public void noteFailure() {
        failed = true;
    }

    /** Forgets a failure that has been handled. */
    void clearFailure() {
        failed = false;
    }

    public void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the CUDA backend is closed");
        }
    }

    private void whileCurrent(Runnable action) {
        requireOpen();
        try {
            Call.driver("cuCtxPushCurrent", () -> JCudaDriver.cuCtxPushCurrent(handle))
                    .make();
            try {
                action.run();
            } catch (RuntimeException | Error e) {
                failed = true;
                tidy(Context::pop);
                throw e;
            }
            pop();
        } catch (Call.CallFailure failure) {
            failed = true;
            throw failure;
        }
    }

    private static void pop() {
        Call.driver("cuCtxPopCurrent", () -> JCudaDriver.cuCtxPopCurrent(new CUcontext()))
                .make();
    }

    /**
     * Frees the holdings and drops this reference. NVIDIA's cuBLAS uses the CUDA runtime, which keeps the primary
     * context active, so the context's own memory and whatever a fault left unfreed probably stay until the process
     * ends. A reset would reclaim them, but would also destroy what other CUDA code in the process holds.
     */
    @Override
    public void close() {
        while (!holdings.isEmpty()) {
            holdings.element().close();
        }
        tidy(Call.driver("cuDevicePrimaryCtxRelease", () -> JCudaDriver.cuDevicePrimaryCtxRelease(gpu))::make);
        closed = true;
    }

    /** Something that lives in the context. */
    public final class Holding implements Resource {
        private final Call destroy;
        private boolean released;

        private Holding(Call destroy) {
            this.destroy = destroy;
        }

        boolean isReleased() {
            return released;
        }

        @Override
        public void close() {
            if (!released) {
                released = true;
                holdings.remove(this);
                tidy(() -> make(destroy));
            }
        }
    }
}
