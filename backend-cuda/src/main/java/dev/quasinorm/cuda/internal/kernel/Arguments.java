package dev.quasinorm.cuda.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;

/** The arguments of one launch, added in the order of the kernel's parameters and named for their C++ types. */
public final class Arguments {
    private final List<Pointer> values = new ArrayList<>();

    /** Adds an {@code Index}, which has 64 bits. */
    public Arguments index(long value) {
        return add(Pointer.to(new long[] {value}));
    }

    /** Adds an {@code int} or an enumeration. */
    public Arguments code(int value) {
        return add(Pointer.to(new int[] {value}));
    }

    /** Adds an {@code int} that is set or not. */
    public Arguments flag(boolean value) {
        return code(value ? 1 : 0);
    }

    /** Adds a {@code double}. */
    public Arguments real(double value) {
        return struct(value);
    }

    /** Adds a struct whose members are all doubles. */
    public Arguments struct(double... members) {
        return add(Pointer.to(members));
    }

    /** Adds a pointer to memory on the GPU. */
    public Arguments pointer(CUdeviceptr address) {
        return add(Pointer.to(address));
    }

    /** Returns the array of pointers to the values, as {@code cuLaunchKernel} takes it. */
    Pointer table() {
        return Pointer.to(values.toArray(Pointer[]::new));
    }

    private Arguments add(Pointer value) {
        values.add(value);
        return this;
    }
}
