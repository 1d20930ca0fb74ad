package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.data.InvalidInputException;

/** The rows and columns of an image, which is stored row after row. A signal is one row. */
public record Extent(int rows, int columns) {
    /** The most entries for which the longest scratch array, eight times as long, can still be indexed. */
    private static final int LARGEST = (1 << 28) - 1;

    public Extent {
        check(rows, columns);
    }

    /** Refuses a size that is empty or too large. */
    public static void check(int rows, int columns) {
        if (rows < 1 || columns < 1 || (long) rows * columns > LARGEST) {
            throw new InvalidInputException(
                    "the shape is " + rows + " x " + columns + ", but must have from 1 to " + LARGEST + " entries");
        }
    }

    /** Returns the number of entries. */
    public int size() {
        return rows * columns;
    }

    /** Returns how often a signal's length, or an image's shorter side, can be halved. */
    public int mostLevels() {
        int side = rows == 1 || columns == 1 ? size() : Math.min(rows, columns);
        return Integer.numberOfTrailingZeros(Integer.highestOneBit(side));
    }

    /** Returns what is left when the sides are halved so many times, rounding up. */
    public Extent coarse(int levels) {
        Extent block = this;
        for (int level = 0; level < levels && block.size() > 1; level++) {
            block = new Extent((block.rows + 1) / 2, (block.columns + 1) / 2);
        }
        return block;
    }

    /** Returns a single column as a row, which is the same vector. */
    public Extent flattened() {
        return columns == 1 ? new Extent(1, rows) : this;
    }

    @Override
    public String toString() {
        return rows + " x " + columns;
    }
}
