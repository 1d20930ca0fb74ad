package dev.quasinorm.cpu.internal.sparse;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.optional;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;
import static dev.quasinorm.cpu.internal.sparse.CscView.BATCH;

import dev.quasinorm.cpu.internal.columns.ColumnIndices;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A sparse matrix, used where it lies. Its blocks are lists of columns, and copy no entry either. */
public final class CpuSparseMatrix implements DeviceMatrix, SparseMap {
    private final NativeMemory memory;
    private final ParallelLoops loops;
    private final SparseMatrix matrix;
    private final CscView all;

    public CpuSparseMatrix(NativeMemory memory, ParallelLoops loops, SparseMatrix matrix) {
        this.memory = memory;
        this.loops = loops;
        this.matrix = matrix;
        all = new CscView(loops, matrix, null);
    }

    @Override
    public CscView view() {
        return all;
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return OptionalDouble.of((double) matrix.entries() / columns());
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        all.squaredNorms(optional(rowWeights, rows()), output(norms, columns()));
    }

    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        int count = ys.size();
        int batched = rows() <= NativeMemory.LONGEST_WINDOW / BATCH ? count - count % BATCH : 0;
        for (int k = 0; k < batched; k += BATCH) {
            applyBatch(ys.subList(k, k + BATCH), images.subList(k, k + BATCH));
        }
        DeviceMatrix.super.applyTransposed(ys.subList(batched, count), images.subList(batched, count));
    }

    private void applyBatch(List<DeviceVector> ys, List<DeviceVector> images) {
        try (NativeMemory.Chunk chunk = memory.allocateUnset((long) BATCH * rows())) {
            DoubleBuffer interleaved = chunk.window(0, BATCH * rows());
            for (int k = 0; k < BATCH; k++) {
                DoubleBuffer y = input(ys.get(k), rows());
                for (int i = 0; i < rows(); i++) {
                    interleaved.put(BATCH * i + k, y.get(i));
                }
            }
            all.applyTransposed(
                    interleaved,
                    images.stream().map(image -> output(image, columns())).toList());
        }
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new CpuSparseBlock(capacity);
    }

    private final class CpuSparseBlock implements ColumnBlock, SparseMap {
        private final int capacity;
        private CscView view = new CscView(loops, matrix, new int[0]);

        CpuSparseBlock(int capacity) {
            this.capacity = capacity;
        }

        @Override
        public CscView view() {
            return view;
        }

        @Override
        public void gather(int[] columns) {
            view = new CscView(loops, matrix, ColumnIndices.checked(columns, capacity, matrix.columns()));
        }

        @Override
        public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
            new SparseGram(view).write(loops, optional(rowWeights, matrix.rows()), gram);
        }
    }
}
