package dev.quasinorm.internal.runtime;

import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Resource;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Owns the memory of one stage of a solve, and frees it in reverse order. */
public final class Scope implements Resource {
    private final Backend backend;
    private final Deque<Resource> owned = new ArrayDeque<>();

    /** Creates an empty scope. */
    public Scope(Backend backend) {
        this.backend = backend;
    }

    /** Returns the backend that this scope allocates on. */
    public Backend backend() {
        return backend;
    }

    /** Takes over a resource and returns it. */
    public <T extends Resource> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    /** Allocates a vector of zeros. */
    public DeviceVector vector(int capacity) {
        return own(backend.allocate(capacity));
    }

    /** Allocates a copy of a host array. */
    public DeviceVector vector(double[] values) {
        DeviceVector vector = vector(values.length);
        vector.write(values);
        return vector;
    }

    /** Allocates a copy of a host array, if there is one. */
    public @Nullable DeviceVector optionalVector(double @Nullable [] values) {
        return values == null ? null : vector(values);
    }

    /** Allocates a host matrix whose entries are unspecified. */
    public HostMatrix matrix(int rows, int columns) {
        return own(backend.algebra().allocate(rows, columns)).matrix();
    }

    @Override
    public void close() {
        while (!owned.isEmpty()) {
            owned.pop().close();
        }
    }
}
