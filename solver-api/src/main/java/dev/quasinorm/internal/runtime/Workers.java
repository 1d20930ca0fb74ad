package dev.quasinorm.internal.runtime;

import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Threads for independent tasks. Each task writes only its own results, so none depends on which thread takes it. An
 * interrupt of the caller reaches them all.
 */
public final class Workers implements Resource {
    /** Threads end by themselves after so long, in case a path is never closed. */
    private static final int IDLE_SECONDS = 10;

    private final int threads;
    private final ThreadPoolExecutor pool;

    /** Starts no thread until there is work for several. */
    public Workers(int threads) {
        this.threads = threads;
        pool = new ThreadPoolExecutor(
                threads, threads, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "quasinorm-worker");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
    }

    /** Runs a task for each item. */
    public <T> void forEach(List<T> items, Consumer<T> task) {
        forEach(items.size(), k -> task.accept(items.get(k)));
    }

    /**
     * Runs some tasks in about their order, and returns only when none is running.
     *
     * @throws CancellationException if the caller is interrupted, whose flag then stays set
     */
    public void forEach(int count, IntConsumer task) {
        if (threads == 1 || count == 1) {
            for (int k = 0; k < count; k++) {
                task.accept(k);
            }
            return;
        }
        AtomicInteger taken = new AtomicInteger();
        List<Future<?>> shares = new ArrayList<>();
        for (int t = 0; t < Math.min(threads, count); t++) {
            shares.add(pool.submit(() -> {
                for (int k = taken.getAndIncrement(); k < count && !pool.isShutdown(); k = taken.getAndIncrement()) {
                    task.accept(k);
                }
            }));
        }
        shares.forEach(this::await);
    }

    private void await(Future<?> share) {
        try {
            share.get();
        } catch (InterruptedException e) {
            close();
            Thread.currentThread().interrupt();
            throw new CancellationException("the work was interrupted");
        } catch (ExecutionException e) {
            close();
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    /** Stops the threads and waits for them, so that none reads memory that the caller goes on to free. */
    @Override
    public void close() {
        pool.shutdownNow();
        boolean interrupted = Thread.interrupted();
        while (!pool.isTerminated()) {
            try {
                pool.awaitTermination(1, TimeUnit.MINUTES);
            } catch (InterruptedException again) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
