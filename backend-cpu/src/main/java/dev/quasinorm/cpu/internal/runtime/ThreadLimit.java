package dev.quasinorm.cpu.internal.runtime;

import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * How many threads a backend may compute on. Every source of that number is outside this program, so none is trusted.
 *
 * <p>OpenBLAS has one count for the whole process. It is lowered only while an open backend needs that, and the host
 * program's setting comes back when the last one closes.
 */
public final class ThreadLimit implements Resource {
    /** The variables that OpenBLAS reads, in its order. */
    private static final List<String> VARIABLES =
            List.of("OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS");

    /** A positive number, or the first in OpenMP's list of one for each level of nesting. */
    private static final Pattern COUNT = Pattern.compile("\\s*0*([1-9]\\d{0,8})\\s*(,.*)?");

    private static final List<ThreadLimit> OPEN = new ArrayList<>();

    /** What the host had set, which is not positive if it set nothing, and what is set in its place or else zero. */
    private static int hosts;

    private static int lowered;

    private int threads;

    /** Takes the least of the limits on this process. OpenBLAS must be loaded. */
    public ThreadLimit() {
        synchronized (OPEN) {
            threads = of(Runtime.getRuntime().availableProcessors(), hostSetting(), System.getenv());
            OPEN.add(this);
            update();
        }
    }

    /**
     * Returns the least of some limits.
     *
     * @param processors those that the process's affinity and its container's quota allow
     * @param set what the host program set through JavaCPP or ND4J; it is not positive if it set nothing
     */
    static int of(int processors, int set, Map<String, String> environment) {
        int asked = set > 0
                ? set
                : VARIABLES.stream()
                        .map(name -> COUNT.matcher(environment.getOrDefault(name, "")))
                        .filter(Matcher::matches)
                        .mapToInt(count -> Integer.parseInt(count.group(1)))
                        .findFirst()
                        .orElse(processors);
        return Math.max(1, Math.min(processors, asked));
    }

    public int threads() {
        return threads;
    }

    public void lower(int most) {
        synchronized (OPEN) {
            threads = Math.max(1, Math.min(threads, most));
            update();
        }
    }

    /** A count other than the one that was set here is the host's, even if it came meanwhile. */
    private static int hostSetting() {
        int now = openblas_nolapack.blas_get_num_threads();
        if (lowered == 0 || now != lowered) {
            hosts = now;
            lowered = 0;
        }
        return hosts;
    }

    private static void update() {
        int setting = hostSetting();
        int unlimited = setting > 0
                ? setting
                : of(
                        Math.max(Loader.totalProcessors(), Runtime.getRuntime().availableProcessors()),
                        0,
                        System.getenv());
        int least = OPEN.stream().mapToInt(ThreadLimit::threads).min().orElse(unlimited);
        int wanted = least < unlimited ? least : 0;
        if (wanted != lowered) {
            // OpenBLAS takes a count below one as all the threads that it has started.
            openblas_nolapack.blas_set_num_threads(wanted == 0 ? setting : wanted);
            lowered = wanted;
        }
    }

    @Override
    public void close() {
        synchronized (OPEN) {
            OPEN.remove(this);
            update();
        }
    }
}
