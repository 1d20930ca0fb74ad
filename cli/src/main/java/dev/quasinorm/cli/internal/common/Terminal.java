package dev.quasinorm.cli.internal.common;

import dev.quasinorm.Progress;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import picocli.CommandLine;

/** One line of progress that rewrites itself. It appears only when the launcher found a terminal on standard error. */
public final class Terminal implements AutoCloseable {
    private static final String CLEAR = "\r\033[K";
    private static final long REFRESH_NANOS = 100_000_000;

    private final PrintWriter err;
    private final boolean enabled = Boolean.getBoolean("quasinorm.terminal");
    private long shownAt = System.nanoTime();
    private boolean shown;

    public Terminal(CommandLine line) {
        err = line.getErr();
    }

    /** Returns the printer of notices, which appear whether or not there is a terminal. */
    public static Consumer<String> notices(CommandLine line) {
        return text -> line.getErr().println("note: " + Text.printable(text));
    }

    public void show(Progress progress) {
        if (enabled && System.nanoTime() - shownAt >= REFRESH_NANOS) {
            show(progress.toString());
        }
    }

    /** Returns a listener for the share of a task that is done. It times the task from now. */
    public DoubleConsumer countdown(String task) {
        show(task);
        long began = System.nanoTime();
        return share -> show(task + ": " + timeLeft(share, Duration.ofNanos(System.nanoTime() - began)));
    }

    /** Extrapolates from a share of the work, above zero, and the time that it took. */
    static String timeLeft(double share, Duration spent) {
        long seconds = (long) Math.ceil(spent.toMillis() / 1e3 * (1 - share) / share);
        String left = seconds < 100 ? seconds + " s" : Math.round(seconds / 60.0) + " min";
        return Math.round(100 * share) + "%, about " + left + " left";
    }

    public void show(String text) {
        if (enabled) {
            err.print(CLEAR + text);
            err.flush();
            shownAt = System.nanoTime();
            shown = true;
        }
    }

    @Override
    public void close() {
        if (shown) {
            show("");
        }
    }
}
