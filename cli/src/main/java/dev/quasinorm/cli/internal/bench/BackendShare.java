package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.LinearMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures the share of a run that its thread spends in a backend's operations, by sampling that thread's stack. A GPU
 * would take over that share and no more. Small dense algebra stays on the host, and does not count.
 */
public final class BackendShare {
    private static final long PERIOD_NANOS = 500_000;
    private static final long LEAST_NANOS = 1_000_000_000;
    private static final List<Class<?>> OPERATIONS = List.of(Backend.class, LinearMap.class, DeviceVector.class);

    private final Thread runner = Thread.currentThread();
    private final Map<String, Boolean> classes = new HashMap<>();
    private volatile boolean done;
    private long inside;
    private long total;

    private BackendShare() {}

    /** Repeats work for a second or more, and returns the share. Sampling slows the work a little. */
    public static double of(Runnable work) {
        BackendShare share = new BackendShare();
        CompletableFuture<Void> sampler = CompletableFuture.runAsync(share::sample, task -> new Thread(task).start());
        try {
            long began = System.nanoTime();
            do {
                work.run();
            } while (System.nanoTime() - began < LEAST_NANOS);
        } finally {
            share.done = true;
            sampler.join();
        }
        return (double) share.inside / (double) Math.max(1, share.total);
    }

    /** A sample stands for the time since the one before, since busy cores delay the sampler. */
    private void sample() {
        for (long last = System.nanoTime(); !done; ) {
            LockSupport.parkNanos(PERIOD_NANOS);
            boolean operating = Arrays.stream(runner.getStackTrace())
                    .anyMatch(frame -> classes.computeIfAbsent(frame.getClassName(), BackendShare::isBackends));
            long now = System.nanoTime();
            inside += operating ? now - last : 0;
            total += now - last;
            last = now;
        }
    }

    /** The solver's own views of a matrix implement the same interfaces, and work on the host. */
    private static boolean isBackends(String name) {
        if (!name.startsWith("dev.quasinorm.") || name.startsWith("dev.quasinorm.internal.")) {
            return false;
        }
        try {
            Class<?> type = Class.forName(name);
            return OPERATIONS.stream().anyMatch(operation -> operation.isAssignableFrom(type));
        } catch (ClassNotFoundException generated) {
            return false;
        }
    }
}
