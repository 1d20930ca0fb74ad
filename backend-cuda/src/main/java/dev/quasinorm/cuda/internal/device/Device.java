package dev.quasinorm.cuda.internal.device;

import dev.quasinorm.cuda.internal.driver.Call;
import dev.quasinorm.cuda.internal.driver.Limits;
import dev.quasinorm.cuda.internal.driver.Scratch;
import dev.quasinorm.cuda.internal.driver.Stream;
import dev.quasinorm.cuda.internal.driver.Transfers;
import dev.quasinorm.cuda.internal.kernel.GpuCache;
import dev.quasinorm.cuda.internal.kernel.IndexLists;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import dev.quasinorm.cuda.internal.kernel.Reductions;
import dev.quasinorm.cuda.internal.product.DenseKernels;
import dev.quasinorm.cuda.internal.product.DenseProducts;
import dev.quasinorm.cuda.internal.product.DenseView;
import dev.quasinorm.cuda.internal.product.PartialSums;
import dev.quasinorm.cuda.internal.product.ProductChoice;
import dev.quasinorm.cuda.internal.product.RowSums;
import dev.quasinorm.spi.Resource;
import jcuda.driver.CUdevice;
import jcuda.driver.JCudaDriver;

/**
 * One backend's hold on a GPU: the parts through which its vectors and matrices do their work.
 *
 * <p>Two pieces of scratch memory serve every matrix and block, each for the span of one operation, so that solves side
 * by side need no more of it than one. {@code band} holds a passing copy, and {@code gram} a Gram matrix.
 */
public record Device(
        String description,
        Limits limits,
        Stream stream,
        GpuCache.Lease lease,
        Transfers transfers,
        KernelModule module,
        PartialSums partialSums,
        DenseKernels kernels,
        DenseProducts ofDoubles,
        IndexLists indexLists,
        Reductions reductions,
        Scratch band,
        Scratch gram)
        implements Resource {

    /** Sets up every part, or else frees those already made and throws. */
    static Device open(int ordinal, CUdevice gpu, String description, Limits limits) {
        Stream stream = new Stream(gpu);
        GpuCache.Lease lease = null;
        try {
            lease = GpuCache.lease(ordinal, gpu, stream.context(), Transfers.capacity(limits.pieceBytes()));
            Transfers transfers = new Transfers(stream, limits.pieceBytes(), lease.pinned());
            KernelModule module = new KernelModule(stream, lease.functions());
            RowSums rowSums = new RowSums(stream, module);
            PartialSums partialSums = new PartialSums(stream, module, rowSums);
            DenseKernels kernels = new DenseKernels(rowSums, partialSums);
            IndexLists indexLists = new IndexLists(stream, module, transfers, limits.pieceBytes());
            Reductions reductions = new Reductions(stream, module, transfers);
            stream.await();
            ProductChoice choice = ProductChoice.make(stream, limits, kernels);
            return new Device(
                    description + ", " + choice.description(),
                    limits,
                    stream,
                    lease,
                    transfers,
                    module,
                    partialSums,
                    kernels,
                    choice.products(),
                    indexLists,
                    reductions,
                    new Scratch(stream, limits.bandEntries()),
                    new Scratch(stream));
        } catch (RuntimeException | Error e) {
            stream.close();
            if (lease != null) {
                lease.close();
            }
            throw e;
        }
    }

    /** Returns what multiplies by a matrix. Floats go to our kernels, since cuBLAS cannot multiply them by doubles. */
    public DenseProducts products(DenseView matrix) {
        return matrix.single() ? kernels : ofDoubles;
    }

    /** Returns how many bytes this backend could allocate at this moment. */
    public long freeBytes() {
        long[] free = {0};
        stream.context().make(Call.driver("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1])));
        return free[0] + stream.pool().idleBytes();
    }

    /** Fetches the scalars that are still unread, so that they stay readable, and then frees or returns everything. */
    @Override
    public void close() {
        stream.context().tidy(reductions::fetch);
        stream.close();
        lease.close();
    }
}
