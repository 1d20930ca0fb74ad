package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Solution;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.ComplexColumns;
import dev.quasinorm.io.MatrixFiles;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The shape of x, and its passage between files and the library. A file has a row for each column of A, and then one
 * for any intercept.
 *
 * @param columns those of A
 * @param sides the columns of b that share one support, or the classes of the multinomial loss
 */
record Unknowns(int columns, int sides, boolean complex, boolean intercept, boolean nonNegative) {
    /** A point read from a file. */
    record Given(double[] x, double intercept) {}

    /** Returns how many entries of x belong to each column of A. */
    int width() {
        return sides * parts();
    }

    private int parts() {
        return complex ? 2 : 1;
    }

    /** Returns the columns of A that a solution uses. */
    int[] support(Solution solution) {
        return Arrays.stream(solution.support())
                .map(j -> j / width())
                .filter(column -> column < columns)
                .distinct()
                .toArray();
    }

    /** Returns the intercept of each class, which the library holds as a last row of x, or none for another loss. */
    double[] classIntercepts(double[] x) {
        return Arrays.copyOfRange(x, columns * width(), x.length);
    }

    /** Returns the entries that belong to a column of A. */
    double[] row(double[] x, int column) {
        return Arrays.copyOfRange(x, column * width(), (column + 1) * width());
    }

    /** Returns a column's entry, or the norm of its entries if it has several. */
    double shown(double[] x, int column) {
        return width() == 1 ? x[column] : Arrays.stream(row(x, column)).reduce(0, Math::hypot);
    }

    /** Returns the columns of a file, with real and imaginary parts in turn if they are to be complex. */
    static double[][] interleaved(ComplexColumns file, boolean complex) {
        double[][] columns = file.real().toArray(double[][]::new);
        for (int side = 0; side < columns.length && complex; side++) {
            int own = side;
            double[] real = columns[side];
            double[] imaginary = file.imaginary().map(parts -> parts.get(own)).orElseGet(() -> new double[real.length]);
            columns[side] = new double[2 * real.length];
            Arrays.setAll(columns[side], i -> (i % 2 == 0 ? real : imaginary)[i / 2]);
        }
        return columns;
    }

    Given read(Path file, Path matrixFile, Consumer<String> notices) {
        String shape =
                matrixFile + " has " + columns + " columns" + (intercept ? " and the intercept needs one more" : "");
        if (width() > 1) {
            return new Given(readRows(file, shape, notices), 0);
        }
        double[] values = Inputs.readSized(file, columns + (intercept ? 1 : 0), shape, notices);
        for (int j = 0; j < columns && nonNegative; j++) {
            if (values[j] < 0) {
                throw new InvalidInputException(
                        file + ": value " + (j + 1) + " is " + values[j] + ", which --non-negative forbids");
            }
        }
        return new Given(Arrays.copyOf(values, columns), intercept ? values[columns] : 0);
    }

    private double[] readRows(Path file, String shape, Consumer<String> notices) {
        ComplexColumns read = MatrixFiles.readComplexColumns(file, notices);
        if (read.imaginary().isPresent() && !complex) {
            throw new InvalidInputException(file + " is complex, but A and b are real");
        }
        int rows = columns + (intercept ? 1 : 0);
        if (read.real().size() != sides || read.real().get(0).length != rows) {
            throw new InvalidInputException(file + " is " + read.real().get(0).length + " x "
                    + read.real().size() + ", but " + shape + " and b has " + sides);
        }
        double[][] given = interleaved(read, complex);
        double[] x = new double[rows * width()];
        Arrays.setAll(x, i -> given[i % width() / parts()][i / width() * parts() + i % parts()]);
        return x;
    }

    /** Writes solutions side by side, in the form that {@link #read} reads. */
    void write(VectorFile file, List<Solution> solutions) throws IOException {
        double[][] all = solutions.stream()
                .flatMap(solution -> {
                    double[] x = solution.x();
                    return intercept && sides == 1
                            ? Stream.of(DoubleStream.concat(Arrays.stream(x), DoubleStream.of(solution.intercept()))
                                    .toArray())
                            : IntStream.range(0, sides).mapToObj(side -> side(x, side));
                })
                .toArray(double[][]::new);
        file.write(all, all.length == 1, complex);
    }

    private double[] side(double[] x, int side) {
        return IntStream.range(0, x.length)
                .filter(i -> i % width() / parts() == side)
                .mapToDouble(i -> x[i])
                .toArray();
    }
}
