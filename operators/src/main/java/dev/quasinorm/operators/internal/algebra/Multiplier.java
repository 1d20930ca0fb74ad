package dev.quasinorm.operators.internal.algebra;

/** A planned product. It leaves its input as it is, writes all of its output, and allocates nothing. */
@FunctionalInterface
public interface Multiplier {
    void run(double[] input, double[] output);
}
