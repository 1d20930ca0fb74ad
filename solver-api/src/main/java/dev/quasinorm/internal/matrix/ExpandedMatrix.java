package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The real matrix of a problem with complex data or jointly sparse columns, without forming it. All right-hand sides
 * ("sides") share each pass over A.
 */
public final class ExpandedMatrix implements DeviceMatrix {
    private final Backend backend;
    private final DeviceMatrix real;
    private final @Nullable DeviceMatrix imaginary;
    private final int sides;
    private final Interleaving interleaving;
    private final List<DeviceVector> tall;
    private final List<DeviceVector> wide;

    /**
     * Views the parts of A, for as long as the scope lives.
     *
     * @param sides the number of columns of b
     * @param width the real numbers in a row of b
     */
    public ExpandedMatrix(Scope scope, DeviceMatrix real, @Nullable DeviceMatrix imaginary, int sides, int width) {
        interleaving = new Interleaving(width);
        this.backend = scope.backend();
        this.real = real;
        this.imaginary = imaginary;
        this.sides = sides;
        tall = Stream.generate(() -> scope.vector(real.rows())).limit(width).toList();
        wide = Stream.generate(() -> scope.vector(real.columns())).limit(width).toList();
    }

    DeviceMatrix realPart() {
        return real;
    }

    /** Returns the number of columns of b. */
    public int sides() {
        return sides;
    }

    @Override
    public int rows() {
        return real.rows() * interleaving.width();
    }

    @Override
    public int columns() {
        return real.columns() * interleaving.width();
    }

    private double[] product(double[] v, boolean adjoint) {
        return interleaving.product(real, imaginary, adjoint, v, (part, vectors) -> {
            for (int c = 0; c < vectors.length; c++) {
                (adjoint ? tall : wide).get(c).write(vectors[c]);
            }
            if (adjoint) {
                part.applyTransposed(tall, wide);
            } else {
                IntStream.range(0, vectors.length).forEach(c -> part.apply(wide.get(c), tall.get(c)));
            }
            return (adjoint ? wide : tall).stream().map(DeviceVector::read).toArray(double[][]::new);
        });
    }

    /** A sparse x goes through a block of its columns, so that the sides do not each take a pass. */
    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        double[] values = x.read();
        int[] support = Vectors.support(values);
        if (2 * support.length > values.length || entriesPerColumn().isEmpty()) {
            image.write(product(values, false));
            return;
        }
        try (ExpandedBlock block = new ExpandedBlock(backend, real, imaginary, interleaving)) {
            block.gather(support);
            image.write(block.apply(Vectors.pick(values, support)));
        }
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        image.write(product(y.read(), true));
    }

    /** The weights must be alike along each row of b. */
    @Override
    public void squaredColumnNorms(@Nullable DeviceVector rowWeights, DeviceVector norms) {
        squaredColumnNormsWithin(Long.MAX_VALUE, rowWeights, norms);
    }

    /** A product with this matrix is one with each of its parts. */
    @Override
    public long squaredColumnNormsWithin(long products, @Nullable DeviceVector rowWeights, DeviceVector norms) {
        DeviceVector weights = rowWeights == null ? null : tall.get(0);
        if (rowWeights != null) {
            tall.get(0).write(interleaving.component(rowWeights.read(), 0));
        }
        long taken = real.squaredColumnNormsWithin(products, weights, wide.get(0));
        double[] sums = wide.get(0).read();
        if (imaginary != null) {
            taken = Math.max(taken, imaginary.squaredColumnNormsWithin(products, weights, wide.get(0)));
            sums = Vectors.axpy(sums, 1, wide.get(0).read());
        }
        norms.write(Vectors.repeatEach(sums, interleaving.width()));
        return taken;
    }

    @Override
    public OptionalDouble entriesPerColumn() {
        return imaginary == null || imaginary.entriesPerColumn().isPresent()
                ? real.entriesPerColumn()
                : OptionalDouble.empty();
    }

    @Override
    public ColumnBlock newBlock(int capacity) {
        return new ExpandedBlock(backend, real, imaginary, interleaving);
    }

    @Override
    public void close() {
        // The parts belong to the workspace, and the vectors to the scope.
    }
}
