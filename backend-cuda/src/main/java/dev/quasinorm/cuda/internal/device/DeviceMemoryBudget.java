package dev.quasinorm.cuda.internal.device;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.DeviceMatrix;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides, before anything is uploaded, whether a batch of solves will fit in the GPU's free memory. */
public final class DeviceMemoryBudget {
    /** More vectors of each length, m and n, than any method holds at once. */
    private static final int VECTORS = 24;

    /** The most solves that {@code Workspace.solveAll} runs side by side. */
    private static final int MOST_TOGETHER = 32;

    /** Their lengths {@code m + n} add up to no more than this, or than one for every so many entries of the matrix. */
    private static final double LENGTHS_TOGETHER = 1 << 22;

    private static final int ENTRIES_EACH = 64;

    /**
     * Four bands: the device's scratch memory, a product with columns from the host, the solves' small blocks, and one
     * for a Gram matrix, cuBLAS's workspace and the driver's rounding of allocations.
     */
    private static final double SLACK_BYTES = 4.0 * Limits.STANDARD.bandEntries() * Double.BYTES;

    private DeviceMemoryBudget() {}

    /**
     * Makes the allocation for a matrix, if there is room for it and for a batch of solves.
     *
     * @param entries how many entries it stores
     * @param bytes the size of the allocation, and of any block that a solve cannot do without
     * @throws BackendUnavailableException if there is not
     */
    public static <T> T claim(Device device, Matrix matrix, double entries, double bytes, Supplier<T> allocation) {
        double needed = bytes + reserve(matrix.rows(), matrix.columns(), entries);
        long free = device.freeBytes();
        if (needed > free) {
            throw refusal(matrix, needed, "only " + mebibytes((double) free) + " is free", null);
        }
        try {
            return allocation.get();
        } catch (Call.CallFailure failure) {
            // Another program got there first, or the free memory is in fragments.
            throw failure.isOutOfMemory() ? refusal(matrix, needed, "the GPU ran out", failure) : failure;
        }
    }

    /** Tells whether a block may keep copies of so many columns of a dense matrix, and still leave that room. */
    public static boolean allowsCopies(Device device, DeviceMatrix matrix, int columns) {
        double copied = (double) matrix.rows() * columns;
        double reserve = reserve(matrix.rows(), matrix.columns(), (double) matrix.rows() * matrix.columns());
        return copied * MOST_TOGETHER <= device.limits().bandEntries()
                || copied * Double.BYTES + reserve <= device.freeBytes();
    }

    /** Returns the bytes of the vectors of as many solves as may run side by side. */
    public static double vectorBytes(int rows, int columns, double entries) {
        double each = (double) rows + columns;
        double together = Math.min(MOST_TOGETHER * each, Math.max(LENGTHS_TOGETHER, entries / ENTRIES_EACH));
        return Math.max(each, together) * VECTORS * Double.BYTES;
    }

    private static double reserve(int rows, int columns, double entries) {
        return vectorBytes(rows, columns, entries) + SLACK_BYTES;
    }

    private static BackendUnavailableException refusal(
            Matrix matrix, double needed, String shortage, @Nullable Throwable cause) {
        return new BackendUnavailableException(
                "a solve with the " + matrix + " needs " + mebibytes(needed) + " of GPU memory, but " + shortage,
                "stop other programs that use the GPU, choose one with more memory, or store a dense A as floats",
                cause);
    }

    private static String mebibytes(double bytes) {
        return String.format(Locale.ROOT, "%,.0f MiB", bytes / (1 << 20));
    }
}
