package dev.quasinorm.internal.matrix;

import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets several solves on one matrix share their passes over it, without the algorithms knowing.
 *
 * <p>Each solve is a coroutine on a thread of its own, and only so many run at a time. A solve that needs {@code A' y}
 * pauses. When all have paused or ended, one matrix-matrix product serves them in their own order, so the results
 * repeat.
 */
public final class SharedPasses {
    private final DeviceMatrix matrix;
    private final Semaphore paused = new Semaphore(0);
    private final int threads;
    private final List<SharingSolve> members = new ArrayList<>();
    private volatile @Nullable Throwable failure;
    private boolean interrupted;

    private SharedPasses(DeviceMatrix matrix, int threads) {
        this.matrix = matrix;
        this.threads = threads;
    }

    /** Runs the solves, each on its own view of the matrix. The first failure ends them all, and is thrown. */
    public static void run(DeviceMatrix matrix, int threads, List<Consumer<DeviceMatrix>> solves) {
        SharedPasses shared = new SharedPasses(matrix, threads);
        solves.forEach(solve -> shared.members.add(shared.new SharingSolve(solve)));
        shared.conduct();
        if (shared.interrupted) {
            Thread.currentThread().interrupt();
        }
        if (shared.failure instanceof Error error) {
            throw error;
        }
        if (shared.failure != null) {
            throw shared.failure instanceof RuntimeException exception
                    ? exception
                    : new IllegalStateException(shared.failure);
        }
    }

    private void conduct() {
        members.forEach(member -> member.thread.start());
        while (!members.isEmpty()) {
            for (int k = 0; k < members.size() + threads; k++) {
                if (k >= threads) {
                    awaitPause();
                }
                if (k < members.size()) {
                    members.get(k).turn.release();
                }
            }
            members.removeIf(member -> member.done);
            if (!members.isEmpty()) {
                attempt(() -> matrix.applyTransposed(
                        members.stream()
                                .map(member -> Objects.requireNonNull(member.input))
                                .toList(),
                        members.stream()
                                .map(member -> Objects.requireNonNull(member.output))
                                .toList()));
            }
        }
    }

    /** An interrupt is passed on, so that every solve returns its best point. */
    private void awaitPause() {
        try {
            paused.acquire();
        } catch (InterruptedException e) {
            interrupted = true;
            members.forEach(member -> member.thread.interrupt());
            paused.acquireUninterruptibly();
        }
    }

    private void attempt(Runnable work) {
        try {
            if (failure == null) {
                work.run();
            }
        } catch (Throwable e) { // Other JVM languages throw checked exceptions undeclared.
            fail(e);
        }
    }

    private synchronized void fail(Throwable e) {
        failure = Objects.requireNonNullElse(failure, e);
    }

    /** One solve, and the matrix as it sees it. */
    private final class SharingSolve implements DeviceMatrix {
        private final Semaphore turn = new Semaphore(0);
        private final Thread thread;
        private boolean done;
        private @Nullable DeviceVector input;
        private @Nullable DeviceVector output;

        SharingSolve(Consumer<DeviceMatrix> solve) {
            thread = new Thread(
                    () -> {
                        turn.acquireUninterruptibly();
                        attempt(() -> solve.accept(this));
                        done = true;
                        paused.release();
                    },
                    "quasinorm-solve");
            thread.setDaemon(true);
        }

        @Override
        public void applyTransposed(DeviceVector y, DeviceVector image) {
            input = y;
            output = image;
            paused.release();
            turn.acquireUninterruptibly();
            if (failure != null) {
                throw new CancellationException("another solve failed");
            }
        }

        /** Runs at once, without waiting for the other solves: a batch already shares its pass. */
        @Override
        public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
            matrix.applyTransposed(ys, images);
        }

        @Override
        public void apply(DeviceVector x, DeviceVector image) {
            matrix.apply(x, image);
        }

        @Override
        public int rows() {
            return matrix.rows();
        }

        @Override
        public int columns() {
            return matrix.columns();
        }

        @Override
        public OptionalDouble entriesPerColumn() {
            return matrix.entriesPerColumn();
        }

        @Override
        public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
            matrix.squaredColumnNorms(rowWeights, norms);
        }

        @Override
        public long squaredColumnNormsWithin(long products, @Nullable DeviceVector rowWeights, DeviceVector norms) {
            return matrix.squaredColumnNormsWithin(products, rowWeights, norms);
        }

        @Override
        public ColumnBlock newBlock(int capacity) {
            return matrix.newBlock(capacity);
        }

        @Override
        public void close() {
            // The matrix belongs to the caller.
        }
    }
}
