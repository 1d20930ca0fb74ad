package dev.quasinorm.cpu;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;

import dev.quasinorm.cpu.internal.blas.OpenBlasAlgebra;
import dev.quasinorm.cpu.internal.dense.CpuDenseMatrix;
import dev.quasinorm.cpu.internal.operator.CpuOperator;
import dev.quasinorm.cpu.internal.runtime.CpuVector;
import dev.quasinorm.cpu.internal.runtime.HostMemoryBudget;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.cpu.internal.runtime.ThreadLimit;
import dev.quasinorm.cpu.internal.sparse.CpuSparseMatrix;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Surrogate;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The backend's operations, which all finish before they return. */
final class CpuBackend implements Backend {
    /** The vectors that an accelerated step reads or writes. */
    private static final int STEP_COST = 8;

    private final NativeMemory memory = new NativeMemory();
    private final DenseAlgebra algebra = new OpenBlasAlgebra(memory);
    private final ThreadLimit limit = new ThreadLimit();
    private final ParallelLoops loops = new ParallelLoops(memory, limit::threads);
    private final long affordableBlock;

    /** Starts a backend that copies a block of up to 256 MiB from any dense matrix. */
    CpuBackend() {
        this(1L << 25);
    }

    /** Starts a backend that copies a block of up to this many entries from any dense matrix. */
    CpuBackend(long affordableBlock) {
        this.affordableBlock = affordableBlock;
    }

    @Override
    public String description() {
        return "ND4J and OpenBLAS on " + loops.threads() + (loops.threads() == 1 ? " thread" : " threads");
    }

    @Override
    public DeviceMatrix load(Matrix matrix) {
        HostMemoryBudget.require(matrix, matrix instanceof DenseMatrix dense ? CpuDenseMatrix.copyLength(dense) : 0);
        if (matrix instanceof DenseMatrix dense) {
            return new CpuDenseMatrix(memory, loops, dense, affordableBlock);
        }
        if (matrix instanceof SparseMatrix sparse) {
            return new CpuSparseMatrix(memory, loops, sparse);
        }
        if (matrix instanceof Operator operator) {
            return new CpuOperator(memory, operator.withThreads(threads()));
        }
        throw new BackendUnavailableException(
                "the cpu backend cannot read a matrix of the type "
                        + matrix.getClass().getName(),
                "leave the backend on auto, with the one that provides this type on the class path",
                null);
    }

    @Override
    public DeviceVector allocate(int capacity) {
        return new CpuVector(memory, capacity);
    }

    @Override
    public DenseAlgebra algebra() {
        return algebra;
    }

    @Override
    public int threads() {
        return loops.threads();
    }

    @Override
    public void applyTransposed(DeviceMatrix matrix, HostMatrix ys, HostMatrix images) {
        matrix.applyTransposed(CpuVector.columnsOf(ys), CpuVector.columnsOf(images));
    }

    @Override
    public void limitThreads(int most) {
        limit.lower(most);
    }

    @Override
    public void copy(DeviceVector source, DeviceVector target) {
        int length = source.length();
        output(target, length).put(0, input(source, length), 0, length);
    }

    @Override
    public void gather(DeviceVector source, int[] indices, DeviceVector target) {
        DoubleBuffer from = input(source, source.length());
        DoubleBuffer to = output(target, indices.length);
        for (int k = 0; k < indices.length; k++) {
            to.put(k, from.get(Objects.checkIndex(indices[k], source.length())));
        }
    }

    @Override
    public int[] support(DeviceVector x) {
        return CpuVector.support(input(x, x.length()), x.length());
    }

    @Override
    public Pending<Fit> loss(Samples samples, Prediction prediction, @Nullable Prediction previous) {
        return Pending.of(EntrywiseKernels.loss(samples, prediction, previous));
    }

    @Override
    public Pending<Step> shrink(
            Surrogate surrogate,
            Entries entries,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        return Pending.of(EntrywiseKernels.shrink(surrogate, entries, x, gradient, curvature, next));
    }

    @Override
    public Pending<Stationarity> stationarity(
            Surrogate surrogate, Entries entries, DeviceVector x, DeviceVector gradient) {
        return Pending.of(EntrywiseKernels.stationarity(surrogate, entries, x, gradient));
    }

    @Override
    public Pending<Step> shrinkGroups(
            Surrogate surrogate,
            Groups groups,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        return Pending.of(GroupKernels.shrink(surrogate, groups, x, gradient, curvature, next));
    }

    @Override
    public Pending<Stationarity> groupStationarity(
            Surrogate surrogate, Groups groups, DeviceVector x, DeviceVector gradient) {
        return Pending.of(GroupKernels.stationarity(surrogate, groups, x, gradient));
    }

    /** The parts depend on the size alone, so the sums do not depend on the threads. */
    @Override
    public Pending<AcceleratedStep.Totals> accelerate(AcceleratedStep step) {
        DoubleBuffer next = output(step.next(), step.current().at().length());
        int width = ParallelLoops.width(STEP_COST);
        AcceleratedStep.Totals[] parts = new AcceleratedStep.Totals[(step.count() + width - 1) / width];
        loops.forRanges(
                step.count(),
                width,
                (from, to) ->
                        parts[from / width] = step.onHost(vector -> input(vector, vector.length()), next, from, to));
        return Pending.of(Arrays.stream(parts)
                .reduce(new AcceleratedStep.Totals(0, 0, 0, 0, 0, 0, 0), AcceleratedStep.Totals::plus));
    }

    @Override
    public void close() {
        memory.close();
        limit.close();
    }
}
