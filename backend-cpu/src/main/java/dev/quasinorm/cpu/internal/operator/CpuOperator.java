package dev.quasinorm.cpu.internal.operator;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;

import dev.quasinorm.cpu.internal.columns.ScatterBlock;
import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.data.Operator;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A matrix that is known only by its products, which take their vectors on the heap. */
public final class CpuOperator implements DeviceMatrix {
    private final NativeMemory memory;
    private final Operator operator;
    private final double[] tall;
    private final double[] wide;

    public CpuOperator(NativeMemory memory, Operator operator) {
        this.memory = memory;
        this.operator = operator;
        tall = new double[operator.rows()];
        wide = new double[operator.columns()];
    }

    @Override
    public int rows() {
        return tall.length;
    }

    @Override
    public int columns() {
        return wide.length;
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return OptionalDouble.empty();
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        input(x, wide.length).get(0, wide);
        operator.apply(wide, tall);
        image.write(tall);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        input(y, tall.length).get(0, tall);
        operator.applyTransposed(tall, wide);
        image.write(wide);
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        squaredColumnNormsWithin(Long.MAX_VALUE, rowWeights, norms);
    }

    @Override
    public long squaredColumnNormsWithin(long products, @Nullable DeviceVector rowWeights, DeviceVector norms) {
        Optional<double[]> known = rowWeights == null ? operator.squaredColumnNorms() : Optional.empty();
        if (known.isPresent()) {
            norms.write(known.get());
            return 0;
        }
        double[] weights = new double[rows()];
        if (rowWeights == null) {
            Arrays.fill(weights, 1);
        } else {
            input(rowWeights, rows()).get(0, weights);
        }
        OperatorNorms found = new OperatorNorms(operator, weights, products);
        norms.write(found.squares());
        return found.products();
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new ScatterBlock(memory, this, capacity);
    }

    @Override
    public void close() {}
}
