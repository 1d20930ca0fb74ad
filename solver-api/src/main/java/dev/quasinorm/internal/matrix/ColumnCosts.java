package dev.quasinorm.internal.matrix;

/**
 * About how long the work on some stored columns takes, in nanoseconds on one core.
 *
 * @param stored the number of entries that the columns store in all
 */
public record ColumnCosts(int rows, int columns, double stored, boolean sparse) {
    /** Returns the time of a product with a vector. */
    public double product() {
        return (sparse ? 0.7 : 0.15) * stored;
    }

    /** Returns the time of the whole Gram matrix. A sparse one multiplies the pairs of entries that share a row. */
    public double gram() {
        return stored * (sparse ? 10 + 0.5 * stored / rows : 1.14 + columns / 50.0);
    }
}
