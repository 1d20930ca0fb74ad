package dev.quasinorm.cpu.internal.operator;

import dev.quasinorm.data.Operator;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds column norms from products, as {@link Operator#squaredColumnNorms} promises. */
final class OperatorNorms {
    /** For random signs z, the variance of {@code (a' z)^2} is below {@code 2 |a|^4}: so 18% is sqrt(2 / 64). */
    private static final int PROBES = 64;

    /** Fewer probes than these are often off tenfold for a single column, and give only the mean over all. */
    private static final int LEAST_PROBES = 8;

    /** The most entries for which producing every one still takes only milliseconds. */
    private static final long CHEAP_ENTRIES = 1 << 22;

    private static final long SEED = 1;

    private final Operator operator;
    private final double[] weights;
    private final double[] tall;
    private final double[] wide;
    private final double[] norms;

    private int products;

    /** Finds {@code sum_i w_i A_ij^2} for each column, or an estimate of it, in at most so many products. */
    OperatorNorms(Operator operator, double[] weights, long most) {
        this.operator = operator;
        this.weights = weights;
        int m = operator.rows();
        int n = operator.columns();
        tall = new double[m];
        wide = new double[n];
        norms = new double[n];
        if (Math.min(m, n) > most || (Math.min(m, n) > PROBES && (long) m * n > CHEAP_ENTRIES)) {
            probe((int) Math.min(PROBES, most));
        } else if (m <= n) {
            readRows();
        } else {
            readColumns();
        }
    }

    double[] squares() {
        return norms;
    }

    int products() {
        return products;
    }

    private void probe(int probes) {
        SplittableRandom random = new SplittableRandom(SEED);
        for (int k = 0; k < probes; k++) {
            Arrays.setAll(tall, i -> (random.nextBoolean() ? 1 : -1) * Math.sqrt(weights[i]));
            addSquaredImage(1.0 / probes);
        }
        if (probes < LEAST_PROBES) {
            Arrays.fill(norms, Arrays.stream(norms).average().orElseThrow());
        }
    }

    private void readRows() {
        for (int i = 0; i < tall.length; i++) {
            Arrays.fill(tall, 0);
            tall[i] = 1;
            addSquaredImage(weights[i]);
        }
    }

    private void addSquaredImage(double factor) {
        operator.applyTransposed(tall, wide);
        products++;
        for (int j = 0; j < norms.length; j++) {
            norms[j] += factor * wide[j] * wide[j];
        }
    }

    private void readColumns() {
        for (int j = 0; j < wide.length; j++) {
            Arrays.fill(wide, 0);
            wide[j] = 1;
            operator.apply(wide, tall);
            products++;
            for (int i = 0; i < tall.length; i++) {
                norms[j] += weights[i] * tall[i] * tall[i];
            }
        }
    }
}
