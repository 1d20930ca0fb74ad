package dev.quasinorm.cpu.internal.blas;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.slf4j.LoggerFactory;

/** Loads OpenBLAS, and says once if it is the old one that ND4J asks for or is not the only one. */
public final class OpenBlas {
    private static final Pattern OLD = Pattern.compile("0\\.(3\\.(1?\\d|2[0-5])|2\\.\\d+)\\b.*");
    private static final AtomicBoolean CHECKED = new AtomicBoolean();

    private static final String SHARED_NAME = "libopenblas.so.0";
    private static final List<String> NETLIB =
            List.of("dev.ludovic.netlib.blas.nativeLib", "dev.ludovic.netlib.lapack.nativeLib");

    private OpenBlas() {}

    public static void load() {
        if (!CHECKED.getAndSet(true)) {
            Stream.concat(warning(version()).stream(), clash(mappings()).stream())
                    .forEach(text -> LoggerFactory.getLogger("dev.quasinorm.cpu.CpuProvider")
                            .warn(text));
        }
        Loader.load(openblas_nolapack.class);
        // Spark's MLlib would load the system's BLAS. That binds to this library by its name, and crashes on its
        // tables.
        if (System.getProperty("os.name").equals("Linux")) {
            NETLIB.forEach(property -> System.getProperties().putIfAbsent(property, SHARED_NAME));
        }
    }

    /** Returns the lines of Linux's list of mapped files, or none elsewhere. */
    private static List<String> mappings() {
        try {
            return Files.readAllLines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return List.of();
        }
    }

    /** On Linux, a library of the same name that came first serves every call. */
    public static Optional<String> clash(List<String> mappings) {
        return mappings.stream()
                .filter(line ->
                        line.contains("/libopenblas") && !line.contains("javacpp") && !line.contains("bytedeco"))
                .findFirst()
                .map(line -> "another OpenBLAS is already loaded (" + line.substring(line.indexOf('/'))
                        + "), and takes the place of ours, which may be faster;"
                        + " call Quasinorm.backends() before Spark's MLlib,"
                        + " or any other user of that library, first runs");
    }

    /** Returns the version of the jar on the class path, or nothing if a repackaged one has lost it. */
    private static String version() {
        try {
            return Objects.requireNonNullElse(
                    Loader.getVersion("org.bytedeco", "openblas", openblas_nolapack.class), "");
        } catch (IOException e) {
            return "";
        }
    }

    public static Optional<String> warning(String version) {
        return Optional.of(version)
                .filter(OLD.asMatchPredicate())
                .map(old -> "OpenBLAS " + old + " is on the class path. It is up to four times slower than 0.3.31,"
                        + " and is reported to be wrong on very tall matrices; declare backend-cpu before ND4J,"
                        + " or org.bytedeco:openblas itself");
    }
}
