package dev.quasinorm.cuda.internal.kernel;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Context;
import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUdevice;
import jcuda.driver.CUfunction;
import jcuda.driver.JCudaDriver;

/**
 * What is slow to make and so outlives a GPU's backends: its context, the compiled kernels and pinned buffers.
 *
 * <p>After a failure or a reset, a GPU's cache is retired. It serves no new backend, and closes with its last one. The
 * lock of this class guards every cache.
 */
public final class GpuCache {
    /** Pinned memory cannot be paged out, so a burst of backends leaves no more buffers than this. */
    public static final int MAX_IDLE_BUFFERS = 4;

    /** The caches that are not retired, by the GPU's number. */
    private static final Map<Integer, GpuCache> CURRENT = new HashMap<>();

    private record Buffer(Pointer start, int bytes, Context.Holding holding) {}

    private final int ordinal;
    private final long contextId;
    private final Context context;
    private final Map<Kernel, CUfunction> functions;
    private final List<Buffer> idle = new ArrayList<>();
    private int leases;
    private boolean retired;

    private GpuCache(int ordinal, CUdevice gpu, long contextId) {
        this.ordinal = ordinal;
        this.contextId = contextId;
        context = new Context(gpu);
        try {
            functions = KernelModule.load(context);
        } catch (RuntimeException | Error e) {
            context.close();
            throw e;
        }
    }

    /** Lends a GPU's kernels and a pinned buffer of the given size to the backend that holds {@code user}. */
    public static synchronized Lease lease(int ordinal, CUdevice gpu, Context user, int bytes) {
        long contextId = user.id();
        GpuCache cache = CURRENT.get(ordinal);
        if (cache != null && cache.contextId != contextId) { // other code has reset the GPU
            cache.context.forgetHoldings();
            cache.retire();
        }
        cache = CURRENT.computeIfAbsent(ordinal, unused -> new GpuCache(ordinal, gpu, contextId));
        try {
            Buffer buffer = cache.takeBuffer(bytes);
            cache.leases++;
            return new Lease(cache, user, buffer);
        } catch (RuntimeException | Error e) {
            cache.retire();
            throw e;
        }
    }

    /** Retires every cache, so that nothing stays allocated once the open backends close. */
    public static synchronized void clear() {
        List.copyOf(CURRENT.values()).forEach(GpuCache::retire);
    }

    private static synchronized void end(Lease lease) {
        if (!lease.ended) {
            lease.ended = true;
            lease.cache.takeBack(lease.buffer, lease.user.hasFailed());
        }
    }

    /** After a failure, queued work may still use the buffer, so no other backend gets it. */
    private void takeBack(Buffer buffer, boolean failed) {
        leases--;
        if (failed) {
            context.noteFailure();
        }
        if (failed || retired) {
            retire();
        } else {
            idle.add(buffer);
            if (idle.size() > MAX_IDLE_BUFFERS) {
                idle.remove(0).holding().close();
            }
        }
    }

    private Buffer takeBuffer(int bytes) {
        for (int k = 0; k < idle.size(); k++) {
            if (idle.get(k).bytes() == bytes) {
                return idle.remove(k);
            }
        }
        Pointer start = new Pointer();
        Context.Holding holding = context.acquire(
                Call.driver("cuMemAllocHost", () -> JCudaDriver.cuMemAllocHost(start, bytes)),
                Call.driver("cuMemFreeHost", () -> JCudaDriver.cuMemFreeHost(start)));
        return new Buffer(start, bytes, holding);
    }

    private void retire() {
        retired = true;
        CURRENT.remove(ordinal, this);
        if (leases == 0) {
            context.close();
        }
    }

    /** One backend's share. It is closed once the backend's stream is. */
    public static final class Lease implements Resource {
        private final GpuCache cache;
        private final Context user;
        private final Buffer buffer;
        private boolean ended;

        private Lease(GpuCache cache, Context user, Buffer buffer) {
            this.cache = cache;
            this.user = user;
            this.buffer = buffer;
        }

        public Map<Kernel, CUfunction> functions() {
            return cache.functions;
        }

        public Pointer pinned() {
            return buffer.start();
        }

        @Override
        public void close() {
            end(this);
        }
    }
}
