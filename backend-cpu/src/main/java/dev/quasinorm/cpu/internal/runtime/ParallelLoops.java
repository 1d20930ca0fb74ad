package dev.quasinorm.cpu.internal.runtime;

import java.nio.DoubleBuffer;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Spreads a loop over the calling thread and the common pool.
 *
 * <p>A loop is cut into parts by its size and the number of threads alone, and each part writes its own outputs, so the
 * bits do not depend on which thread takes which. The caller takes parts too, and never waits for a thread that has not
 * begun one. A busy pool, or a core on which OpenBLAS still spins, then costs no more than running alone.
 */
public final class ParallelLoops {
    /** The entries in one part: some tens of microseconds of work, about what waking a thread takes. */
    static final int GRAIN = 1 << 16;

    private final NativeMemory memory;
    private final IntSupplier limit;

    /** The body of a loop, run for the indices from {@code from} up to {@code to}. */
    @FunctionalInterface
    public interface Range {
        void run(int from, int to);
    }

    /** Adds the terms from {@code from} up to {@code to} of a sum of vectors to {@code sums}. */
    @FunctionalInterface
    public interface Terms {
        void add(int from, int to, DoubleBuffer sums);
    }

    public ParallelLoops(NativeMemory memory, IntSupplier limit) {
        this.memory = memory;
        this.limit = limit;
    }

    public int threads() {
        return limit.getAsInt();
    }

    /** Returns how many indices make a part, when each stands for {@code cost} entries. */
    public static int width(double cost) {
        return (int) Math.ceil(GRAIN / Math.max(1, cost));
    }

    /** Runs a loop of independent iterations, in ranges of the given width. */
    public void forRanges(int length, int width, Range body) {
        int parts = (int) ((length + (width - 1L)) / width);
        run(parts, part -> body.run(part * width, (int) Math.min(length, (part + 1L) * width)));
    }

    /**
     * Adds a sum of vectors to {@code sums}, up to its limit. Each thread's share of the terms is added up apart, and
     * the shares are then added in order.
     *
     * @param entries how many entries all the terms have together
     */
    public void sum(int terms, long entries, DoubleBuffer sums, Terms body) {
        int length = sums.limit();
        // A share must repay clearing and adding its own vector.
        int shares = (int) Math.min(Math.min(threads(), terms), entries / Math.max(GRAIN, 4L * length));
        if (shares < 2) {
            body.add(0, terms, sums);
            return;
        }
        try (NativeMemory.Chunk spare = memory.allocate((shares - 1L) * length)) {
            DoubleBuffer[] own = new DoubleBuffer[shares];
            for (int s = 0; s < shares; s++) {
                own[s] = s == 0 ? sums : spare.window((s - 1L) * length, length);
            }
            run(shares, s -> body.add((int) ((long) terms * s / shares), (int) (terms * (s + 1L) / shares), own[s]));
            forRanges(length, width(shares), (from, to) -> {
                for (int s = 1; s < shares; s++) {
                    for (int i = from; i < to; i++) {
                        sums.put(i, sums.get(i) + own[s].get(i));
                    }
                }
            });
        }
    }

    private void run(int parts, IntConsumer body) {
        if (parts == 1) {
            body.accept(0);
            return;
        }
        Loop loop = new Loop(parts, body);
        for (int helper = 1; helper < Math.min(threads(), parts); helper++) {
            ForkJoinPool.commonPool().execute(loop);
        }
        loop.run();
        loop.await();
    }

    /** Parts that go to whichever thread asks next. */
    private static final class Loop implements Runnable {
        private final int parts;
        private final IntConsumer body;
        private final AtomicInteger taken = new AtomicInteger();
        private final AtomicInteger finished = new AtomicInteger();
        private volatile @Nullable Throwable failure;

        Loop(int parts, IntConsumer body) {
            this.parts = parts;
            this.body = body;
        }

        @Override
        public void run() {
            for (int part = taken.getAndIncrement(); part < parts; part = taken.getAndIncrement()) {
                try {
                    body.accept(part);
                } catch (RuntimeException | Error e) {
                    failure = e;
                } finally {
                    finished.incrementAndGet();
                }
            }
        }

        /** Waits even when interrupted or after a failure, since the caller may free what the parts are using. */
        @SuppressWarnings("ThreadPriorityCheck") // The last part usually ends sooner than a parked thread could wake.
        void await() {
            while (finished.get() < parts) {
                Thread.yield();
            }
            if (failure instanceof RuntimeException e) {
                throw e;
            }
            if (failure instanceof Error e) {
                throw e;
            }
        }
    }
}
