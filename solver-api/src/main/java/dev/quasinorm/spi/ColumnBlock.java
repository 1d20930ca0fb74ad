package dev.quasinorm.spi;

import org.jspecify.annotations.Nullable;

/** Chosen columns of a {@link DeviceMatrix}, as a matrix B of their own. It may have no columns. */
public interface ColumnBlock extends LinearMap {
    /**
     * Makes B the given columns, in that order, without allocating. A backend may skip the places that already hold
     * the right column, so callers keep columns in place where they can.
     */
    void gather(int[] columns);

    /**
     * Writes the lower triangle of {@code B' diag(w) B} to the host, and waits. The rest of {@code gram} is
     * unspecified afterwards.
     *
     * @param rowWeights w, none negative, or null for ones
     * @param gram a square matrix of the order {@link #columns()}
     */
    void gram(@Nullable DeviceVector rowWeights, HostMatrix gram);

    /**
     * Writes the same triangle from a given row on, which is all that is new when columns have been appended. Earlier
     * rows may be written too. The default writes them all.
     */
    default void gram(@Nullable DeviceVector rowWeights, int firstRow, HostMatrix gram) {
        gram(rowWeights, gram);
    }
}
