package dev.quasinorm.spark;

/**
 * What a {@link SparkMatrix} has cost since it was cached. Bytes count numbers and indices, without Spark's overhead
 * and without work that was repeated after a failure. Immutable.
 */
public final class Traffic {
    private final long passes;
    private final long storedBytes;
    private final long bytesBroadcast;
    private final long bytesShuffled;
    private final long bytesCollected;

    Traffic(long passes, long storedBytes, long bytesBroadcast, long bytesShuffled, long bytesCollected) {
        this.passes = passes;
        this.storedBytes = storedBytes;
        this.bytesBroadcast = bytesBroadcast;
        this.bytesShuffled = bytesShuffled;
        this.bytesCollected = bytesCollected;
    }

    /** Returns the jobs that visited every cached block. */
    public long passes() {
        return passes;
    }

    /** Returns the size of all the blocks, which is the most that one pass reads. */
    public long storedBytes() {
        return storedBytes;
    }

    /** Returns what the driver sent, counted once however many executors fetched it. */
    public long bytesBroadcast() {
        return bytesBroadcast;
    }

    /** Returns the partial sums that executors passed among themselves. */
    public long bytesShuffled() {
        return bytesShuffled;
    }

    /** Returns what came back to the driver. */
    public long bytesCollected() {
        return bytesCollected;
    }

    @Override
    public String toString() {
        return passes + " passes over " + storedBytes + " bytes; " + bytesBroadcast + " bytes broadcast, "
                + bytesShuffled + " shuffled and " + bytesCollected + " collected";
    }
}
