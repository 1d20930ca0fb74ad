package dev.quasinorm.data;

import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A real matrix with at least one row and one column.
 *
 * <p>A matrix is a view: it neither copies nor modifies the caller's storage, which must not change during a solve or
 * while a workspace holds it.
 * Entries are checked for NaN and infinity when a backend loads them. Instances may be shared between threads.
 *
 * <p>Make one with the factories here or in {@link SparseMatrix}. A backend sees a {@link DenseMatrix}, a
 * {@link SparseMatrix} or an {@link Operator}. Only a backend that brings its own storage implements this interface.
 */
public interface Matrix {
    /** Returns the number of rows, m. */
    int rows();

    /** Returns the number of columns, n. */
    int columns();

    /** Returns one entry, counting from zero. Meant for inspection, not for inner loops. */
    double get(int row, int column);

    /** Returns this matrix with one more column, of ones, which carries an intercept. */
    Matrix withOnes();

    /**
     * Views an array of rows.
     *
     * @throws InvalidInputException if there are no entries or the rows differ in length
     */
    static Matrix of(double[][] rows) {
        if (rows.length == 0) {
            throw new InvalidInputException("A has no rows");
        }
        List<Tile> tiles = new ArrayList<>(rows.length);
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != rows[0].length) {
                throw new InvalidInputException(
                        "A[" + i + "] has " + rows[i].length + " entries, but A[0] has " + rows[0].length);
            }
            tiles.add(new Tile(i, 0, 1, rows[i].length, Order.ROW_MAJOR, DoubleBuffer.wrap(rows[i])));
        }
        return new DenseMatrix(tiles);
    }

    /**
     * Views a flat array.
     *
     * @throws InvalidInputException if the shape is empty or does not match the array's length
     */
    static Matrix of(int rows, int columns, Order order, double[] entries) {
        return of(rows, columns, order, DoubleBuffer.wrap(entries));
    }

    /**
     * Views the remaining entries of a buffer of doubles or floats. The CPU backend works in place on a direct buffer
     * in native byte order, and copies any other.
     *
     * @throws InvalidInputException if the shape is empty or does not match the number of entries
     */
    static Matrix of(int rows, int columns, Order order, Buffer entries) {
        return new DenseMatrix(List.of(new Tile(0, 0, rows, columns, order, entries)));
    }

    /**
     * Views an operator, whose products run on the CPU. The result is an {@link Operator} too, which checks every
     * product.
     *
     * @throws InvalidInputException if its shape is empty, or a trial of four products shows that they are not each
     *     other's transposes to within 0.1%. That catches a wrong scale or sign, but not every wrong entry
     */
    static Matrix of(Operator operator) {
        OperatorMatrix matrix = new OperatorMatrix(operator);
        matrix.requireTransposes();
        return matrix;
    }
}
