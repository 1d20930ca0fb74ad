package dev.quasinorm.internal.matrix;

/**
 * The change of each feature to {@code (a - centre) / scale}. The intercept's entry comes after them, and stays.
 *
 * @param centres what is subtracted from each feature
 * @param scales what it is then divided by; infinity leaves it out
 */
public record Standardization(double[] centres, double[] scales) {
    /** Returns an entry's centre. */
    public double centre(int entry) {
        return entry < centres.length ? centres[entry] : 0;
    }

    /** Returns an entry's scale. */
    public double scale(int entry) {
        return entry < scales.length ? scales[entry] : 1;
    }

    /**
     * Returns the inner product of standardised columns i and j, from their raw inner product, their weighted sums and
     * the total weight.
     */
    double product(int i, int j, double plain, double sumI, double sumJ, double total) {
        return (plain - centre(i) * sumJ - centre(j) * (sumI - centre(i) * total)) / scale(i) / scale(j);
    }
}
