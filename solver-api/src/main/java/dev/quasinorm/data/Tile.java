package dev.quasinorm.data;

import java.nio.Buffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Objects;

/**
 * A rectangle of a {@link DenseMatrix}, stored without gaps.
 *
 * @param firstRow the matrix row of the tile's first row
 * @param firstColumn the matrix column of the tile's first column
 * @param rows the tile's height
 * @param columns the tile's width
 * @param order the order of the entries
 * @param entries exactly {@code rows * columns} doubles or floats; read them by index only, since threads share them
 */
public record Tile(int firstRow, int firstColumn, int rows, int columns, Order order, Buffer entries) {
    /** Checks the shape against the entries that remain in the buffer. */
    public Tile {
        Objects.requireNonNull(order, "order");
        Shapes.requireEntries(rows, columns);
        if (!(entries instanceof DoubleBuffer || entries instanceof FloatBuffer)) {
            throw new InvalidInputException("a matrix needs a buffer of doubles or floats, but was given " + entries);
        }
        if (entries.remaining() != (long) rows * columns) {
            throw new InvalidInputException("a " + rows + " x " + columns + " matrix needs " + (long) rows * columns
                    + " entries, but " + entries.remaining() + " were given");
        }
        entries = entries.slice();
    }

    /** Tells whether the entries are floats. */
    public boolean isSingle() {
        return entries instanceof FloatBuffer;
    }

    /** Returns the entries of a tile that is not {@linkplain #isSingle single}. */
    public DoubleBuffer doubles() {
        return (DoubleBuffer) entries;
    }

    /** Returns the entries of a tile that is {@linkplain #isSingle single}. */
    public FloatBuffer floats() {
        return (FloatBuffer) entries;
    }

    /** Tells whether native code can read the entries where they are. */
    public boolean isNative() {
        return entries.isDirect()
                && (isSingle() ? floats().order() : doubles().order()).equals(ByteOrder.nativeOrder());
    }

    /** Returns the entry at an index of the buffer. */
    public double entry(int index) {
        return entries instanceof FloatBuffer floats
                ? floats.get(index)
                : doubles().get(index);
    }

    /** Copies a run of entries. */
    void copy(int from, Buffer target, int to, int count) {
        if (entries instanceof DoubleBuffer source && target instanceof DoubleBuffer doubles) {
            doubles.put(to, source, from, count);
        } else if (entries instanceof FloatBuffer source && target instanceof FloatBuffer floats) {
            floats.put(to, source, from, count);
        } else {
            for (int k = 0; k < count; k++) {
                put(target, to + k, entry(from + k));
            }
        }
    }

    /** Writes to a buffer of doubles or floats. */
    static void put(Buffer target, int index, double value) {
        if (target instanceof FloatBuffer floats) {
            floats.put(index, (float) value);
        } else {
            ((DoubleBuffer) target).put(index, value);
        }
    }

    /** Returns one row of a row-major tile, counted within it, as a tile of its own. */
    Tile row(int i) {
        return new Tile(firstRow + i, firstColumn, 1, columns, order, entries.slice(i * columns, columns));
    }

    boolean hasColumn(int column) {
        return column >= firstColumn && column - firstColumn < columns;
    }

    /** Returns where an entry of the matrix lies in the buffer. */
    int index(int row, int column) {
        int i = row - firstRow;
        int j = column - firstColumn;
        return order == Order.ROW_MAJOR ? i * columns + j : j * rows + i;
    }
}
