package dev.quasinorm.cli.internal.bench;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the machine has, and what this process has used of it. */
final class Machine {
    /** Larger than the caches of current processors, as far as one core can use them. */
    private static final long SWEPT_BYTES = 1L << 29;

    private static final int SWEEPS = 8;
    private static final int CHUNK = 1 << 16;

    /** A core reads faster from several places at once, as BLAS does from several columns. */
    private static final int STREAMS = 8;

    private Machine() {}

    /** Returns the bytes of memory, or a container's share of them. */
    static double memory() {
        return (double)
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    }

    /** Returns the most bytes that this process has held in memory. Only Linux tells. */
    static Optional<Long> peakMemory() throws IOException {
        Path status = Path.of("/proc/self/status");
        if (!Files.isReadable(status)) {
            return Optional.empty();
        }
        return Files.readAllLines(status, StandardCharsets.ISO_8859_1).stream()
                .filter(line -> line.startsWith("VmHWM:"))
                .map(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst();
    }

    /** Returns the bytes a second at which all cores together sum a large array, at best. */
    static double bandwidth() {
        long bytes = Math.min(SWEPT_BYTES, Runtime.getRuntime().maxMemory() / 4);
        int chunks = (int) (bytes / Long.BYTES / CHUNK);
        long[] words = new long[chunks * CHUNK];
        Arrays.fill(words, 1);
        double best = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            long began = System.nanoTime();
            long read = IntStream.range(0, chunks)
                    .parallel()
                    .mapToLong(k -> sum(words, k * CHUNK))
                    .sum();
            best = Math.max(best, 1e9 * (double) read * Long.BYTES / (double) (System.nanoTime() - began));
        }
        return best;
    }

    private static long sum(long[] words, int from) {
        int gap = CHUNK / STREAMS;
        long sum = 0;
        for (int i = from; i < from + gap; i++) {
            sum += words[i]
                    + words[i + gap]
                    + words[i + 2 * gap]
                    + words[i + 3 * gap]
                    + words[i + 4 * gap]
                    + words[i + 5 * gap]
                    + words[i + 6 * gap]
                    + words[i + 7 * gap];
        }
        return sum;
    }
}
