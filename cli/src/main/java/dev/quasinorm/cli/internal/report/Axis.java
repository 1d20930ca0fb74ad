package dev.quasinorm.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/**
 * What an axis of a chart shows.
 *
 * @param label the quantity, with its unit
 * @param logarithmic whether it is spaced by logarithm, which leaves out values that are not positive
 * @param reversed whether it runs from the largest value to the smallest
 * @param fromZero whether it reaches zero whatever the data
 */
public record Axis(String label, boolean logarithmic, boolean reversed, boolean fromZero) {
    public static Axis linear(String label) {
        return new Axis(label, false, false, false);
    }

    public static Axis withZero(String label) {
        return new Axis(label, false, false, true);
    }

    public static Axis log(String label) {
        return new Axis(label, true, false, false);
    }

    /** Returns a logarithmic axis if the values are positive and span more than a factor of ten. */
    public static Axis suiting(String label, DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        return range.getMin() > 0 && range.getMax() > 10 * range.getMin() ? log(label) : linear(label);
    }

    public Axis falling() {
        return new Axis(label, logarithmic, true, fromZero);
    }

    boolean shows(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }
}
