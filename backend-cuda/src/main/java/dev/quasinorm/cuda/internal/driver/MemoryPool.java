package dev.quasinorm.cuda.internal.driver;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;

/**
 * One stream's memory on the GPU. What is given back serves the next request of the same size.
 *
 * <p>That needs no wait, since the stream finishes the old owner's work before it starts the new one's. Whatever is
 * idle when the context closes is freed with it.
 */
public final class MemoryPool {
    /** The most that is withheld from other users of the GPU. A larger allocation is freed at once. */
    public static final long MAX_IDLE_BYTES = 256 << 20;

    /** Enough for the vectors of a batch of solves, and few enough to search. */
    public static final int MAX_IDLE_COUNT = 2048;

    /** Memory from the driver, which the holding frees. */
    record DriverMemory(CUdeviceptr start, long bytes, Context.Holding holding) {}

    private final Stream stream;

    /** The most recently returned first. */
    private final Deque<DriverMemory> idle = new ArrayDeque<>();

    private long idleBytes;

    MemoryPool(Stream stream) {
        this.stream = stream;
    }

    /** Returns memory whose contents are unspecified. If the driver has none left, the idle memory is freed first. */
    DriverMemory take(long bytes) {
        stream.context().requireOpen();
        for (Iterator<DriverMemory> candidates = idle.iterator(); candidates.hasNext(); ) {
            DriverMemory candidate = candidates.next();
            if (candidate.bytes() == bytes) {
                candidates.remove();
                idleBytes -= bytes;
                return candidate;
            }
        }
        try {
            return allocate(bytes);
        } catch (Call.CallFailure failure) {
            if (!failure.isOutOfMemory() || idle.isEmpty() || !stream.recover()) {
                throw failure;
            }
            trim(0, 0);
            return allocate(bytes);
        }
    }

    /** Takes back memory, which queued work may still be using. */
    void giveBack(DriverMemory allocation) {
        if (allocation.bytes() > MAX_IDLE_BYTES) {
            free(allocation);
        } else {
            idle.push(allocation);
            idleBytes += allocation.bytes();
            trim(MAX_IDLE_BYTES, MAX_IDLE_COUNT);
        }
    }

    public long idleBytes() {
        return idleBytes;
    }

    private void trim(long bytes, int count) {
        while (idleBytes > bytes || idle.size() > count) {
            DriverMemory oldest = idle.removeLast();
            idleBytes -= oldest.bytes();
            free(oldest);
        }
    }

    private DriverMemory allocate(long bytes) {
        CUdeviceptr start = new CUdeviceptr();
        long granted = Math.max(bytes, 1); // the driver refuses an empty allocation
        Context.Holding holding = stream.context()
                .acquire(
                        Call.driver("cuMemAlloc", () -> JCudaDriver.cuMemAlloc(start, granted)),
                        Call.driver("cuMemFree", () -> JCudaDriver.cuMemFree(start)));
        return new DriverMemory(start, bytes, holding);
    }

    /** Waits first, as the driver may not. If the wait fails, the memory stays until the context closes. */
    private void free(DriverMemory allocation) {
        stream.context().tidy(stream::await);
        if (stream.isIdle()) {
            allocation.holding().close();
        }
    }
}
