package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Solution;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.MatrixFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** The objective for each column of b, and the matrix with its file for checking other files against. */
record Inputs(Path file, Matrix matrix, List<Problem> problems, Penalty penalty, boolean nonNegative) {
    /** Returns the problem of a command that takes one column of b. */
    Problem problem() {
        if (problems.size() > 1) {
            throw new InvalidInputException(
                    "b has " + problems.size() + " columns, but only solve without --report takes more than one");
        }
        return problems.get(0);
    }

    /** Reads x, followed by the intercept if the problem has one. */
    Unknowns readUnknowns(Path vector, Consumer<String> notices) {
        int n = matrix.columns();
        boolean intercept = problems.get(0).hasIntercept();
        String shape = file + " has " + n + " columns" + (intercept ? " and the intercept needs one more" : "");
        double[] values = readSized(vector, n + (intercept ? 1 : 0), shape, notices);
        for (int j = 0; j < n && nonNegative; j++) {
            if (values[j] < 0) {
                throw new InvalidInputException(
                        vector + ": value " + (j + 1) + " is " + values[j] + ", which --non-negative forbids");
            }
        }
        return new Unknowns(Arrays.copyOf(values, n), intercept ? values[n] : 0);
    }

    /** Returns a solution in the form that {@link #readUnknowns} reads. */
    double[] unknowns(Solution solution) {
        return DoubleStream.concat(
                        Arrays.stream(solution.x()),
                        problems.get(0).hasIntercept() ? DoubleStream.of(solution.intercept()) : DoubleStream.empty())
                .toArray();
    }

    /** A point read from a file. */
    record Unknowns(double[] x, double intercept) {}

    /** Reads a vector of a given size, which the shape of A in words accounts for. */
    static double[] readSized(Path file, int size, String shape, Consumer<String> notices) {
        return sized(file, MatrixFiles.readVector(file, notices), size, shape);
    }

    static double[] sized(Path file, double[] values, int size, String shape) {
        if (values.length != size) {
            throw new InvalidInputException(file + " has " + values.length + " values, but " + shape);
        }
        return values;
    }
}
