package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Dense columns, stored in bands of rows so that no buffer limits their length. */
final class DensePool extends ColumnPool {
    /** The rows in a band, chosen so that some dozens of columns fit the second-level cache. */
    private static final int BAND = 1024;

    /** The rows that are gathered side by side for one matrix product. */
    private static final int STRIP = 256;

    /** The rows of a Gram matrix that one product gives, which is also the width of the waste above its diagonal. */
    private static final int PANEL = 32;

    /** Up to so many new rows of a Gram matrix, a pass for each is quicker than gathering the columns. */
    private static final int FEW = 3;

    /** The most columns that one buffer can hold a band of. */
    static final int WIDEST = Integer.MAX_VALUE / Double.BYTES / BAND;

    private final DenseAlgebra algebra;
    private final List<Rows> bands;
    private final List<DenseAlgebra.Allocation> storage = new ArrayList<>();
    private int capacity;

    DensePool(DenseAlgebra algebra, int rows, int features) {
        super(rows, features);
        this.algebra = algebra;
        bands = split(new Rows(0, rows), BAND);
        bands.forEach(band -> storage.add(algebra.allocate(band.count(), 0)));
    }

    /** Cuts a range at the multiples of a length. */
    private static List<Rows> split(Rows range, int length) {
        List<Rows> parts = new ArrayList<>();
        for (int from = range.from(); from < range.to(); from += length - from % length) {
            parts.add(new Rows(from, Math.min(range.to(), from + length - from % length)));
        }
        return parts;
    }

    /** Returns all the columns on rows that lie within one band. */
    private HostMatrix view(Rows rows) {
        return storage.get(rows.from() / BAND).matrix().view(rows.from() % BAND, 0, rows.count(), capacity);
    }

    @Override
    void grow(int held, int wanted) {
        if (wanted > capacity) {
            // Grow generously: untouched memory costs nothing, and each reallocation leaves its old pages behind.
            capacity = Math.max(wanted, Math.min(Math.min(target() + 1, WIDEST), 4 * wanted));
            for (int b = 0; b < bands.size(); b++) {
                int height = bands.get(b).count();
                try (DenseAlgebra.Allocation old = storage.set(b, algebra.allocate(height, capacity))) {
                    copy(old.matrix(), Vectors.range(held), view(bands.get(b)));
                }
            }
        }
    }

    private static void copy(HostMatrix source, int[] places, HostMatrix target) {
        for (int k = 0; k < places.length; k++) {
            target.buffer().put(target.index(0, k), source.buffer(), source.index(0, places[k]), source.rows());
        }
    }

    @Override
    void store(int place, Column column) {
        double[] full =
                column.rows() == null ? column.values() : Vectors.spread(column.values(), column.rows(), rows());
        for (Rows band : bands) {
            HostMatrix view = view(band);
            view.buffer().put(view.index(0, place), full, band.from(), band.count());
        }
    }

    @Override
    public Column column(int column) {
        double[] values = new double[rows()];
        for (Rows band : bands) {
            HostMatrix view = view(band);
            view.buffer().get(view.index(0, place(column)), values, band.from(), band.count());
        }
        return new Column(null, values);
    }

    @Override
    public long entries(int[] columns) {
        return (long) rows() * columns.length;
    }

    @Override
    public List<Rows> bands() {
        return bands;
    }

    @Override
    public void add(int[] columns, double[] x, int width, Rows band, double[] z) {
        if (width == 1) {
            algebra.addColumns(view(band), places(columns), x, z, band.from());
            return;
        }
        double[][] images = multiply(columns, BlockVectors.deinterleave(x, width), band);
        for (int k = 0; k < width; k++) {
            for (int i = 0; i < band.count(); i++) {
                z[(band.from() + i) * width + k] += images[k][i];
            }
        }
    }

    @Override
    public void dot(int[] columns, double[] x, int width, Rows band, double[] y) {
        if (width == 1) {
            algebra.dotColumns(view(band), places(columns), x, y, band.from());
        } else {
            dotGathered(columns, x, width, band, y, false);
        }
    }

    @Override
    public void dotSquares(int[] columns, double[] x, int width, Rows band, double[] y) {
        dotGathered(columns, x, width, band, y, true);
    }

    /** Row-major X and Y are the column-major X' and Y', so this computes {@code X' += Y' B}. */
    private void dotGathered(int[] columns, double[] x, int width, Rows band, double[] y, boolean squared) {
        int[] places = places(columns);
        double[] column = new double[STRIP];
        try (DenseAlgebra.Allocation left = algebra.allocate(width * STRIP, 1);
                DenseAlgebra.Allocation right = algebra.allocate(STRIP, places.length);
                DenseAlgebra.Allocation result = algebra.allocate(width * places.length, 1)) {
            result.matrix().writeColumn(0, x);
            for (Rows strip : split(band, STRIP)) {
                HostMatrix gathered = right.matrix().corner(strip.count(), places.length);
                copy(view(strip), places, gathered);
                for (int k = 0; squared && k < places.length; k++) {
                    gathered.readColumn(k, column);
                    scale(column, column);
                    gathered.writeColumn(k, column);
                }
                HostMatrix factors = reshaped(left.matrix(), width, strip.count());
                factors.buffer().put(factors.offset(), y, strip.from() * width, strip.count() * width);
                algebra.addProduct(factors, false, gathered, reshaped(result.matrix(), width, places.length));
            }
            result.matrix().readColumn(0, x);
        }
    }

    private static HostMatrix reshaped(HostMatrix vector, int rows, int columns) {
        return new HostMatrix(vector.buffer(), vector.offset(), rows, columns, rows);
    }

    @Override
    public double[][] multiply(int[] columns, double[][] xs, Rows range) {
        int[] places = places(columns);
        double[][] images = new double[xs.length][range.count()];
        double[] zeros = new double[STRIP];
        try (DenseAlgebra.Allocation left = algebra.allocate(STRIP, places.length);
                DenseAlgebra.Allocation right = algebra.allocate(places.length, xs.length);
                DenseAlgebra.Allocation result = algebra.allocate(STRIP, xs.length)) {
            IntStream.range(0, xs.length).forEach(k -> right.matrix().writeColumn(k, xs[k]));
            for (Rows strip : split(range, STRIP)) {
                HostMatrix gathered = left.matrix().corner(strip.count(), places.length);
                HostMatrix product = result.matrix().corner(strip.count(), xs.length);
                copy(view(strip), places, gathered);
                for (int k = 0; k < xs.length; k++) {
                    product.writeColumn(k, zeros);
                }
                algebra.addProduct(gathered, false, right.matrix(), product);
                for (int k = 0; k < xs.length; k++) {
                    product.buffer().get(product.index(0, k), images[k], strip.from() - range.from(), strip.count());
                }
            }
        }
        return images;
    }

    @Override
    public void gram(int[] columns, int known, double @Nullable [] weights, Rows range, HostMatrix gram) {
        int order = columns.length;
        int[] places = places(columns);
        if (order - known <= FEW) {
            for (int row = known; row < order; row++) {
                gramRow(Arrays.copyOf(places, row + 1), weights, range, gram);
            }
            return;
        }
        double[] zeros = new double[order - known];
        HostMatrix rows = gram.view(known, 0, order - known, order);
        for (int j = 0; j < order; j++) {
            rows.writeColumn(j, zeros);
        }
        try (DenseAlgebra.Allocation room = algebra.allocate(STRIP, order)) {
            for (Rows strip : split(range, STRIP)) {
                HostMatrix gathered = room.matrix().corner(strip.count(), order);
                gather(places, weights, strip, gathered);
                for (int first = known; first < order; first += PANEL) {
                    int width = Math.min(PANEL, order - first);
                    algebra.addProduct(
                            gathered.view(0, first, strip.count(), width),
                            true,
                            gathered.corner(strip.count(), first + width),
                            gram.view(first, 0, width, first + width));
                }
            }
        }
    }

    private void gramRow(int[] places, double @Nullable [] weights, Rows range, HostMatrix gram) {
        int row = places.length - 1;
        double[] sums = new double[places.length];
        double[] own = new double[BAND];
        for (Rows band : split(range, BAND)) {
            HostMatrix view = view(band);
            view.readColumn(places[row], own);
            for (int i = 0; weights != null && i < band.count(); i++) {
                own[i] *= weights[band.from() + i];
            }
            algebra.dotColumns(view, places, sums, own, 0);
        }
        for (int j = 0; j <= row; j++) {
            gram.set(row, j, sums[j]);
        }
    }

    /** Copies a strip of some columns, each row times the root of its weight. */
    private void gather(int[] places, double @Nullable [] weights, Rows strip, HostMatrix target) {
        HostMatrix source = view(strip);
        if (weights == null) {
            copy(source, places, target);
            return;
        }
        double[] roots = Arrays.copyOfRange(weights, strip.from(), strip.to());
        double[] values = new double[roots.length];
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(roots[i]);
        }
        for (int k = 0; k < places.length; k++) {
            source.readColumn(places[k], values);
            scale(values, roots);
            target.writeColumn(k, values);
        }
    }

    private static void scale(double[] values, double[] factors) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factors[i];
        }
    }

    @Override
    public void close() {
        storage.forEach(DenseAlgebra.Allocation::close);
    }
}
