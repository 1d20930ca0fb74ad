package dev.quasinorm.spi;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A whole matrix, loaded on its backend. */
public interface DeviceMatrix extends LinearMap {
    /**
     * Computes {@code norms_j = sum_i w_i A_ij^2}. A NaN or an infinity in a column makes its norm one too. A matrix
     * that {@linkplain #entriesPerColumn stores no entries} may give estimates.
     *
     * @param rowWeights w, none negative, or null for ones
     */
    void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms);

    /**
     * Computes {@link #squaredColumnNorms} in at most so many products, which is at least one, and returns how many it
     * took. One pass over stored entries counts as one.
     */
    default long squaredColumnNormsWithin(long products, @Nullable DeviceVector rowWeights, DeviceVector norms) {
        squaredColumnNorms(rowWeights, norms);
        return 1;
    }

    /** Allocates room for up to {@code capacity} of this matrix's columns. The block starts with none. */
    ColumnBlock newBlock(int capacity);

    /**
     * Returns the mean number e of stored entries in a column, which prices the work on a block. With k columns, a
     * product takes about {@code k e} multiplications and a Gram matrix {@code k^2 e^2 / (2 m)}.
     *
     * @return nothing if the matrix is known only by its products. A product with a block then costs as much as one
     *     with the whole matrix, and a Gram matrix costs {@code 2 k} of those, so algorithms do without it
     */
    default OptionalDouble entriesPerColumn() {
        return OptionalDouble.of(rows());
    }

    /**
     * Computes {@code images_k = A' ys_k} for every k, sharing passes over A where that is faster. The results may
     * differ by rounding from those of single products.
     *
     * @param images as many as there are {@code ys}
     */
    default void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        for (int k = 0; k < ys.size(); k++) {
            applyTransposed(ys.get(k), images.get(k));
        }
    }

    /**
     * Computes {@code image = A' y}, where only some entries need double accuracy. Any other may be off by about 1e-6
     * times the norms of its column and of y, if that is quicker.
     */
    default void estimateTransposed(DeviceVector y, int[] exact, DeviceVector image) {
        applyTransposed(y, image);
    }

    /** Computes the unweighted {@link #squaredColumnNorms} to five digits or more, and tells whether they are exact. */
    default boolean estimateSquaredColumnNorms(DeviceVector norms) {
        squaredColumnNorms(null, norms);
        return true;
    }

    /** Returns how many bytes of its columns an algorithm may copy to the host. */
    default long hostBytes() {
        return Runtime.getRuntime().maxMemory();
    }

    /**
     * Tells whether several threads may use this matrix and its backend at once, each with its own vectors and blocks.
     */
    default boolean isThreadSafe() {
        return false;
    }
}
