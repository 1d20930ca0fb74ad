package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.operators.internal.loops.ReusableLoop;
import java.util.function.Supplier;

/**
 * Cuts the rows of an array into segments that fit the cache, so that one long row is shared among threads as many
 * short ones are.
 */
public final class RowSegments {
    /** The most entries in a segment. */
    public static final int LONGEST = 1024;

    private RowSegments() {}

    /** Computes the entries of a row from {@code from} up to {@code to}. Each thread has its own instance. */
    @FunctionalInterface
    public interface SegmentBody {
        void run(int row, int from, int to, double[] input, double[] output);
    }

    /** Sets up a loop in which each entry costs about the given number of operations. */
    public static ReusableLoop loop(int rows, int length, double cost, int threads, Supplier<SegmentBody> bodies) {
        int segments = (length + LONGEST - 1) / LONGEST;
        return new ReusableLoop(rows * segments, cost * length / segments, threads, () -> {
            SegmentBody body = bodies.get();
            return (from, to, input, output) -> {
                for (int k = from; k < to; k++) {
                    int start = k % segments * LONGEST;
                    body.run(k / segments, start, Math.min(length, start + LONGEST), input, output);
                }
            };
        });
    }
}
