package dev.quasinorm.cuda.internal.driver;

/** Cuts a range into pieces. */
public final class Pieces {
    private Pieces() {}

    /** What is done with one piece. */
    @FunctionalInterface
    public interface Action {
        void on(int first, int count);
    }

    /** Visits {@code [0, length)} in order, in pieces of {@code size} and a rest. No index overflows. */
    public static void forEach(int length, int size, Action action) {
        int first = 0;
        while (first < length) {
            int count = Math.min(size, length - first);
            action.on(first, count);
            first += count;
        }
    }
}
