package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The ways to store a random matrix, whose columns are Gaussian with unit norm. Both dense kinds draw the same one. */
enum MatrixKind {
    DENSE_DOUBLE,
    DENSE_SINGLE,
    SPARSE;

    /** Returns the size of the matrix, which one pass reads. Only a sparse one heeds the entries of a column. */
    double bytes(int rows, int columns, int entries) {
        return columns
                * switch (this) {
                    case DENSE_DOUBLE -> (double) rows * Double.BYTES;
                    case DENSE_SINGLE -> (double) rows * Float.BYTES;
                    case SPARSE -> (double) entries * (Double.BYTES + Integer.BYTES) + Integer.BYTES;
                };
    }

    /** Refuses a matrix that could not be held even with the machine to itself. */
    void requireRoom(int rows, int columns, int entries) {
        String matrix = "a " + this + " matrix of " + rows + " x " + columns;
        double needed = bytes(rows, columns, entries);
        if (needed > Machine.memory()) {
            throw new InvalidInputException(
                    matrix + " needs " + Text.number(needed / 1e9, 3) + " GB, but the machine has "
                            + Text.number(Machine.memory() / 1e9, 3) + " GB; ask for fewer rows or columns");
        }
        if (this == SPARSE && (long) columns * entries >= Integer.MAX_VALUE) {
            throw new InvalidInputException(matrix + " would have 2^31 entries or more; ask for fewer");
        }
    }

    /** Generates on all cores. Each column has a seed of its own, so their number does not change the result. */
    Matrix generate(int rows, int columns, int entries, SplittableRandom random) {
        long seed = random.nextLong();
        return this == SPARSE
                ? sparse(rows, columns, entries, seed)
                : DenseMatrix.tiled(
                        rows,
                        columns,
                        Order.COLUMN_MAJOR,
                        (offset, count) -> tile(rows, count / rows, seed + offset / rows));
    }

    private Buffer tile(int rows, int columns, long seed) {
        ByteBuffer bytes =
                ByteBuffer.allocateDirect((int) bytes(rows, columns, rows)).order(ByteOrder.nativeOrder());
        DoubleBuffer doubles = bytes.asDoubleBuffer();
        FloatBuffer floats = bytes.asFloatBuffer();
        inBlocks(columns, rows, (j, column) -> {
            fill(column, new SplittableRandom(seed + j));
            for (int i = 0; i < rows; i++) {
                if (this == DENSE_SINGLE) {
                    floats.put(j * rows + i, (float) column[i]);
                } else {
                    doubles.put(j * rows + i, column[i]);
                }
            }
        });
        return this == DENSE_SINGLE ? floats : doubles;
    }

    /** Takes one row at random from each of as many equal bands as a column has entries, so they come in order. */
    private static Matrix sparse(int rows, int columns, int entries, long seed) {
        int[] indices = new int[columns * entries];
        double[] values = new double[indices.length];
        inBlocks(columns, entries, (j, column) -> {
            SplittableRandom random = new SplittableRandom(seed + j);
            fill(column, random);
            System.arraycopy(column, 0, values, j * entries, entries);
            for (int k = 0; k < entries; k++) {
                indices[j * entries + k] = (int) random.nextLong((long) k * rows / entries, (k + 1L) * rows / entries);
            }
        });
        int[] starts = IntStream.rangeClosed(0, columns).map(j -> j * entries).toArray();
        return SparseMatrix.ofColumns(rows, columns, starts, indices, values);
    }

    @FunctionalInterface
    private interface ColumnTask {
        void run(int column, double[] scratch);
    }

    /** Shares scratch space within a block of columns, since garbage would count towards the peak memory. */
    private static void inBlocks(int columns, int length, ColumnTask task) {
        int block = 1024;
        IntStream.rangeClosed(0, (columns - 1) / block).parallel().forEach(number -> {
            double[] scratch = new double[length];
            for (int k = 0; k < Math.min(block, columns - number * block); k++) {
                task.run(number * block + k, scratch);
            }
        });
    }

    private static void fill(double[] column, SplittableRandom random) {
        double squares = 0;
        for (int i = 0; i < column.length; i++) {
            column[i] = random.nextGaussian();
            squares += column[i] * column[i];
        }
        double scale = 1 / Math.sqrt(squares);
        for (int i = 0; i < column.length; i++) {
            column[i] *= scale;
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
