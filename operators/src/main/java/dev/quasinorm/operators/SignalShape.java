package dev.quasinorm.operators;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.operators.internal.algebra.Extent;

/**
 * The size of a signal or an image. An image is a vector that holds its rows one after another. A signal is one row.
 *
 * @param rows the height
 * @param columns the width
 */
public record SignalShape(int rows, int columns) {
    /**
     * Checks the size.
     *
     * @throws InvalidInputException if it is empty, or has {@code 2^28} entries or more
     */
    public SignalShape {
        Extent.check(rows, columns);
    }

    /** Returns the shape of a signal. */
    public static SignalShape of(int length) {
        return new SignalShape(1, length);
    }

    /** Returns the shape of an image. */
    public static SignalShape of(int rows, int columns) {
        return new SignalShape(rows, columns);
    }

    /** Returns the number of entries. */
    public int size() {
        return rows * columns;
    }

    /**
     * Returns the most levels of a wavelet transform: how often a signal's length, or an image's shorter side, can be
     * halved.
     */
    public int mostLevels() {
        return extent().mostLevels();
    }

    /** Returns the shape of a wavelet transform's coarsest scale. Each level halves the sides, and rounds up. */
    public SignalShape coarse(int levels) {
        Extent block = extent().coarse(levels);
        return of(block.rows(), block.columns());
    }

    Extent extent() {
        return new Extent(rows, columns);
    }

    @Override
    public String toString() {
        return extent().toString();
    }
}
