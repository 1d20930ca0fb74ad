package dev.quasinorm.internal.gradient;

import java.util.function.Supplier;

/** Hears of the state before each first-order step, and may end them. */
@FunctionalInterface
public interface StepListener {
    /**
     * Tells whether another step may follow.
     *
     * @param x gives all entries of the point, during this call
     */
    boolean proceed(double objective, double residual, Supplier<double[]> x);
}
