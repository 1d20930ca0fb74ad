package dev.quasinorm.cuda;

import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;

/** A matrix whose transposed product is a kernel of our own, with a variant for a batch of vectors. */
interface Batching extends DeviceMatrix {
    /** The vectors in the kernels' {@code BATCH_PARAMETERS}. */
    int BATCH = 4;

    /** Queues the product with one vector or with {@link #BATCH} of them. */
    void launchTransposed(List<DeviceVector> ys, List<DeviceVector> images);

    @Override
    default void applyTransposed(DeviceVector y, DeviceVector image) {
        launchTransposed(List.of(y), List.of(image));
    }

    @Override
    default void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        int count = ys.size();
        int first = 0;
        while (first < count) {
            int end = first + (count - first < BATCH ? 1 : BATCH);
            launchTransposed(ys.subList(first, end), images.subList(first, end));
            first = end;
        }
    }
}
