package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.ColumnBlock;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chosen columns of an {@link ExpandedMatrix}. It holds each column of A that they come from once. */
final class ExpandedBlock implements ColumnBlock {
    private final DeviceMatrix realSource;
    private final @Nullable DeviceMatrix imaginarySource;
    private final Interleaving interleaving;
    private final Scope scope;
    private @Nullable Parts parts;

    /** For each chosen column, its index among all the entries that the held columns of A stand for. */
    private int[] indices = {};

    /** The blocks of A's parts, and a vector for each end of a product. */
    private record Parts(
            int capacity, ColumnBlock real, @Nullable ColumnBlock imaginary, DeviceVector wide, DeviceVector tall) {}

    ExpandedBlock(Backend backend, DeviceMatrix real, @Nullable DeviceMatrix imaginary, Interleaving interleaving) {
        realSource = real;
        imaginarySource = imaginary;
        this.interleaving = interleaving;
        scope = new Scope(backend);
    }

    @Override
    public int rows() {
        return realSource.rows() * interleaving.width();
    }

    @Override
    public int columns() {
        return indices.length;
    }

    @Override
    public void gather(int[] columns) {
        int width = interleaving.width();
        Partition sources = Partition.of(columns.length, k -> columns[k] / width);
        int[] held = IntStream.range(0, sources.count())
                .map(k -> columns[sources.first(k)] / width)
                .toArray();
        indices = IntStream.range(0, columns.length)
                .map(k -> sources.groupOf(k) * width + columns[k] % width)
                .toArray();
        if (parts == null || parts.capacity() < held.length) {
            int capacity = parts == null ? held.length : Math.min(realSource.columns(), 2 * held.length);
            scope.close();
            parts = new Parts(
                    capacity,
                    scope.own(realSource.newBlock(capacity)),
                    imaginarySource == null ? null : scope.own(imaginarySource.newBlock(capacity)),
                    scope.vector(capacity),
                    scope.vector(realSource.rows()));
        }
        parts.real().gather(held);
        if (parts.imaginary() != null) {
            parts.imaginary().gather(held);
        }
    }

    private Parts parts() {
        return Objects.requireNonNull(parts, "gather some columns first");
    }

    @Override
    public void apply(DeviceVector x, DeviceVector image) {
        image.write(apply(x.read()));
    }

    double[] apply(double[] x) {
        return product(Vectors.spread(x, indices, parts().real().columns() * interleaving.width()), false);
    }

    @Override
    public void applyTransposed(DeviceVector y, DeviceVector image) {
        image.write(Vectors.pick(product(y.read(), true), indices));
    }

    private double[] product(double[] v, boolean adjoint) {
        return interleaving.product(
                parts().real(),
                parts().imaginary(),
                adjoint,
                v,
                (part, vectors) -> Arrays.stream(vectors)
                        .map(vector -> multiply(part, adjoint, vector))
                        .toArray(double[][]::new));
    }

    private double[] multiply(ColumnBlock part, boolean transposed, double[] vector) {
        DeviceVector wide = parts().wide();
        DeviceVector tall = parts().tall();
        if (transposed) {
            tall.write(vector);
            part.applyTransposed(tall, wide);
            return wide.read();
        }
        wide.write(vector);
        part.apply(wide, tall);
        return tall.read();
    }

    /** Entries for different columns of b are zero. The two parts of a complex sample must have the same weight. */
    @Override
    public void gram(@Nullable DeviceVector rowWeights, HostMatrix gram) {
        int width = interleaving.width();
        int pair = imaginarySource == null ? 1 : 2;
        double[] all = rowWeights == null ? Vectors.ones(rows()) : rowWeights.read();
        double[] zeros = new double[gram.rows()];
        IntStream.range(0, indices.length).forEach(j -> gram.writeColumn(j, zeros));
        int order = parts().real().columns();
        try (Scope inner = new Scope(scope.backend())) {
            HostMatrix even = inner.matrix(order, order);
            HostMatrix mixed = inner.matrix(order, order);
            double[] last = null;
            for (int side = 0; side < width / pair; side++) {
                double[] weights = interleaving.component(all, side * pair);
                if (!Arrays.equals(weights, last)) {
                    ownGram(weights, even, mixed);
                }
                last = weights;
                int own = side;
                scatter(Vectors.where(indices.length, k -> indices[k] % width / pair == own), even, mixed, gram);
            }
        }
    }

    /** Writes {@code R' W R + I' W I} and, if there is an imaginary part I, {@code R' W I}. */
    private void ownGram(double[] weights, HostMatrix even, HostMatrix mixed) {
        parts().tall().write(weights);
        parts().real().gram(parts().tall(), even);
        ColumnBlock imaginary = parts().imaginary();
        if (imaginary == null) {
            return;
        }
        imaginary.gram(parts().tall(), mixed);
        for (int j = 0; j < even.rows(); j++) {
            for (int i = j; i < even.rows(); i++) {
                even.set(i, j, even.get(i, j) + mixed.get(i, j));
            }
            double[] column = multiply(imaginary, false, Vectors.spread(new double[] {1}, new int[] {j}, even.rows()));
            mixed.writeColumn(j, multiply(parts().real(), true, Vectors.times(weights, column)));
        }
    }

    private void scatter(int[] places, HostMatrix even, HostMatrix mixed, HostMatrix gram) {
        int width = interleaving.width();
        for (int b = 0; b < places.length; b++) {
            for (int a = b; a < places.length; a++) {
                int i = indices[places[a]];
                int j = indices[places[b]];
                int turn = i % width - j % width;
                gram.set(
                        places[a],
                        places[b],
                        turn == 0
                                ? even.symmetric(i / width, j / width)
                                : turn * (mixed.get(i / width, j / width) - mixed.get(j / width, i / width)));
            }
        }
    }

    @Override
    public void close() {
        scope.close();
    }
}
