package dev.quasinorm.io.internal.output;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** A temporary file that either replaces its target or is removed, even if the JVM exits first. */
final class PendingFile implements Closeable {
    private final Path target;
    private final Path path;
    private final Thread onExit = new Thread(this::abandon, "quasinorm-output-cleanup");
    private boolean abandoned;

    private PendingFile(Path target) {
        this.target = target;
        path = target.resolveSibling(".quasinorm-" + UUID.randomUUID() + ".tmp");
    }

    /** Creates an empty file with the target's permissions or, if there is no target yet, the ordinary ones. */
    static PendingFile beside(Path target) throws IOException {
        PendingFile file = new PendingFile(target);
        unlessExiting(() -> Runtime.getRuntime().addShutdownHook(file.onExit));
        try {
            file.create();
        } catch (IOException e) {
            file.close();
            throw e;
        }
        return file;
    }

    Path path() {
        return path;
    }

    private synchronized void create() throws IOException {
        requireWanted();
        Files.createFile(path);
        PosixFileAttributeView earlier = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (earlier != null && Files.exists(target)) {
            var permissions = earlier.readAttributes().permissions();
            // File systems without permissions report the same ones for every file, and refuse to set any.
            if (!permissions.equals(Files.getPosixFilePermissions(path))) {
                Files.setPosixFilePermissions(path, permissions);
            }
        }
    }

    /** Forces the content to disk and replaces the target. */
    synchronized void commit() throws IOException {
        requireWanted();
        // A FileChannel would fail on an interrupted thread, which must still be able to save its result.
        try (FileOutputStream file = new FileOutputStream(path.toFile(), true)) {
            file.getFD().sync();
        }
        Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private void requireWanted() throws IOException {
        if (abandoned) {
            throw new IOException("the program is exiting");
        }
    }

    private synchronized void abandon() {
        abandoned = true;
        path.toFile().delete();
    }

    @Override
    public void close() {
        abandon();
        unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(onExit));
    }

    /** Hooks cannot change once the JVM is exiting. A write that starts then, to save a last result, goes ahead. */
    private static void unlessExiting(Runnable changeHooks) {
        try {
            changeHooks.run();
        } catch (IllegalStateException exiting) {
            return;
        }
    }
}
