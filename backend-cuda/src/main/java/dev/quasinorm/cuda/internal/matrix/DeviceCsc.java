package dev.quasinorm.cuda.internal.matrix;

import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Grid;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.nio.DoubleBuffer;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** Compressed sparse columns in memory on the GPU that something else owns: values, then rows, then starts. */
final class DeviceCsc {
    /** The vectors in the kernels' {@code BATCH_PARAMETERS}. */
    private static final int BATCH = 4;

    private final Device device;
    private final int rows;
    private final int columns;
    private final int entries;
    private final int team;
    private final CUdeviceptr values;

    /** Queues the upload of a matrix to {@link #length} doubles of room. */
    DeviceCsc(Device device, SparseMatrix source, CUdeviceptr storage) {
        this.device = device;
        rows = source.rows();
        columns = source.columns();
        entries = source.entries();
        team = Grid.sparseTeam(columns, entries, longestColumn(source));
        values = storage;
        device.transfers().upload(values, DoubleBuffer.wrap(source.values()), entries);
        device.transfers().upload(rowIndices(), source.rowIndices(), 0, entries);
        device.transfers().upload(starts(), source.starts(), 0, columns + 1);
    }

    /** Returns how many doubles take the room of so many columns and entries. */
    static long length(int columns, long entries) {
        return entries + (entries + columns + 2) / 2;
    }

    private static int longestColumn(SparseMatrix source) {
        int[] starts = source.starts();
        int longest = 0;
        for (int j = 0; j < source.columns(); j++) {
            longest = Math.max(longest, starts[j + 1] - starts[j]);
        }
        return longest;
    }

    private CUdeviceptr rowIndices() {
        return DeviceMemory.skip(values, entries);
    }

    private CUdeviceptr starts() {
        return rowIndices().withByteOffset((long) entries * Integer.BYTES);
    }

    /** Queues the product of the transpose with each vector. They share passes over the entries, four to a pass. */
    void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        int first = 0;
        while (first < ys.size()) {
            boolean batch = ys.size() - first >= BATCH;
            int end = first + (batch ? BATCH : 1);
            Arguments arguments = arguments();
            ys.subList(first, end).forEach(y -> arguments.pointer(CudaVector.input(device, y, rows)));
            launch(
                    batch ? Kernel.SPARSE_TRANSPOSED_BATCH : Kernel.SPARSE_TRANSPOSED,
                    arguments,
                    images.subList(first, end));
            first = end;
        }
    }

    void squaredNorms(@Nullable DeviceVector weights, DeviceVector norms) {
        launch(
                Kernel.SPARSE_COLUMN_NORMS,
                arguments().pointer(CudaVector.input(device, weights, rows)),
                List.of(norms));
    }

    private Arguments arguments() {
        return new Arguments()
                .index(columns)
                .code(team)
                .pointer(starts())
                .pointer(rowIndices())
                .pointer(values);
    }

    private void launch(Kernel kernel, Arguments arguments, List<DeviceVector> results) {
        List<CUdeviceptr> targets = results.stream()
                .map(result -> CudaVector.output(device, result, columns))
                .toList();
        Grid grid = Grid.byColumn(columns, entries / columns, team);
        device.partialSums().launch(kernel, grid, arguments, targets, columns, false);
    }
}
