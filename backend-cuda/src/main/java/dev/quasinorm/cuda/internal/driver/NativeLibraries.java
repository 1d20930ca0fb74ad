package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.BackendUnavailableException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Loads JCuda's JNI libraries, and through them NVIDIA's, and tells apart the ways in which that fails. */
public final class NativeLibraries {
    /** A class that failed to initialise gives the reason only the first time. */
    private static final Map<String, LinkageError> FAILURES = new HashMap<>();

    private static final Set<String> LOADED = new HashSet<>();

    private NativeLibraries() {}

    /** Loads the driver, or throws a {@link BackendUnavailableException}. */
    public static void requireDriver() {
        requirePlatform(System.getProperty("os.name"), System.getProperty("os.arch"));
        require(
                "jcuda.driver",
                "JCudaDriver",
                "no NVIDIA driver is installed (" + (isWindows() ? "nvcuda.dll" : "libcuda.so.1") + " was not found)",
                "install driver release 525 or later, or start the container with access to the GPU");
    }

    /** Loads cuBLAS, or throws a {@link BackendUnavailableException}. */
    public static void requireCublas() {
        require(
                "jcuda.jcublas",
                "JCublas2",
                "cuBLAS 12 is not installed (" + (isWindows() ? "cublas64_12.dll" : "libcublas.so.12")
                        + " was not found)",
                "to use it, add the folder of any CUDA 12 release's cuBLAS to "
                        + (isWindows() ? "PATH" : "LD_LIBRARY_PATH"));
    }

    /** Refuses a platform for which JCuda has no JNI libraries. */
    static void requirePlatform(String system, String processor) {
        boolean knownSystem = system.startsWith("Linux") || system.startsWith("Windows");
        if (!knownSystem || !Set.of("amd64", "x86_64").contains(processor)) {
            throw BackendUnavailableException.absent(
                    "the CUDA backend does not support " + system + " on " + processor,
                    "use Linux or Windows on x86-64, or the backend cpu",
                    null);
        }
    }

    private static boolean isWindows() {
        return System.getProperty("os.name").startsWith("Windows");
    }

    /** Loads a binding: a class of JCuda's, and the JNI library of the same name. */
    private static synchronized void require(String inPackage, String binding, String reason, String remedy) {
        if (LOADED.contains(binding)) {
            return;
        }
        try {
            // Finding the class without initialising it shows that JCuda is there, and loads no library yet.
            String name = inPackage + "." + binding;
            Class.forName(name, false, NativeLibraries.class.getClassLoader());
            JniFiles.unpack(binding);
            Class.forName(name);
            LOADED.add(binding);
        } catch (ClassNotFoundException e) {
            throw missingJars(e);
        } catch (LinkageError e) {
            throw explain(FAILURES.computeIfAbsent(binding, unused -> e), reason, remedy);
        }
    }

    /** JCuda's message holds two stack traces, and the second starts with what the system's loader said. */
    static BackendUnavailableException explain(LinkageError error, String reason, String remedy) {
        String message = String.valueOf(error.getMessage());
        String loader = message.lines()
                .dropWhile(line -> !line.endsWith("as a resource:"))
                .skip(1)
                .findFirst()
                .orElse(message.lines().findFirst().orElse(""));
        if (loader.contains("No resource found")) {
            return missingJars(error);
        }
        if (loader.matches(".*(libcuda\\.so|libcublas(Lt)?\\.so|find dependent libraries).*")) {
            return BackendUnavailableException.absent(reason, remedy, error);
        }
        if (loader.matches(".*JCudaDriver.*specified procedure could not be found.*")) {
            // Windows binds every function at load, before the driver can be asked for its version.
            return new BackendUnavailableException(
                    "the NVIDIA driver is too old: nvcuda.dll lacks a function that JCuda needs",
                    "update the driver to release 525 or later",
                    error);
        }
        // Windows translates its loader's messages, so an old or missing driver can end here too.
        return new BackendUnavailableException(
                "JCuda's native library did not load (" + loader + ")",
                "set java.io.tmpdir to an empty folder in which files can be written and executed,"
                        + " and check that the NVIDIA driver is release 525 or later",
                error);
    }

    private static BackendUnavailableException missingJars(Throwable cause) {
        return new BackendUnavailableException(
                "JCuda's jars are not all on the class path",
                "add jcuda, jcublas and their natives, which backend-cuda declares",
                cause);
    }
}
