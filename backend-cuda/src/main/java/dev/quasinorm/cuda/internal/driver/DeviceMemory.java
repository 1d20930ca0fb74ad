package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.Resource;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;

/** One allocation on the GPU, on loan from the stream's pool. Its contents start unspecified. */
public final class DeviceMemory implements Resource {
    private final Stream stream;
    private final MemoryPool.DriverMemory allocation;
    private boolean closed;

    public DeviceMemory(Stream stream, long bytes) {
        this.stream = stream;
        allocation = stream.pool().take(bytes);
    }

    public static DeviceMemory ofDoubles(Stream stream, long count) {
        return new DeviceMemory(stream, count * Double.BYTES);
    }

    public long bytes() {
        return allocation.bytes();
    }

    /** Returns the address of the first byte, and refuses to once the memory is freed. */
    public CUdeviceptr start() {
        requireLive();
        return allocation.start();
    }

    public void requireLive() {
        if (isFreed()) {
            throw new IllegalStateException("this memory on the GPU was freed");
        }
    }

    /** Returns the address of the double with the given index. */
    public CUdeviceptr at(long index) {
        return skip(start(), index);
    }

    /** Returns the address that lies so many doubles after another. */
    public static CUdeviceptr skip(CUdeviceptr address, long doubles) {
        return address.withByteOffset(doubles * Double.BYTES);
    }

    /** Queues the zeroing of {@code count} bytes, from the double with the given index. */
    public void clear(long index, long count) {
        if (count > 0) {
            stream.enqueue(Call.driver(
                    "cuMemsetD8Async", () -> JCudaDriver.cuMemsetD8Async(at(index), (byte) 0, count, stream.handle())));
        }
    }

    /** Queues a copy of {@code count} bytes within the GPU. */
    public static void copy(Stream stream, CUdeviceptr source, CUdeviceptr target, long count) {
        if (count > 0) {
            stream.enqueue(Call.driver(
                    "cuMemcpyDtoDAsync", () -> JCudaDriver.cuMemcpyDtoDAsync(target, source, count, stream.handle())));
        }
    }

    private boolean isFreed() {
        return closed || allocation.holding().isReleased();
    }

    @Override
    public void close() {
        if (!isFreed()) {
            closed = true;
            stream.pool().giveBack(allocation);
        }
    }
}
