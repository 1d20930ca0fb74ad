package dev.quasinorm.cpu.internal.columns;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.cleared;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.optional;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;

import dev.quasinorm.cpu.internal.runtime.CpuVector;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.LinearMap;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/** A block that copies nothing: its vectors are spread over all the columns, and the whole matrix multiplies them. */
public class ScatterBlock implements ColumnBlock {
    private final NativeMemory memory;
    private final LinearMap whole;
    private final int capacity;
    private final DeviceVector wide;
    private int[] chosen = {};

    public ScatterBlock(NativeMemory memory, LinearMap whole, int capacity) {
        this.memory = memory;
        this.whole = whole;
        this.capacity = capacity;
        wide = new CpuVector(memory, whole.columns());
    }

    /** Returns the current columns. */
    protected final int[] chosen() {
        return chosen;
    }

    @Override
    public final int rows() {
        return whole.rows();
    }

    @Override
    public final int columns() {
        return chosen.length;
    }

    @Override
    public final void gather(int[] columns) {
        chosen = ColumnIndices.checked(columns, capacity, whole.columns());
    }

    @Override
    public final void apply(DeviceVector x, DeviceVector image) {
        DoubleBuffer from = input(x, chosen.length);
        DoubleBuffer spread = cleared(wide, whole.columns());
        for (int k = 0; k < chosen.length; k++) {
            spread.put(chosen[k], spread.get(chosen[k]) + from.get(k));
        }
        whole.apply(wide, image);
    }

    @Override
    public final void applyTransposed(DeviceVector y, DeviceVector image) {
        whole.applyTransposed(y, wide);
        DoubleBuffer all = input(wide, whole.columns());
        DoubleBuffer to = output(image, chosen.length);
        for (int k = 0; k < chosen.length; k++) {
            to.put(k, all.get(chosen[k]));
        }
    }

    /** Takes two products with the whole matrix for each column. */
    @Override
    public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
        DoubleBuffer weights = optional(rowWeights, rows());
        try (DeviceVector column = new CpuVector(memory, rows());
                DeviceVector narrow = new CpuVector(memory, chosen.length)) {
            for (int k = 0; k < chosen.length; k++) {
                cleared(narrow, chosen.length).put(k, 1);
                apply(narrow, column);
                DoubleBuffer entries = input(column, rows());
                for (int i = 0; weights != null && i < rows(); i++) {
                    entries.put(i, weights.get(i) * entries.get(i));
                }
                applyTransposed(column, narrow);
                gram.corner(chosen.length, chosen.length).writeColumn(k, narrow.read());
            }
        }
    }

    @Override
    public final void close() {
        wide.close();
    }
}
