package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.BackendChoice;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendProvider;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** Measurements for the {@code bench} commands. */
public final class Stopwatch {
    private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(12);
    private static final Duration SPREAD = Duration.ofSeconds(3);
    private static final int IDLE_MILLIS = 30;
    private static final int MOST_PASSES = 200;
    private static final int LEAST_PASSES = 3;
    private static final long BUDGET_NANOS = 300_000_000;

    private Stopwatch() {}

    /**
     * Repeats work until a whole second passes in which the JIT compiler was all but idle, or the time is up. While it
     * runs it takes a core from BLAS. Returns the last result.
     */
    public static <T> T warmUp(Supplier<T> work) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long deadline = System.nanoTime() + LONGEST_WARM_UP.toNanos();
        while (true) {
            long compiled = compiler == null ? 0 : compiler.getTotalCompilationTime();
            T result = repeatFor(Duration.ofSeconds(1), work);
            if (compiler == null
                    || compiler.getTotalCompilationTime() - compiled < IDLE_MILLIS
                    || System.nanoTime() > deadline) {
                return result;
            }
        }
    }

    /**
     * Returns the result of one of several timed runs, after as many untimed ones as fill its share of a few seconds.
     * One burst of other work, such as a late compilation, then cannot cover most of the timed runs of a short solve.
     */
    public static <T> T spreadOut(int runs, Supplier<T> work) {
        return repeatFor(SPREAD.dividedBy(runs), work);
    }

    private static <T> T repeatFor(Duration span, Supplier<T> work) {
        long began = System.nanoTime();
        T result;
        do {
            result = work.get();
        } while (System.nanoTime() - began < span.toNanos());
        return result;
    }

    /** Returns the median of a list that is not empty. */
    public static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** Returns the median seconds of one product with all of A transposed: the unit that bounds any solver. */
    public static double pass(Matrix matrix, BackendChoice choice) {
        String prefix = choice.used() + ":";
        int device = choice.requested().startsWith(prefix)
                ? Integer.parseInt(choice.requested().substring(prefix.length()))
                : 0;
        try (Backend backend = provider(choice.used()).open(device)) {
            DeviceMatrix loaded = backend.load(matrix);
            DeviceVector ones = backend.allocate(matrix.rows());
            DeviceVector image = backend.allocate(matrix.columns());
            ones.write(DoubleStream.generate(() -> 1).limit(matrix.rows()).toArray());
            List<Double> seconds = new ArrayList<>();
            long deadline = System.nanoTime() + BUDGET_NANOS;
            while (seconds.size() < LEAST_PASSES || (seconds.size() < MOST_PASSES && System.nanoTime() < deadline)) {
                long began = System.nanoTime();
                loaded.applyTransposed(ones, image);
                image.resize(1);
                image.read(); // Waits for the device.
                seconds.add((System.nanoTime() - began) / 1e9);
            }
            return median(seconds);
        }
    }

    static BackendProvider provider(String name) {
        return ServiceLoader.load(BackendProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
