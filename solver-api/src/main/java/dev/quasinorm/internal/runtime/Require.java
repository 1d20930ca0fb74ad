package dev.quasinorm.internal.runtime;

import dev.quasinorm.data.InvalidInputException;
import java.util.function.DoublePredicate;

/** Checks of the caller's arguments. Each returns its argument, or a copy of an array, or else names the fault. */
public final class Require {
    private Require() {}

    /** Requires a finite number above zero. */
    public static double positive(String name, double value) {
        return above(name, value, 0);
    }

    /** Requires a finite number above a bound. */
    public static double above(String name, double value, int bound) {
        if (!(value > bound && Double.isFinite(value))) {
            throw new InvalidInputException(name + " is " + value + ", but must be finite and above " + bound);
        }
        return value;
    }

    /** Requires a finite number from a bound up. */
    public static double atLeast(String name, double value, int bound) {
        if (!(value >= bound && Double.isFinite(value))) {
            throw new InvalidInputException(name + " is " + value + ", but must be finite and at least " + bound);
        }
        return value;
    }

    /** Requires finite entries. */
    public static double[] finite(String name, double[] values) {
        return each(name, values, Double::isFinite, "finite");
    }

    /** Requires finite entries from zero up. */
    public static double[] nonNegative(String name, double[] values) {
        return each(name, values, value -> value >= 0 && Double.isFinite(value), "finite and at least 0");
    }

    /** Requires entries that pass a test, which the demand puts in words. */
    public static double[] each(String name, double[] values, DoublePredicate test, String demand) {
        double[] copy = values.clone();
        for (int i = 0; i < copy.length; i++) {
            if (!test.test(copy[i])) {
                throw new InvalidInputException(name + "[" + i + "] is " + copy[i] + ", but must be " + demand);
            }
        }
        return copy;
    }

    /** Requires a whole number from a bound up. */
    public static int count(String name, int value, int least) {
        if (value < least) {
            throw new InvalidInputException(name + " is " + value + ", but must be at least " + least);
        }
        return value;
    }

    /** Requires one entry for each of the matrix's rows or columns. */
    public static void length(String name, int length, int expected, String units) {
        if (length != expected) {
            throw new InvalidInputException(name + " has " + length + " entries, but A has " + expected + " " + units);
        }
    }
}
