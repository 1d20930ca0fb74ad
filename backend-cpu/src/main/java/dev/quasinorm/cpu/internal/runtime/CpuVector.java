package dev.quasinorm.cpu.internal.runtime;

import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A vector in native memory. */
public final class CpuVector implements DeviceVector {
    private static final double[] ZEROS = new double[1024];

    private final NativeMemory.@Nullable Chunk chunk;
    private final DoubleBuffer entries;
    private int length;

    public CpuVector(NativeMemory memory, int capacity) {
        chunk = memory.allocate(capacity);
        entries = chunk.window(0, capacity);
        length = capacity;
    }

    private CpuVector(DoubleBuffer entries) {
        chunk = null;
        this.entries = entries;
        length = entries.capacity();
    }

    /** Views the columns of a matrix, which stays their owner. */
    public static List<DeviceVector> columnsOf(HostMatrix matrix) {
        return IntStream.range(0, matrix.columns())
                .<DeviceVector>mapToObj(k -> new CpuVector(matrix.buffer().slice(matrix.index(0, k), matrix.rows())))
                .toList();
    }

    /** Returns the entries of an operand that must have the given length. Native code checks no bounds itself. */
    public static DoubleBuffer input(DeviceVector vector, int length) {
        if (vector.length() != length) {
            throw new IllegalArgumentException(
                    "expected " + length + " entries, but the vector has " + vector.length());
        }
        CpuVector own = (CpuVector) vector;
        if (own.chunk != null) {
            own.chunk.requireLive();
        }
        return own.entries;
    }

    /** Returns the entries of an optional operand, or null if it is absent. */
    public static @Nullable DoubleBuffer optional(@Nullable DeviceVector vector, int length) {
        return vector == null ? null : input(vector, length);
    }

    /** Reads a vector of multipliers, for which null stands for ones. */
    public static double orOne(@Nullable DoubleBuffer entries, int i) {
        return entries == null ? 1 : entries.get(i);
    }

    /** Returns the entries of a result, after giving it its length. */
    public static DoubleBuffer output(DeviceVector vector, int length) {
        vector.resize(length);
        return input(vector, length);
    }

    /** Returns the entries of a result that is built up by sums: all zero, and with its length as their limit. */
    public static DoubleBuffer cleared(DeviceVector vector, int length) {
        DoubleBuffer entries = output(vector, length).slice(0, length);
        for (int from = 0; from < length; from += ZEROS.length) {
            entries.put(from, ZEROS, 0, Math.min(ZEROS.length, length - from));
        }
        return entries;
    }

    /** Returns the indices of the nonzero entries among the first {@code length}, in increasing order. */
    public static int[] support(DoubleBuffer entries, int length) {
        int[] indices = new int[Math.min(length, ZEROS.length)];
        int count = 0;
        for (int i = 0; i < length; i++) {
            if (entries.get(i) != 0) {
                if (count == indices.length) {
                    indices = Arrays.copyOf(indices, Math.min(length, 2 * count));
                }
                indices[count++] = i;
            }
        }
        return Arrays.copyOf(indices, count);
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public void resize(int length) {
        Objects.checkFromIndexSize(0, length, entries.capacity());
        this.length = length;
    }

    @Override
    public void write(double[] values) {
        output(this, values.length).put(0, values);
    }

    @Override
    public double[] read() {
        double[] values = new double[length];
        input(this, length).get(0, values);
        return values;
    }

    @Override
    public void close() {
        if (chunk != null) {
            chunk.close();
        }
    }
}
