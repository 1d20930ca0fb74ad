package dev.quasinorm.cpu.internal.runtime;

import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.Resource;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * The native memory of one backend, which is all freed when it closes.
 *
 * <p>Until then a bounded number of closed chunks wait to be used again. The C library gives large blocks back to the
 * system, and faulting their pages in anew can take longer than the arithmetic that they are wanted for.
 */
public final class NativeMemory implements Resource {
    /** The most doubles that one buffer can address. */
    public static final int LONGEST_WINDOW = Integer.MAX_VALUE / Double.BYTES;

    /** The most doubles that may lie idle: 256 MiB. */
    static final long IDLE_LENGTH = 1L << 25;

    /** The most buffers that may lie idle, which keeps the search among them short. */
    private static final int IDLE_COUNT = 64;

    /** How many times too long a reused buffer may be, so that a short vector does not take a block's. */
    private static final int SLACK = 4;

    /** A buffer that so many allocations have passed over has been outgrown. */
    private static final int PATIENCE = 500;

    private final Set<Loan> live = new HashSet<>();

    /** From the oldest to the newest. */
    private final Deque<Slab> idle = new ArrayDeque<>();

    private long idleLength;
    private long allocations;
    private boolean closed;

    static {
        // glibc hands freed memory back to the system once it exceeds twice the largest block yet freed, counting
        // blocks up to 32 MiB. Freeing one such block, untouched, lets a solve reuse the pages of the one before it.
        new Slab((31 << 20) / Double.BYTES).free();
    }

    /** Allocates zeros. */
    Chunk allocate(long length) {
        return allocate(length, true);
    }

    /** Allocates entries that are unspecified. */
    public Chunk allocateUnset(long length) {
        return allocate(length, false);
    }

    private synchronized Chunk allocate(long length, boolean zeros) {
        if (closed) {
            throw new IllegalStateException("the CPU backend is closed");
        }
        allocations++;
        while (!idle.isEmpty() && idle.getFirst().idleSince < allocations - PATIENCE) {
            freeOldest();
        }
        Slab slab = reuse(Math.max(1, length));
        if (slab == null) {
            // Room to grow costs nothing until it is touched, and lets the next, larger working set use the same pages.
            slab = new Slab(length > IDLE_LENGTH / 2 ? length : 2 * Long.highestOneBit(Math.max(1, length)));
        }
        if (zeros) {
            Pointer.memset(slab.start, 0, length * Double.BYTES);
        }
        Chunk chunk = new Chunk(slab);
        live.add(chunk);
        return chunk;
    }

    /** Takes over memory from elsewhere. */
    public synchronized Loan adopt(Resource owner) {
        Loan loan = new Loan(owner);
        live.add(loan);
        return loan;
    }

    /** Takes the shortest idle buffer that will do, and of those the newest, which may still be cached. */
    private @Nullable Slab reuse(long length) {
        Slab best = null;
        for (Slab slab : idle) {
            if (slab.length >= length && slab.length <= (best == null ? SLACK * length : best.length)) {
                best = slab;
            }
        }
        if (best != null) {
            idle.remove(best);
            idleLength -= best.length;
        }
        return best;
    }

    private void release(Slab slab) {
        if (slab.length > IDLE_LENGTH) {
            slab.free();
            return;
        }
        slab.idleSince = allocations;
        idle.addLast(slab);
        idleLength += slab.length;
        while (idleLength > IDLE_LENGTH || idle.size() > IDLE_COUNT) {
            freeOldest();
        }
    }

    private void freeOldest() {
        Slab oldest = idle.removeFirst();
        idleLength -= oldest.length;
        oldest.free();
    }

    /** Returns how many doubles wait to be used again. */
    synchronized long idleLength() {
        return idleLength;
    }

    @Override
    public synchronized void close() {
        closed = true;
        List.copyOf(live).forEach(Loan::close);
        while (!idle.isEmpty()) {
            freeOldest();
        }
    }

    /** Memory from the C library. ND4J's buffers would fill every page with zeros first, and need ND4J started. */
    private static final class Slab {
        private static final int CACHE_LINE = 64;

        private final Pointer block;
        private final Pointer start;
        private final long length;
        private long idleSince;

        Slab(long length) {
            this.length = length;
            block = Pointer.malloc(length * Double.BYTES + CACHE_LINE);
            if (block == null || block.isNull()) {
                throw new BackendException("could not allocate " + ((length * Double.BYTES) >> 20) + " MiB", null);
            }
            start = new BytePointer(block).getPointer(-block.address() & (CACHE_LINE - 1));
        }

        void free() {
            Pointer.free(block);
        }
    }

    /** Memory that is in use until it, or the backend, is closed. */
    public sealed class Loan implements Resource permits Chunk {
        private final Resource giveBack;
        private boolean freed;

        private Loan(Resource giveBack) {
            this.giveBack = giveBack;
        }

        /** Turns a use after closing into an exception, where it would otherwise corrupt memory. */
        public final void requireLive() {
            if (freed) {
                throw new IllegalStateException("this vector or matrix is closed");
            }
        }

        @Override
        public final void close() {
            synchronized (NativeMemory.this) {
                if (live.remove(this)) {
                    freed = true;
                    giveBack.close();
                }
            }
        }
    }

    /** One loan of a buffer of doubles, of any length. */
    public final class Chunk extends Loan {
        private final Slab slab;

        private Chunk(Slab slab) {
            super(() -> release(slab));
            this.slab = slab;
        }

        /** Returns the address of the first entry. */
        public DoublePointer pointer() {
            requireLive();
            return new DoublePointer(slab.start);
        }

        /** Returns a view of less than 2 GiB, which must not outlive this chunk. */
        public DoubleBuffer window(long offset, int length) {
            DoublePointer start = pointer().getPointer(offset).capacity(Math.max(1, length));
            return start.asBuffer().slice(0, length);
        }

        /** Returns a view of a range of floats, in a chunk that holds two of them in the place of each double. */
        public FloatBuffer floatWindow(long offset, int length) {
            return new FloatPointer(pointer())
                    .getPointer(offset)
                    .capacity(length)
                    .asBuffer();
        }
    }
}
