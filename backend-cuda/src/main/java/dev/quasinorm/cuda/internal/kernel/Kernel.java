package dev.quasinorm.cuda.internal.kernel;

import java.util.Locale;

/** The kernels in {@code native/kernels}. */
public enum Kernel {
    ACCELERATE,
    DENSE_COLUMN_NORMS,
    DENSE_PRODUCT,
    DENSE_TRANSPOSED,
    DENSE_TRANSPOSED_BATCH,
    GATHER_COLUMNS,
    GATHER_ENTRIES,
    GROUP_STATIONARITY,
    LOSS,
    MARK_NONZEROS,
    REWEIGHT_AND_SHRINK,
    SHRINK_GROUPS,
    SPARSE_COLUMN_NORMS,
    SPARSE_TRANSPOSED,
    SPARSE_TRANSPOSED_BATCH,
    STATIONARITY;

    /** Returns its name in the source and in the PTX. */
    public String entry() {
        return name().toLowerCase(Locale.ROOT);
    }
}
