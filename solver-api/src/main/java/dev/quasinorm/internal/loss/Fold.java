package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnCosts;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a pool that a problem is fitted to, and the units in which it sees the features. Its unknowns are the
 * coefficients of the standardised features, and then any intercept. Among several classes, each of those stands for
 * a block of entries, and a list of entries must hold whole blocks.
 */
public final class Fold implements LinearPredictor {
    /** The largest ratio of a column's shift to its scale. Centring a Gram matrix then loses 10 of its 16 digits. */
    private static final double REMOTE = 1e5;

    private final ColumnPool pool;
    private final LossFunction function;
    private final ColumnPool.Rows heldOut;
    private final Standardization units;
    private final double @Nullable [] squaredNorms;
    private final Ridge ridge;
    private final int width;
    private final double weight;
    private final double magnitude;
    private final double sampleCurvature;

    /** Some of the pool's columns, and a block of factors for each. */
    public record Combination(int[] columns, double[] factors) {}

    /**
     * Takes the loss on all the pool's rows, of which a range, perhaps empty, gets a weight of zero.
     *
     * @param squaredNorms those of the standardised columns, or null if each is about the sum of the weights
     * @param ridge gives the ridge term for that sum
     */
    public Fold(
            ColumnPool pool,
            LossFunction all,
            ColumnPool.Rows heldOut,
            Standardization units,
            double @Nullable [] squaredNorms,
            DoubleFunction<Ridge> ridge) {
        this.pool = pool;
        this.heldOut = heldOut;
        this.units = units;
        this.squaredNorms = squaredNorms;
        double[] given = all.weights();
        double[] weights = given == null ? Vectors.ones(pool.rows()) : given.clone();
        Arrays.fill(weights, heldOut.from(), heldOut.to(), 0);
        function = heldOut.count() == 0 ? all : all.withWeights(weights);
        width = all.width();
        weight = Vectors.sum(weights);
        this.ridge = ridge.apply(weight);
        magnitude = function.valueAtZero();
        sampleCurvature = function.typicalCurvature();
    }

    /** Returns the columns. */
    public ColumnPool pool() {
        return pool;
    }

    /** Returns the rows whose weight is zero here. */
    public ColumnPool.Rows heldOut() {
        return heldOut;
    }

    /** Returns the centre and the scale of each feature. */
    public Standardization units() {
        return units;
    }

    /** Returns the sum of the weights. */
    public double weight() {
        return weight;
    }

    @Override
    public LossFunction function() {
        return function;
    }

    @Override
    public Ridge ridge() {
        return ridge;
    }

    @Override
    public int size() {
        return pool.target() * width;
    }

    @Override
    public double magnitude() {
        return magnitude;
    }

    @Override
    public double roundingShare(double value) {
        return function.roundingShare(value / weight);
    }

    @Override
    public double squaredNorm(int entry) {
        int column = columnOf(entry);
        return omits(column) ? 0 : squaredNorms == null ? weight : squaredNorms[column];
    }

    @Override
    public double curvature(int entry) {
        return omits(columnOf(entry)) ? 0 : sampleCurvature * squaredNorm(entry) + ridge.curvature(entry);
    }

    @Override
    public double storedCurvature(int entry) {
        double shift = shift(columnOf(entry)) / units.scale(columnOf(entry));
        return curvature(entry) + sampleCurvature * weight * shift * shift;
    }

    @Override
    public double[] predict(int[] entries, double[] x) {
        Combination some = predictions(entries, x);
        double[] image = new double[pool.rows() * width];
        pool.bands().forEach(band -> pool.add(some.columns(), some.factors(), width, band, image));
        return image;
    }

    @Override
    public List<ColumnPool.Column> columns(int[] entries) {
        return Arrays.stream(entries)
                .mapToObj(entry -> pool.column(columnOf(entry)))
                .toList();
    }

    @Override
    public ColumnCosts costs(int[] entries) {
        return pool.costs(columnsOf(entries));
    }

    /** Returns the number of entries for each column. */
    public int width() {
        return width;
    }

    /** Returns the column that an entry multiplies. */
    int columnOf(int entry) {
        return width == 1 ? entry : entry / width;
    }

    /** Returns the columns that some entries multiply, each once. */
    public int[] columnsOf(int[] entries) {
        return BlockVectors.of(entries, width());
    }

    /** Tells whether a column is left out, and so counts as zero. */
    public boolean omits(int column) {
        return Double.isInfinite(units.scale(column));
    }

    /**
     * Leaves a column out if its spread here is lost beside its distance from the pool's centre, and tells whether it
     * did.
     */
    public boolean omitIfRemote(int column) {
        boolean remote = heldOut.count() > 0 && Math.abs(shift(column)) > REMOTE * units.scale(column);
        if (remote) {
            units.scales()[column] = Double.POSITIVE_INFINITY;
        }
        return remote;
    }

    /** Returns what must be taken from the pool's copy of a column to centre it for this fold. */
    public double shift(int column) {
        return units.centre(column) - pool.centre(column);
    }

    /** Returns the predictions of a point on some entries, which may lack its zeros. The column of ones comes first. */
    public Combination predictions(int[] entries, double[] x) {
        int[] support = Vectors.where(x.length, k -> x[k] != 0 && columnOf(entries[k]) != pool.ones());
        int[] columns = Vectors.concat(new int[] {pool.ones()}, columnsOf(Vectors.pick(entries, support)));
        double[] factors = new double[columns.length * width];
        for (int k = 0; k < x.length; k++) {
            if (entries[k] >= pool.ones() * width) {
                factors[entries[k] - pool.ones() * width] = x[k];
            }
        }
        int place = 0;
        for (int k : support) {
            int column = columnOf(entries[k]);
            int output = entries[k] - column * width;
            place += columns[place] == column ? 0 : 1;
            factors[place * width + output] = x[k] / units.scale(column);
            factors[output] -= factors[place * width + output] * shift(column);
        }
        return new Combination(columns, factors);
    }

    /**
     * Turns a vector's products with the pool's columns into those with the standardised ones.
     *
     * @param sums its product with the ones
     */
    double[] standardize(int[] columns, double[] products, double... sums) {
        int width = sums.length;
        double[] slopes = new double[products.length];
        for (int c = 0; c < columns.length; c++) {
            double shift = shift(columns[c]);
            double scale = units.scale(columns[c]);
            for (int k = 0; k < width; k++) {
                slopes[c * width + k] = (products[c * width + k] - shift * sums[k]) / scale;
            }
        }
        return slopes;
    }

    /**
     * Standardises the last rows of the lower triangle of a Gram matrix, in place.
     *
     * @param sums each column's product with the ones
     * @param total that of the ones with themselves
     */
    void standardize(int[] columns, int known, double[] sums, double total, HostMatrix gram) {
        int order = columns.length;
        double[] shifts = new double[order];
        double[] centred = new double[order];
        double[] inverses = new double[order];
        for (int k = 0; k < order; k++) {
            shifts[k] = shift(columns[k]);
            centred[k] = sums[k] - shifts[k] * total;
            inverses[k] = 1 / units.scale(columns[k]);
        }
        double[] column = new double[order];
        for (int j = 0; j < order && known < order; j++) {
            int first = Math.max(j, known);
            gram.buffer().get(gram.index(first, j), column, first, order - first);
            for (int i = first; i < order; i++) {
                column[i] = (column[i] - shifts[i] * sums[j] - shifts[j] * centred[i]) * inverses[i] * inverses[j];
            }
            gram.buffer().put(gram.index(first, j), column, first, order - first);
        }
    }

    /** Returns a standardised column. It stays sparse if the fold does not centre it. */
    ColumnPool.Column column(int column) {
        ColumnPool.Column stored = pool.column(column);
        double shift = shift(column);
        double inverse = 1 / units.scale(column);
        int[] rows = stored.rows();
        double[] values = rows == null || shift == 0
                ? stored.values().clone()
                : Vectors.spread(stored.values(), rows, pool.rows());
        for (int i = 0; i < values.length; i++) {
            values[i] = (values[i] - shift) * inverse;
        }
        return new ColumnPool.Column(shift == 0 ? rows : null, values);
    }

    /** Returns the change in the predictions for each unit of a step in a direction, on some entries. */
    ColumnPool.Column image(int[] entries, double[] direction) {
        if (entries.length == 1) {
            return column(entries[0]);
        }
        if (entries.length > width) {
            return new ColumnPool.Column(null, predict(entries, direction));
        }
        ColumnPool.Column column = column(columnOf(entries[0]));
        double[] image = new double[column.values().length * width];
        BlockVectors.scatter(direction, 0, width, column.values(), Vectors.range(column.values().length), image);
        return new ColumnPool.Column(column.rows(), image);
    }
}
