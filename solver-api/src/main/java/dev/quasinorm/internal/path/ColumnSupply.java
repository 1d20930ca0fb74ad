package dev.quasinorm.internal.path;

import com.sun.management.OperatingSystemMXBean;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.runtime.Workers;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Brings columns of a resident matrix into a pool, for as long as the host has room. */
record ColumnSupply(BatchData data, int[] rows, ColumnPool pool, Workers workers) {
    /** The entries that one task copies, and that one pass over a cluster brings. */
    private static final int TASK_ENTRIES = 1 << 18;

    private static final int PASS_ENTRIES = 1 << 24;

    /** Asking for the machine's memory loads the management classes, which takes longer than copying so many bytes. */
    private static final double SMALL_BYTES = 1 << 27;

    /** Returns false, and does nothing, if the columns that the pool lacks would not fit. */
    boolean fetch(int[] columns) {
        int[] missing =
                Arrays.stream(columns).filter(j -> !pool.holds(j)).sorted().toArray();
        double each = Math.max(1, data.matrix().entriesPerColumn().orElseThrow());
        if (missing.length > 0 && (!hasRoom(bytes(pool.size() + missing.length)) || !pool.canAdd(missing.length))) {
            return false;
        }
        pool.reserve(missing);
        if (ColumnReader.reads(data.features())) {
            workers.forEach(
                    split(missing, TASK_ENTRIES / each),
                    some -> ColumnReader.forEach(data.features(), some, rows, pool::fill));
        } else {
            split(missing, PASS_ENTRIES / each).forEach(this::fetchByProducts);
        }
        return true;
    }

    /** Returns about how many bytes so many columns take. */
    double bytes(int columns) {
        return (data.isSparse() ? Double.BYTES + Integer.BYTES : Double.BYTES)
                * data.matrix().entriesPerColumn().orElseThrow()
                * columns;
    }

    /**
     * Tells whether the pool may take so many bytes. A cluster's matrix sets its own limit. The copy of any other may
     * take half of the machine's memory. The size of the heap plays no part, since the result must not depend on it.
     */
    boolean hasRoom(double bytes) {
        if (!ColumnReader.reads(data.features())) {
            return bytes <= data.matrix().hostBytes();
        }
        return bytes <= SMALL_BYTES
                || !(ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system)
                || bytes <= system.getTotalMemorySize() / 2.0;
    }

    private static List<int[]> split(int[] columns, double most) {
        int width = (int) Math.max(1, most);
        return IntStream.iterate(0, first -> first < columns.length, first -> first + width)
                .mapToObj(first -> Arrays.copyOfRange(columns, first, Math.min(columns.length, first + width)))
                .toList();
    }

    private void fetchByProducts(int[] columns) {
        ColumnReader.forEach(data.backend(), data.matrix(), columns, (entries, k) -> {
            double[] values = Vectors.pick(entries, rows);
            int[] stored = data.isSparse() ? Vectors.support(values) : Vectors.range(values.length);
            pool.fill(columns[k], stored.length, stored, Vectors.pick(values, stored));
        });
    }
}
