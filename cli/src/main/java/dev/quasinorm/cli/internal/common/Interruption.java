package dev.quasinorm.cli.internal.common;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Lets Ctrl-C end a solve gently, so that the best point so far is still reported and written. */
public final class Interruption {
    /** How long an interrupted command may take to write its result. */
    private static final int GRACE_SECONDS = 30;

    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

    private Interruption() {}

    /** Runs the program and exits with its status. */
    public static void exitAfter(IntSupplier program) {
        int status = program.getAsInt();
        STATUS.complete(status);
        System.exit(status);
    }

    /** Runs work that answers an interrupt by returning early. Outside it, Ctrl-C ends the process as usual. */
    public static <T> T allowing(Supplier<T> work) {
        Thread worker = Thread.currentThread();
        Thread hook = new Thread(() -> {
            worker.interrupt();
            Runtime.getRuntime()
                    .halt(STATUS.completeOnTimeout(Exit.FAULT, GRACE_SECONDS, TimeUnit.SECONDS)
                            .join());
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.get();
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException shuttingDown) {
                Thread.interrupted(); // An interrupted thread could not write to a file channel.
            }
        }
    }
}
