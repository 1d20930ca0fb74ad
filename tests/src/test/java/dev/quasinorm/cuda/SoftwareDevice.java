package dev.quasinorm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cuda.internal.kernel.GpuCache;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Builds, loads and controls the stand-in driver and cuBLAS of {@code native/software-device}. They are strict:
 *
 * <ul>
 *   <li>Addresses are of no use to the host, and new memory holds NaN, so nothing can be read before it is written.
 *   <li>Each load and store of a kernel is checked for overruns, misalignment, races and a missing fence.
 *   <li>Each warp runs ahead to its next barrier, in changing order, which exposes any reliance on that order.
 *   <li>Nothing runs until the host waits, which exposes a missing wait and a buffer that is reused too early.
 *   <li>Names, parameter sizes and launch bounds come from the shipped PTX, which must therefore match the source.
 *   <li>Each thread's context is tracked, and so are cuBLAS's arguments and pointer mode.
 *   <li>Every call is counted, and any can be made to fail.
 * </ul>
 */
final class SoftwareDevice {
    /** How its devices' names begin. */
    static final String NAME = "Software device";

    static final Path NATIVE = Path.of("..", "native").toAbsolutePath().normalize();

    /** Names a folder of libraries to load as they are, without building. */
    static final String PREBUILT = "quasinorm.cuda.libraries";

    static final Path LIBRARIES =
            Path.of(System.getProperty(PREBUILT, "target/software-device")).toAbsolutePath();

    private static boolean installed;

    private SoftwareDevice() {}

    /** Says why it cannot be built here, if it cannot. */
    static Optional<String> obstacle() {
        if (!System.getProperty("os.name").equals("Linux")
                || !System.getProperty("os.arch").equals("amd64")) {
            return Optional.of("the software CUDA device needs Linux on x86-64");
        }
        String compiler = System.getenv().getOrDefault("CXX", "c++");
        boolean found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(compiler)));
        return found ? Optional.empty() : Optional.of("the software CUDA device needs the C++ compiler " + compiler);
    }

    /** Loads both libraries ahead of JCuda, whose own then bind to them by name, even where NVIDIA's are installed. */
    static synchronized void install() {
        if (!installed) {
            if (System.getProperty(PREBUILT) == null) {
                build(LIBRARIES, NATIVE.resolve("kernels"));
            }
            System.load(LIBRARIES.resolve("libcuda.so.1").toString());
            System.load(LIBRARIES.resolve("libcublas.so.12").toString());
            installed = true;
        }
    }

    static void build(Path output, Path kernels) {
        Child build = Child.run(
                Map.of("JAVA_HOME", System.getProperty("java.home")),
                NATIVE.resolve("software-device/build").toString(),
                output.toString(),
                kernels.toString());
        assertThat(build.status()).as(build.err()).isZero();
    }

    /** Tells whether a process could find NVIDIA's own copy of a library without being given its folder. */
    static boolean isInstalled(String library) {
        return Child.run(Map.of(), "/sbin/ldconfig", "-p").out().contains(library)
                || Files.exists(Path.of("/usr/local/cuda-12.0/lib64", library)); // where JCuda's libraries also look
    }

    /** Empties the backend's caches, which are no leak, and requires that nothing else is left. */
    static void assertNothingLeaked() {
        GpuCache.clear();
        assertThat(holdings(0) + holdings(1)).as("what is still held").isZero();
        assertThat(count("abandoned")).as("what only a reset freed").isZero();
    }

    /** Restores the default settings, zeroes the counters and drops whatever is allocated. */
    static void reset() {
        GpuCache.clear();
        resetDriver();
    }

    private static native void resetDriver();

    /** Changes one of the settings in {@code ledger.cpp}. */
    static native void set(String setting, long value);

    /** Reads one of the counters in {@code ledger.h}. */
    static native long count(String counter);

    /** Counts the references to a device's context, and the allocations and objects in it. */
    static native long holdings(int device);

    /** Returns how many contexts are on this thread's stack. */
    static native int contextDepth();

    /**
     * Makes one later call fail.
     *
     * @param function the function to fail, or empty for any
     * @param skip how many such calls succeed first
     * @param sticky whether the context then stays broken, as after a fault in a kernel
     */
    static native void inject(String function, long skip, int status, boolean sticky);

    /** Returns the function that the injected failure hit, or an empty string. */
    static native String injected();

    /** Returns a line for each rule broken since the last time, and forgets them. */
    static native String takeViolations();
}
