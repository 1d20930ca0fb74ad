package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A view of a matrix that charges every product to a budget, before it is taken. */
public record CountedMatrix(DeviceMatrix inner, ProductBudget budget) implements DeviceMatrix {
    /** An operator's column norms may take one in so many of the products that remain. */
    private static final int NORMS_SHARE = 10;

    /** Returns the matrix that a view counts for, or any other matrix itself. */
    public static DeviceMatrix unwrap(DeviceMatrix matrix) {
        return matrix instanceof CountedMatrix counted ? counted.inner : matrix;
    }

    @Override
    public int rows() {
        return inner.rows();
    }

    @Override
    public int columns() {
        return inner.columns();
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        budget.spend(1);
        inner.apply(x, image);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        budget.spend(1);
        inner.applyTransposed(y, image);
    }

    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        budget.spend(ys.size());
        inner.applyTransposed(ys, images);
    }

    @Override
    public void estimateTransposed(DeviceVector y, int[] exact, DeviceVector image) {
        budget.spend(1);
        inner.estimateTransposed(y, exact, image);
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        long most = Math.max(1, (long) (budget.remaining() / NORMS_SHARE));
        budget.spend((double) inner.squaredColumnNormsWithin(most, rowWeights, norms));
    }

    @Override
    public boolean estimateSquaredColumnNorms(DeviceVector norms) {
        if (entriesPerColumn().isEmpty()) {
            return DeviceMatrix.super.estimateSquaredColumnNorms(norms);
        }
        budget.spend(1);
        return inner.estimateSquaredColumnNorms(norms);
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return inner.entriesPerColumn();
    }

    @Override
    public long hostBytes() {
        return inner.hostBytes();
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new CountedBlock(inner.newBlock(capacity), this);
    }

    @Override
    public void close() {
        // The matrix belongs to the workspace.
    }

    private record CountedBlock(ColumnBlock inner, CountedMatrix whole) implements ColumnBlock {
        private void charge(double products) {
            boolean stored = whole.entriesPerColumn().isPresent();
            whole.budget.spend(stored ? products * columns() / whole.columns() : products);
        }

        @Override
        public int rows() {
            return inner.rows();
        }

        @Override
        public int columns() {
            return inner.columns();
        }

        @Override
        public void gather(int[] columns) {
            inner.gather(columns);
        }

        @Override
        public void apply(DeviceVector x, DeviceVector image) {
            charge(1);
            inner.apply(x, image);
        }

        @Override
        public void applyTransposed(DeviceVector y, DeviceVector image) {
            charge(1);
            inner.applyTransposed(y, image);
        }

        @Override
        public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
            gram(rowWeights, 0, gram);
        }

        /** Costs what {@link DeviceMatrix#entriesPerColumn} says, for the share of the triangle that is asked for. */
        @Override
        public void gram(@Nullable DeviceVector rowWeights, int firstRow, HostMatrix gram) {
            OptionalDouble entries = whole.entriesPerColumn();
            double share = firstRow == 0 ? 1 : 1 - Math.pow(firstRow / (double) columns(), 2);
            charge(share * columns() * (entries.isPresent() ? entries.getAsDouble() / rows() / 2 : 2));
            inner.gram(rowWeights, firstRow, gram);
        }

        @Override
        public void close() {
            inner.close();
        }
    }
}
