package dev.quasinorm.spi;

import dev.quasinorm.internal.math.Exponentials;
import java.util.stream.IntStream;

/**
 * The losses of many samples, in loops that the JIT compiler turns into vector instructions.
 *
 * <p>On Java 17 such a loop must be short, index all its arrays alike, and have no branch, call or sum. So
 * exponentials and logarithms come from series, to a relative error of 1e-14.
 */
record LossLoops(double[] targets, double[] weights, double[] slopes, double[] terms) {
    /** The logarithms of the commonest counts, with zero for that of zero. */
    private static final double[] LOGS =
            IntStream.range(0, 1024).mapToDouble(y -> Math.log(Math.max(1, y))).toArray();

    /** Below this, {@code 1 + expm1(r)} has lost two digits. */
    private static final double LEAST_LOG_RATIO = -4;

    void evaluate(SampleLoss loss, double[] z, int from, int to) {
        switch (loss.kind()) {
            case SQUARED -> squared(z, from, to);
            case HUBER -> huber(z, loss.delta(), from, to);
            case SQUARED_HINGE -> squaredHinge(z, from, to);
            case LOGISTIC -> {
                oddsAndLogarithms(z, from, to);
                logistic(z, from, to);
            }
            case BINOMIAL -> {
                oddsAndLogarithms(z, from, to);
                binomial(z, from, to);
            }
            case POISSON -> poisson(loss, z, from, to);
        }
    }

    private void squared(double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            double residual = z[i] - targets[i];
            slopes[i] = weights[i] * residual;
            terms[i] = weights[i] * residual * (0.5 * residual);
        }
    }

    private void huber(double[] z, double delta, int from, int to) {
        for (int i = from; i < to; i++) {
            double residual = z[i] - targets[i];
            double slope = Math.max(-delta, Math.min(delta, residual));
            slopes[i] = weights[i] * slope;
            terms[i] = weights[i] * slope * (residual - 0.5 * slope);
        }
    }

    private void squaredHinge(double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            double shortfall = Math.max(0, 1 - targets[i] * z[i]);
            slopes[i] = -2 * weights[i] * targets[i] * shortfall;
            terms[i] = weights[i] * shortfall * shortfall;
        }
    }

    /** Turns {@code exp(-|z|)} into the slopes, and {@code log(1 + exp(-|z|))} into the losses. */
    private void logistic(double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            double margin = targets[i] * z[i];
            terms[i] = weights[i] * (terms[i] + 0.5 * (Math.abs(margin) - margin));
        }
        for (int i = from; i < to; i++) {
            double wrongSide = Math.min(1, -1e300 * targets[i] * z[i]);
            slopes[i] = -targets[i] * weights[i] * Math.max(slopes[i], wrongSide) / (1 + slopes[i]);
        }
    }

    /** Adds the linear part of the logistic loss to each term, for targets that are proportions, and weights it. */
    private void binomial(double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            terms[i] = weights[i] * (terms[i] + Math.max(-targets[i] * z[i], (1 - targets[i]) * z[i]));
        }
        for (int i = from; i < to; i++) {
            double likelier = Math.max(0, Math.min(1, 1e300 * z[i])); // The likelier class: 0 or 1.
            slopes[i] = weights[i] * ((likelier - targets[i]) + (1 - 2 * likelier) * slopes[i] / (1 + slopes[i]));
        }
    }

    /** With {@code r = z - log y}, the slope is {@code y expm1(r)} and the loss is that less {@code y r}. */
    private void poisson(SampleLoss loss, double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            int whole = (int) targets[i] & (LOGS.length - 1);
            terms[i] = z[i] - (whole == targets[i] ? LOGS[whole] : Math.log(targets[i]));
        }
        System.arraycopy(terms, from, slopes, from, to - from);
        Exponentials.expm1(slopes, from, to);
        for (int i = from; i < to; i++) {
            double none = Math.max(0, 1 - 1e300 * (1e300 * targets[i])); // One for a count of zero, where r is z.
            slopes[i] = targets[i] * slopes[i] + none * (1 + slopes[i]);
        }
        for (int i = from; i < to; i++) {
            double r = terms[i];
            boolean served = r >= LEAST_LOG_RATIO && r <= Exponentials.RANGE / 2;
            terms[i] = weights[i] * (served ? slopes[i] - targets[i] * r : loss.value(z[i], targets[i]));
            slopes[i] = weights[i] * (served ? slopes[i] : loss.slope(z[i], targets[i]));
        }
    }

    /** Writes {@code exp(-|z|)} to the slopes, and {@code log(1 + exp(-|z|))} to the terms. */
    private void oddsAndLogarithms(double[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            slopes[i] = -Math.abs(z[i]);
        }
        Exponentials.exp(slopes, from, to);
        for (int i = from; i < to; i++) {
            if (Math.abs(z[i]) > Exponentials.RANGE) {
                slopes[i] = Math.exp(-Math.abs(z[i]));
            }
        }
        logarithms(slopes, terms, from, to);
    }

    /** Computes {@code log(1 + e) = 4 artanh(s)} by its series, where {@code s = e / (1 + sqrt(1 + e))^2 < 0.18}. */
    private static void logarithms(double[] e, double[] logs, int from, int to) {
        for (int i = from; i < to; i++) {
            logs[i] = e[i] / (2 + e[i] + 2 * Math.sqrt(1 + e[i]));
        }
        for (int i = from; i < to; i++) {
            double q = logs[i] * logs[i];
            double high = 4.0 / 11 + q * (4.0 / 13 + q * (4.0 / 15 + q * (4.0 / 17 + q * (4.0 / 19))));
            logs[i] *= 4 + q * (4.0 / 3 + q * (4.0 / 5 + q * (4.0 / 7 + q * (4.0 / 9 + q * high))));
        }
    }
}
