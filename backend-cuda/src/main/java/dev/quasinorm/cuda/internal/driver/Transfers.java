package dev.quasinorm.cuda.internal.driver;

import dev.quasinorm.spi.HostMatrix;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;

/**
 * Every transfer between the host and the GPU, staged through one pinned buffer.
 *
 * <p>The GPU reads an upload some time after it is queued, so each takes fresh room in the buffer. All the room comes
 * back once the stream is idle. An upload therefore waits only if it finds the buffer full, and until then the host
 * fills one piece while the last is on its way.
 */
public final class Transfers {
    private static final int PIECES = 4;

    private final Stream stream;
    private final int pieceBytes;
    private final Pointer pinned;
    private int used;

    /** Works in {@link #capacity} bytes of pinned memory, which it has to itself until the stream closes. */
    public Transfers(Stream stream, int pieceBytes, Pointer pinned) {
        this.stream = stream;
        this.pieceBytes = pieceBytes;
        this.pinned = pinned;
    }

    /** Queues an upload of at most one piece, which {@code filler} writes before this returns. */
    public void upload(CUdeviceptr target, int bytes, Consumer<ByteBuffer> filler) {
        stream.context().requireOpen(); // or else the buffer is no longer ours
        if (bytes > capacity(pieceBytes) - used) {
            stream.await();
        }
        int offset = stream.isIdle() ? 0 : used;
        used = offset + (bytes + Double.BYTES - 1) / Double.BYTES * Double.BYTES;
        filler.accept(pinned.getByteBuffer(offset, bytes));
        stream.enqueue(Call.driver(
                "cuMemcpyHtoDAsync",
                () -> JCudaDriver.cuMemcpyHtoDAsync(target, pinned.withByteOffset(offset), bytes, stream.handle())));
    }

    /** Queues an upload of the first {@code count} bytes of a buffer, which may change once this returns. */
    public void upload(CUdeviceptr target, ByteBuffer source, int count) {
        Pieces.forEach(
                count,
                pieceBytes,
                (first, length) ->
                        upload(target.withByteOffset(first), length, staging -> staging.put(0, source, first, length)));
    }

    /** Queues an upload of a stretch of an array, which may change once this returns. */
    public void upload(CUdeviceptr target, int[] source, int offset, int count) {
        Pieces.forEach(
                count,
                pieceBytes / Integer.BYTES,
                (first, length) -> upload(
                        target.withByteOffset((long) first * Integer.BYTES),
                        length * Integer.BYTES,
                        staging -> staging.asIntBuffer().put(source, offset + first, length)));
    }

    /** Queues an upload of the first {@code count} doubles of a buffer, which may change once this returns. */
    public void upload(CUdeviceptr target, DoubleBuffer source, int count) {
        Pieces.forEach(
                count,
                pieceBytes / Double.BYTES,
                (first, length) -> upload(
                        DeviceMemory.skip(target, first),
                        length * Double.BYTES,
                        staging -> staging.asDoubleBuffer().put(0, source, first, length)));
    }

    /** Queues an upload of a matrix, which may change once this returns, and closes the gaps between its columns. */
    public void upload(CUdeviceptr target, HostMatrix source) {
        int rows = source.rows();
        Pieces.forEach(
                Math.multiplyExact(rows, source.columns()),
                pieceBytes / Double.BYTES,
                (first, length) -> upload(DeviceMemory.skip(target, first), length * Double.BYTES, staging -> {
                    DoubleBuffer piece = staging.asDoubleBuffer();
                    forEachRun(
                            source,
                            first,
                            length,
                            (offset, index, run) -> piece.put(offset, source.buffer(), index, run));
                }));
    }

    /**
     * Downloads bytes once all queued work is done, with one copy and one wait for each bufferful.
     *
     * @param reader takes each bufferful in turn, and must not keep it
     */
    public void download(CUdeviceptr source, long bytes, Consumer<ByteBuffer> reader) {
        for (long done = 0; done < bytes; done += capacity(pieceBytes)) {
            CUdeviceptr from = source.withByteOffset(done);
            long count = Math.min(capacity(pieceBytes), bytes - done);
            // This may overwrite uploads that are still queued, because the stream runs them first.
            stream.enqueue(Call.driver(
                    "cuMemcpyDtoHAsync", () -> JCudaDriver.cuMemcpyDtoHAsync(pinned, from, count, stream.handle())));
            stream.await();
            used = 0;
            reader.accept(pinned.getByteBuffer(0, count));
        }
    }

    /** Downloads doubles once all queued work is done. */
    public double[] download(CUdeviceptr source, int count) {
        double[] values = new double[count];
        DoubleBuffer target = DoubleBuffer.wrap(values);
        download(source, (long) count * Double.BYTES, arrived -> target.put(arrived.asDoubleBuffer()));
        return values;
    }

    /** Downloads a column-major matrix that has no gaps into one of the same shape that may. */
    public void download(CUdeviceptr source, HostMatrix target) {
        int[] done = {0};
        download(source, (long) target.rows() * target.columns() * Double.BYTES, bytes -> {
            DoubleBuffer piece = bytes.asDoubleBuffer();
            forEachRun(
                    target,
                    done[0],
                    piece.limit(),
                    (offset, index, run) -> target.buffer().put(index, piece, offset, run));
            done[0] += piece.limit();
        });
    }

    /** What is done with entries that are neighbours both in a piece, from an offset, and in a matrix's buffer. */
    @FunctionalInterface
    private interface Run {
        void on(int offset, int index, int length);
    }

    /** Cuts a piece of a matrix's entries, counted down the columns, at the ends of the columns. */
    private static void forEachRun(HostMatrix matrix, int first, int count, Run run) {
        int offset = 0;
        while (offset < count) {
            int row = (first + offset) % matrix.rows();
            int length = Math.min(matrix.rows() - row, count - offset);
            run.on(offset, matrix.index(row, (first + offset) / matrix.rows()), length);
            offset += length;
        }
    }

    /** Returns the size of the buffer for pieces of the given size. */
    public static int capacity(int pieceBytes) {
        return PIECES * pieceBytes;
    }
}
