package dev.quasinorm.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An axis fitted to data and to pixels.
 *
 * @param low the least value, or its decimal logarithm
 * @param high the greatest one, likewise
 * @param from the pixel where the axis starts
 * @param to the pixel where it ends
 */
record Scale(Axis axis, double low, double high, double from, double to) {
    private static final double MARGIN = 0.04;
    private static final int MOST_TICKS = 7;

    /** A smaller spread, relative to the values, is drawn as none: its ticks would need too many digits. */
    private static final double FLAT = 1e-6;

    /** Fits values that the axis can show. There must be at least one. */
    static Scale of(Axis axis, DoubleStream values, double from, double to) {
        DoubleSummaryStatistics range = values.map(value -> axis.logarithmic() ? Math.log10(value) : value)
                .summaryStatistics();
        if (axis.fromZero()) {
            range.accept(0);
        }
        double size = axis.logarithmic() ? 1 : Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        double spread = range.getMax() - range.getMin();
        double margin = spread > FLAT * size ? MARGIN * spread : size > 0 ? size / 2 : 1;
        return new Scale(axis, range.getMin() - margin, range.getMax() + margin, from, to);
    }

    double pixel(double value) {
        double share = ((axis.logarithmic() ? Math.log10(value) : value) - low) / (high - low);
        return from + (to - from) * (axis.reversed() ? 1 - share : share);
    }

    /** Returns a few round values within the range. */
    double[] ticks() {
        if (!axis.logarithmic()) {
            return multiples(low, high, 0);
        }
        if (high - low < 0.6) {
            return multiples(Math.pow(10, low), Math.pow(10, high), 0);
        }
        if (high - low > 2.2) {
            return DoubleStream.of(multiples(low, high, 1))
                    .map(power -> Math.pow(10, power))
                    .toArray();
        }
        return roundNumbers(Math.floor(low))
                .takeWhile(value -> Math.log10(value) <= high)
                .filter(value -> Math.log10(value) >= low)
                .toArray();
    }

    private static double[] multiples(double least, double most, double leastStep) {
        double rough = Math.max(leastStep, (most - least) / MOST_TICKS);
        double step = roundNumbers(Math.floor(Math.log10(rough)))
                .filter(value -> value >= rough)
                .findFirst()
                .orElse(rough);
        return IntStream.rangeClosed(0, MOST_TICKS)
                .mapToDouble(k -> (Math.ceil(least / step) + k) * step)
                .filter(value -> value <= most)
                .toArray();
    }

    /** Returns 1, 2 and 5 times each of four powers of ten. */
    private static DoubleStream roundNumbers(double firstPower) {
        return DoubleStream.of(0, 1, 2, 3)
                .flatMap(k -> DoubleStream.of(1, 2, 5).map(digit -> digit * Math.pow(10, firstPower + k)));
    }
}
