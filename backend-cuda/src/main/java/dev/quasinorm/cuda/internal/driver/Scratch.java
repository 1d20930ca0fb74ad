package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.Resource;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** Memory on the GPU that is allocated at first need, and again only when a need outgrows it. */
public final class Scratch implements Resource {
    private final Stream stream;
    private final long ceiling;
    private @Nullable DeviceMemory memory;

    public Scratch(Stream stream) {
        this(stream, Long.MAX_VALUE);
    }

    /** Takes no spare room beyond {@code ceiling} doubles. A larger need is met exactly. */
    public Scratch(Stream stream, long ceiling) {
        this.stream = stream;
        this.ceiling = ceiling;
    }

    /** Returns room for so many doubles. What it held before is lost. */
    public CUdeviceptr atLeast(long count) {
        return memory(count).start();
    }

    /** Returns an allocation of at least so many doubles, which replaces a smaller one. */
    public DeviceMemory memory(long count) {
        if (memory == null || memory.bytes() < count * Double.BYTES) {
            close();
            long ample = Math.min(ceiling, count + count / 2); // so that steady growth seldom allocates
            memory = DeviceMemory.ofDoubles(stream, Math.max(count, ample));
        }
        return memory;
    }

    @Override
    public void close() {
        if (memory != null) {
            memory.close();
            memory = null;
        }
    }
}
