package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.LinearMap;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A matrix whose last column is ones, seen under a {@link Standardization} without being copied. */
public final class StandardizedMatrix implements DeviceMatrix {
    private final Backend backend;
    private final DeviceMatrix source;
    private final Standardization units;
    private final DeviceVector wide;

    /** Views a matrix, for as long as the scope lives. */
    public StandardizedMatrix(Scope scope, DeviceMatrix source, Standardization units) {
        backend = scope.backend();
        this.source = source;
        this.units = units;
        wide = scope.vector(source.columns() + 1);
    }

    @Override
    public int rows() {
        return source.rows();
    }

    @Override
    public int columns() {
        return source.columns();
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return source.entriesPerColumn();
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        apply(source, j -> j, x, image);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        applyTransposed(source, j -> j, columns(), y, image);
    }

    /** The map's last column is the ones, and the others are those of the given entries. */
    private void apply(LinearMap map, IntUnaryOperator entry, DeviceVector x, DeviceVector image) {
        double[] raw = Arrays.copyOf(x.read(), map.columns());
        double shift = 0;
        for (int k : Vectors.support(raw)) {
            raw[k] /= units.scale(entry.applyAsInt(k));
            shift += raw[k] * units.centre(entry.applyAsInt(k));
        }
        raw[raw.length - 1] -= shift;
        wide.write(raw);
        map.apply(wide, image);
    }

    @Override
    public void applyTransposed(List<DeviceVector> ys, List<DeviceVector> images) {
        source.applyTransposed(ys, images);
        images.forEach(image -> image.write(standardize(image.read(), j -> j, columns())));
    }

    private void applyTransposed(LinearMap map, IntUnaryOperator entry, int count, DeviceVector y, DeviceVector image) {
        map.applyTransposed(y, wide);
        image.write(standardize(wide.read(), entry, count));
    }

    /** Turns a vector's products with some plain columns, and last with the ones, into those with this matrix's. */
    private double[] standardize(double[] raw, IntUnaryOperator entry, int count) {
        double[] slopes = new double[count];
        for (int k = 0; k < count; k++) {
            int j = entry.applyAsInt(k);
            slopes[k] = (raw[k] - units.centre(j) * raw[raw.length - 1]) / units.scale(j);
        }
        return slopes;
    }

    /** Returns each column's {@code centre / scale} if the matrix is or wraps a standardised view, and else zero. */
    public static IntToDoubleFunction shiftsOf(DeviceMatrix matrix) {
        DeviceMatrix plain = CountedMatrix.unwrap(matrix);
        if (plain instanceof ExpandedMatrix expanded) {
            IntToDoubleFunction ofColumns = shiftsOf(expanded.realPart());
            int width = expanded.columns() / expanded.realPart().columns();
            return entry -> ofColumns.applyAsDouble(entry / width);
        }
        return plain instanceof StandardizedMatrix view ? j -> view.units.centre(j) / view.units.scale(j) : j -> 0;
    }

    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        source.squaredColumnNorms(rowWeights, wide);
        double[] squares = wide.read();
        try (Scope scope = new Scope(backend)) {
            source.applyTransposed(rowWeights == null ? scope.vector(Vectors.ones(rows())) : rowWeights, wide);
        }
        double[] sums = wide.read();
        double total = sums[sums.length - 1];
        Arrays.setAll(squares, j -> Math.max(0, units.product(j, j, squares[j], sums[j], sums[j], total)));
        norms.write(squares);
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new StandardizedBlock(source.newBlock(capacity + 1));
    }

    @Override
    public void close() {
        // The source belongs to the workspace, and the vector to the scope.
    }

    /** Holds the ones after its own columns. */
    private final class StandardizedBlock implements ColumnBlock {
        private final ColumnBlock inner;
        private int[] chosen = {};

        StandardizedBlock(ColumnBlock inner) {
            this.inner = inner;
        }

        @Override
        public int rows() {
            return source.rows();
        }

        @Override
        public int columns() {
            return chosen.length;
        }

        @Override
        public void gather(int[] columns) {
            chosen = columns.clone();
            inner.gather(Vectors.concat(columns, new int[] {source.columns() - 1}));
        }

        @Override
        public void apply(DeviceVector x, DeviceVector image) {
            StandardizedMatrix.this.apply(inner, k -> chosen[k], x, image);
        }

        @Override
        public void applyTransposed(DeviceVector y, DeviceVector image) {
            StandardizedMatrix.this.applyTransposed(inner, k -> chosen[k], chosen.length, y, image);
        }

        @Override
        public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
            gram(rowWeights, 0, gram);
        }

        /** The last row of the source's Gram matrix holds every column's sum. */
        @Override
        public void gram(@Nullable DeviceVector rowWeights, int firstRow, HostMatrix gram) {
            int ones = chosen.length;
            try (Scope scope = new Scope(backend)) {
                HostMatrix raw = scope.matrix(ones + 1, ones + 1);
                inner.gram(rowWeights, firstRow, raw);
                double[] sums = new double[ones + 1];
                Arrays.setAll(sums, j -> raw.get(ones, j));
                for (int j = 0; j < ones; j++) {
                    for (int i = Math.max(j, firstRow); i < ones; i++) {
                        gram.set(
                                i, j, units.product(chosen[i], chosen[j], raw.get(i, j), sums[i], sums[j], sums[ones]));
                    }
                }
            }
        }

        @Override
        public void close() {
            inner.close();
        }
    }
}
