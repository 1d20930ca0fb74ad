package dev.quasinorm.cuda.internal.kernel;

import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.driver.Transfers;
import dev.quasinorm.spi.Pending;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Launches the kernels that end in {@code reduce_grid}, and brings back their scalars.
 *
 * <p>Results pile up side by side on the GPU. The first to be read fetches them all, with one copy and one wait.
 */
public final class Reductions {
    /** The most scalars that one kernel reduces. */
    private static final int MAX_SCALARS = 8;

    /** How many scalars may pile up unread before they are fetched to make room. */
    private static final int CAPACITY = 1024;

    private final KernelModule module;
    private final Transfers transfers;
    private final DeviceMemory partials;
    private final DeviceMemory tickets;
    private final DeviceMemory results;
    private Readback outstanding = new Readback();

    public Reductions(Stream stream, KernelModule module, Transfers transfers) {
        this.module = module;
        this.transfers = transfers;
        partials = DeviceMemory.ofDoubles(stream, (long) MAX_SCALARS * Grid.MAX_BLOCKS);
        results = DeviceMemory.ofDoubles(stream, CAPACITY);
        tickets = new DeviceMemory(stream, Integer.BYTES);
        tickets.clear(0, Integer.BYTES);
    }

    /**
     * Queues a kernel over a vector.
     *
     * @param arguments all but the kernel's last three, which are those of {@code reduce_grid}
     * @param count how many scalars the kernel reduces
     * @param meaning makes the result from them
     */
    public <T> Pending<T> launch(
            Kernel kernel, int length, Arguments arguments, int count, Function<double[], T> meaning) {
        Objects.checkIndex(count - 1, MAX_SCALARS);
        if (outstanding.size + count > CAPACITY) {
            fetch();
        }
        Readback batch = outstanding;
        int first = batch.size;
        module.launch(
                kernel,
                Grid.over(length),
                arguments.pointer(partials.start()).pointer(tickets.start()).pointer(results.at(first)));
        batch.size += count;
        return () -> meaning.apply(Arrays.copyOfRange(batch.scalars(), first, first + count));
    }

    /** Fetches every outstanding scalar, if there are any. */
    public void fetch() {
        if (outstanding.size > 0) {
            outstanding.scalars();
        }
    }

    /** The scalars that one copy fetches. */
    private final class Readback {
        private int size;
        private double @Nullable [] arrived;

        double[] scalars() {
            if (arrived == null) {
                arrived = transfers.download(results.start(), size);
                outstanding = new Readback();
            }
            return arrived;
        }
    }
}
