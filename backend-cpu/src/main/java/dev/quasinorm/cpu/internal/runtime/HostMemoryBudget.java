package dev.quasinorm.cpu.internal.runtime;

import com.sun.management.OperatingSystemMXBean;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.BackendUnavailableException;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.bytedeco.javacpp.Pointer;

/**
 * Refuses a problem that cannot fit, before anything is allocated for it.
 *
 * <p>The amounts are the least that a solve takes, so that nothing is refused which might have run. A mapped file
 * counts for nothing, since the system can drop its pages and read them again.
 */
public final class HostMemoryBudget {
    /** The vectors of each of the lengths m and n that a solve holds at once, on the heap and again outside it. */
    private static final int VECTORS = 4;

    /** Asking for the limits loads the management classes, which takes longer than trying an amount this small. */
    private static final double SMALL_BYTES = 64 << 20;

    private static final String SMALLER = "use fewer rows or columns, or a machine with more memory";

    private HostMemoryBudget() {}

    /** Checks that there is room for a solve's vectors and a copy that takes {@code copyLength} doubles. */
    public static void require(Matrix matrix, long copyLength) {
        if (Math.max(matrix.rows(), matrix.columns()) > NativeMemory.LONGEST_WINDOW) {
            throw new BackendUnavailableException(
                    "the " + matrix + " needs vectors longer than the " + NativeMemory.LONGEST_WINDOW
                            + " entries that a buffer can address",
                    "use fewer rows or columns",
                    null);
        }
        double vectors = (double) VECTORS * Double.BYTES * ((long) matrix.rows() + matrix.columns());
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (vectors > heap) {
            throw refusal(matrix, vectors, "the Java heap is limited to " + size(heap), "raise that with -Xmx");
        }
        double outside = vectors + (double) copyLength * Double.BYTES;
        if (outside > SMALL_BYTES) {
            requireOutsideHeap(matrix, outside, copyLength > 0);
        }
    }

    private static void requireOutsideHeap(Matrix matrix, double bytes, boolean copied) {
        String remedy = copied
                ? "pass a mapped file or a direct buffer, which is not copied, store A in single precision or sparse,"
                        + " or spread it over a cluster with backend-spark"
                : SMALLER;
        double used = (double) Pointer.physicalBytes();
        if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            double left = (double) system.getTotalMemorySize() + (double) system.getTotalSwapSpaceSize() - used;
            if (bytes > left) {
                throw refusal(matrix, bytes, "this machine has only " + size(left) + " left", remedy);
            }
        }
        double cap = (double) Pointer.maxPhysicalBytes();
        if (cap > 0 && bytes > cap - used) {
            throw refusal(
                    matrix,
                    bytes,
                    "JavaCPP allows only " + size(cap - used) + " more",
                    "lift that limit with -Dorg.bytedeco.javacpp.maxPhysicalBytes=0, or " + remedy);
        }
    }

    private static BackendUnavailableException refusal(Matrix matrix, double bytes, String limit, String remedy) {
        return new BackendUnavailableException(
                "solving with the " + matrix + " needs at least " + size(bytes) + " of memory, but " + limit,
                remedy,
                null);
    }

    private static String size(double bytes) {
        return bytes < 1 << 30
                ? String.format(Locale.ROOT, "%.0f MiB", Math.max(0, bytes) / (1 << 20))
                : String.format(Locale.ROOT, "%.1f GiB", bytes / (1 << 30));
    }
}
