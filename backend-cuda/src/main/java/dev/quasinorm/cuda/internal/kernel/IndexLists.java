package dev.quasinorm.cuda.internal.kernel;

import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.driver.Transfers;
import java.util.BitSet;
import java.util.stream.IntStream;
import jcuda.driver.CUdeviceptr;

/** The kernels that take or give a list of indices. A long list goes in pieces, so that nothing is allocated. */
public final class IndexLists {
    private final KernelModule module;
    private final Transfers transfers;
    private final DeviceMemory buffer;

    /** How many ints the buffer holds. */
    private final int capacity;

    public IndexLists(Stream stream, KernelModule module, Transfers transfers, int pieceBytes) {
        this.module = module;
        this.transfers = transfers;
        buffer = new DeviceMemory(stream, pieceBytes);
        capacity = pieceBytes / Integer.BYTES;
    }

    /** Queues {@code target_k = source[indices[k]]}, for indices that are known to be in range. */
    public void gather(CUdeviceptr source, int[] indices, CUdeviceptr target) {
        Pieces.forEach(indices.length, capacity, (first, count) -> {
            transfers.upload(buffer.start(), indices, first, count);
            Arguments arguments = new Arguments()
                    .index(count)
                    .pointer(buffer.start())
                    .pointer(source)
                    .pointer(DeviceMemory.skip(target, first));
            module.launch(Kernel.GATHER_ENTRIES, Grid.over(count), arguments);
        });
    }

    /** Returns the indices of the nonzero entries in increasing order. They cross the bus as one bit for each entry. */
    public int[] nonzeros(CUdeviceptr x, int length) {
        IntStream.Builder support = IntStream.builder();
        Pieces.forEach(length, capacity * Integer.SIZE, (first, count) -> {
            Arguments arguments = new Arguments()
                    .index(count)
                    .pointer(DeviceMemory.skip(x, first))
                    .pointer(buffer.start());
            module.launch(Kernel.MARK_NONZEROS, Grid.over(count), arguments);
            long bytes = (long) Grid.covering(count, Integer.SIZE) * Integer.BYTES;
            transfers.download(
                    buffer.start(),
                    bytes,
                    marks -> BitSet.valueOf(marks).stream().forEach(bit -> support.add(first + bit)));
        });
        return support.build().toArray();
    }
}
