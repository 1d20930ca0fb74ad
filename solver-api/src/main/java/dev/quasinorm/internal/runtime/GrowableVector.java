package dev.quasinorm.internal.runtime;

import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Resource;
import org.jspecify.annotations.Nullable;

/** A device vector whose capacity grows on demand. Most hold only a support, and n may be huge. */
public final class GrowableVector implements Resource {
    private final Backend backend;
    private final int limit;
    private @Nullable DeviceVector vector;
    private int capacity;

    public GrowableVector(Backend backend, int limit) {
        this.backend = backend;
        this.limit = limit;
    }

    /** Returns the vector with room for a length. Its entries are unspecified. */
    public DeviceVector withRoom(int length) {
        if (vector == null || length > capacity) {
            close();
            capacity = (int) Math.min(limit, Math.max(1024, 2L * length));
            vector = backend.allocate(capacity);
        }
        return vector;
    }

    /** Returns the vector after writing to it. */
    public DeviceVector holding(double[] values) {
        DeviceVector target = withRoom(values.length);
        target.write(values);
        return target;
    }

    @Override
    public void close() {
        if (vector != null) {
            vector.close();
        }
    }
}
