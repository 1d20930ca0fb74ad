package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.BackendUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.UUID;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Unpacks JCuda's JNI libraries ahead of JCuda, which writes straight to the final name and loads whatever file has it.
 * An interrupted or concurrent first run would otherwise leave part of a library for other runs to load.
 */
final class JniFiles {
    private static final Logger LOG = LoggerFactory.getLogger(JniFiles.class);

    private JniFiles() {}

    /** Puts a library, such as {@code JCudaDriver}, where JCuda looks for it. */
    static void unpack(String library) {
        String name =
                LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(library + "-" + JCudaVersion.get()));
        try (InputStream resource = LibUtils.class.getResourceAsStream("/lib/" + name)) {
            if (resource != null) { // or else JCuda finds it on the library path, or reports it missing
                place(resource.readAllBytes(), Path.of(System.getProperty("java.io.tmpdir"), name));
            }
        } catch (IOException e) {
            throw new BackendUnavailableException(
                    "JCuda's " + name + " cannot be read from its jar", "download JCuda's natives again", e);
        }
    }

    /**
     * Gives a file its content in one step. If it is absent and cannot be written, JCuda may still find the library on
     * the library path, so that is no failure.
     *
     * @throws BackendUnavailableException if the file is left with other content
     */
    static void place(byte[] content, Path file) {
        if (holds(file, content)) {
            return;
        }
        try {
            replace(file, content);
        } catch (IOException e) {
            // Windows refuses to replace a loaded library, which another process may just have put right.
            if (Files.exists(file) && !holds(file, content)) {
                throw new BackendUnavailableException(
                        file + " differs from JCuda's library and cannot be replaced",
                        "delete it, or set java.io.tmpdir to an empty folder",
                        e);
            }
            LOG.debug("Could not unpack {}", file, e);
        }
    }

    private static void replace(Path file, byte[] content) throws IOException {
        // Files.createTempFile would make the library unreadable to the folder's other users.
        Path draft = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID());
        Files.createDirectories(file.resolveSibling(""));
        try {
            Files.write(draft, content, StandardOpenOption.CREATE_NEW);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static boolean holds(Path file, byte[] content) {
        try {
            return Files.size(file) == content.length && Arrays.equals(Files.readAllBytes(file), content);
        } catch (IOException absentOrUnreadable) {
            return false;
        }
    }
}
