package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * The linear functions of the unpenalised entries that must not fall if the loss is never to rise.
 *
 * <p>A sample has a margin over each class but its own. A proportion belongs to both classes, and a positive count
 * resists both a rise and a fall, so each has two opposite margins. After the samples' margins come the entries
 * themselves, which count if they must not be negative. Only signs matter, so columns and rows are scaled freely.
 */
final class Margins {
    /** The least share of a column's largest value that serves as its scale. */
    private static final double LEAST_SCALE = 1e-6;

    private final LossFunction function;
    private final int width;
    private final int sides;
    private final int samples;
    private final int[][] rows;
    private final double[][] values;

    /** One over the norm of each sample's row, or zero if the sample does not count. */
    private final double[] factors;

    /** Takes the unpenalised columns, each of which has an entry for each of a sample's predictions. */
    Margins(LossFunction function, List<ColumnPool.Column> columns) {
        this.function = function;
        width = function.width();
        sides = Math.max(2, width);
        samples = function.targets().length;
        int[] all = Vectors.range(samples);
        rows = columns.stream()
                .map(column -> Objects.requireNonNullElse(column.rows(), all))
                .toArray(int[][]::new);
        values = new double[rows.length][];
        double[] squares = new double[samples];
        for (int c = 0; c < rows.length; c++) {
            values[c] = scaled(rows[c], columns.get(c).values());
            Vectors.scatter(1, Vectors.times(values[c], values[c]), rows[c], squares);
        }
        factors = new double[samples];
        Arrays.setAll(factors, i -> squares[i] > 0 ? 1 / Math.sqrt(squares[i]) : 0);
    }

    /** Divides a column by about its geometric mean, which resists outliers, and zeroes the rows without weight. */
    private double[] scaled(int[] where, double[] column) {
        int[] counted = Vectors.where(column.length, k -> column[k] != 0 && function.weight(where[k]) > 0);
        double[] scaled = new double[column.length];
        double logarithms = 0;
        double largest = 0;
        for (int k : counted) {
            logarithms += Math.getExponent(column[k]);
            largest = Math.max(largest, Math.abs(column[k]));
        }
        double scale = Math.max(Math.pow(2, logarithms / counted.length), LEAST_SCALE * largest);
        for (int k : counted) {
            scaled[k] = column[k] / scale;
        }
        return scaled;
    }

    /** Returns the number of entries. */
    int size() {
        return rows.length * width;
    }

    /** Returns the margins that exist, given which columns' entries must not be negative. */
    int[] all(IntPredicate constrained) {
        return Vectors.where(
                samples * sides + size(),
                margin -> isOfSample(margin)
                        ? exists(sample(margin), margin % sides)
                        : constrained.test(entry(margin) / width));
    }

    private boolean exists(int sample, int side) {
        return function.weight(sample) > 0 && function.hasMargin(sample, side);
    }

    boolean isOfSample(int margin) {
        return margin < samples * sides;
    }

    int sample(int margin) {
        return margin / sides;
    }

    private int entry(int margin) {
        return margin - samples * sides;
    }

    /** Returns the values of some margins at a direction. */
    double[] at(int[] margins, double[] direction) {
        double[] z = new double[samples * width];
        for (int c = 0; c < rows.length; c++) {
            BlockVectors.scatter(direction, c, width, values[c], rows[c], z);
        }
        double[] at = new double[margins.length];
        Arrays.setAll(at, k -> isOfSample(margins[k]) ? lead(margins[k], z) : direction[entry(margins[k])]);
        return at;
    }

    private double lead(int margin, double[] z) {
        int i = sample(margin);
        int side = margin % sides;
        return factors[i]
                * (width == 1 ? (1 - 2 * side) * z[i] : z[i * width + (int) function.targets()[i]] - z[margin]);
    }

    /** Adds the gradient of {@link #lead} to a sample's predictions, which begin at a place. */
    private void addSlopes(int margin, double[] slopes, int first) {
        int i = sample(margin);
        if (width == 1) {
            slopes[first] += (1 - 2 * (margin % sides)) * factors[i];
        } else {
            slopes[first + (int) function.targets()[i]] += factors[i];
            slopes[first + margin % sides] -= factors[i];
        }
    }

    /** Returns the gradient of the sum of some margins. */
    double[] sum(int[] margins) {
        double[] sum = new double[size()];
        double[] slopes = new double[samples * width];
        for (int margin : margins) {
            if (isOfSample(margin)) {
                addSlopes(margin, slopes, sample(margin) * width);
            } else {
                sum[entry(margin)]++;
            }
        }
        for (int c = 0; c < rows.length; c++) {
            BlockVectors.gather(sum, c, width, values[c], rows[c], slopes);
        }
        return sum;
    }

    /** Returns the gradient of each of some margins. */
    double[][] gradients(int[] margins) {
        double[][] gradients = new double[margins.length][size()];
        double[][] slopes = new double[margins.length][width];
        int[] ofSamples = Vectors.where(margins.length, k -> isOfSample(margins[k]));
        for (int k = 0; k < margins.length; k++) {
            if (isOfSample(margins[k])) {
                addSlopes(margins[k], slopes[k], 0);
            } else {
                gradients[k][entry(margins[k])] = 1;
            }
        }
        for (int c = 0; c < rows.length; c++) {
            double[] column = Vectors.spread(values[c], rows[c], samples);
            for (int k : ofSamples) {
                for (int output = 0; output < width; output++) {
                    gradients[k][c * width + output] = column[sample(margins[k])] * slopes[k][output];
                }
            }
        }
        return gradients;
    }
}
