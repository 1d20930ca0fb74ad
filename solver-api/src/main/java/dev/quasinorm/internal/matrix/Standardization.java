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
     * Returns the inner product of two standardised columns, from that of the plain ones and the sums of each and of
     * ones.
     */
    double product(int i, int j, double plain, double sumI, double sumJ, double total) {
        return (plain - centre(i) * sumJ - centre(j) * (sumI - centre(i) * total)) / scale(i) / scale(j);
    }
}
