package dev.quasinorm.cuda.internal.device;

import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.spi.DeviceVector;
import java.nio.DoubleBuffer;
import java.util.Objects;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/**
 * A vector on the GPU.
 *
 * <p>A kernel that runs off the end of one can break CUDA for the whole process, so addresses are handed out only
 * through {@link #input} and {@link #output}, which check the owner and the length.
 */
public final class CudaVector implements DeviceVector {
    private final Device device;
    private final DeviceMemory memory;
    private final long offset;
    private final int capacity;
    private int length;

    /** Allocates a vector of zeros. */
    public CudaVector(Device device, int capacity) {
        this(device, zeros(device, capacity), 0, capacity);
    }

    private CudaVector(Device device, DeviceMemory memory, long offset, int capacity) {
        Objects.checkFromIndexSize(offset, capacity, memory.bytes() / Double.BYTES);
        this.device = device;
        this.memory = memory;
        this.offset = offset;
        this.capacity = capacity;
        length = capacity;
    }

    private static DeviceMemory zeros(Device device, int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("a vector cannot have the capacity " + capacity);
        }
        DeviceMemory memory = DeviceMemory.ofDoubles(device.stream(), capacity);
        memory.clear(0, memory.bytes());
        return memory;
    }

    /** Views part of an allocation, which closing the view would free. */
    public static CudaVector view(Device device, DeviceMemory memory, long offset, int length) {
        return new CudaVector(device, memory, offset, length);
    }

    private CUdeviceptr start() {
        return memory.at(offset);
    }

    /** Returns the address of a vector that must have the given length, or the null address for no vector. */
    public static CUdeviceptr input(Device device, @Nullable DeviceVector vector, int length) {
        if (vector == null) {
            return new CUdeviceptr();
        }
        if (vector.length() != length) {
            throw new IllegalArgumentException("a vector has " + vector.length() + " entries, but needs " + length);
        }
        return on(device, vector).start();
    }

    /** Gives a vector the length, and returns its address. */
    public static CUdeviceptr output(Device device, DeviceVector vector, int length) {
        CudaVector own = on(device, vector);
        own.resize(length);
        return own.start();
    }

    /** Returns a vector as one of this class, and refuses one from another backend. */
    @SuppressWarnings("ReferenceEquality") // two backends never share a Device
    public static CudaVector on(Device device, DeviceVector vector) {
        if (vector instanceof CudaVector own && own.device == device) {
            return own;
        }
        throw new IllegalArgumentException("the vector belongs to another backend");
    }

    /** Takes the length and the entries of another vector. */
    public void copyFrom(CudaVector source) {
        resize(source.length);
        DeviceMemory.copy(device.stream(), source.start(), start(), (long) length * Double.BYTES);
    }

    /** Becomes so many zeros. */
    public void clear(int count) {
        resize(count);
        memory.clear(offset, (long) count * Double.BYTES);
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public void resize(int length) {
        Objects.checkFromIndexSize(0, length, capacity);
        this.length = length;
    }

    @Override
    public void write(double[] values) {
        resize(values.length);
        device.transfers().upload(start(), DoubleBuffer.wrap(values), length);
    }

    @Override
    public double[] read() {
        return device.transfers().download(start(), length);
    }

    @Override
    public void close() {
        memory.close();
    }
}
