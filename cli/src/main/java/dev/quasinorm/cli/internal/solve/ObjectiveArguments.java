package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.cli.internal.common.LossArguments;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.MatrixFiles;
import dev.quasinorm.io.Precision;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and flags that define an objective. */
@SuppressWarnings("NullAway.Init") // picocli fills in the required arguments.
final class ObjectiveArguments {
    @Parameters(index = "0", paramLabel = "A", description = "The matrix, as " + Flags.FORMATS)
    private Path matrixFile;

    @Parameters(
            index = "1",
            paramLabel = "b",
            description =
                    "One value for each row of A, in any of those formats. For solve, several columns are allowed.")
    private Path targetFile;

    @Option(names = "--p", required = true, paramLabel = "P", description = "The exponent, above 0 and at most 1.")
    private double p;

    @Option(names = "--lambda", required = true, paramLabel = "L", description = "The penalty's weight, at least 0.")
    private double lambda;

    @Option(
            names = "--precision",
            paramLabel = "single|double",
            description = "How a dense A is held in memory. Default: as its file stores it.")
    private @Nullable Width width;

    @Mixin
    private LossArguments loss;

    @Option(names = "--weights", paramLabel = "FILE", description = "A weight for each row's loss.")
    private @Nullable Path weights;

    @Option(names = "--penalty-factors", paramLabel = "FILE", description = "A factor on each column's penalty.")
    private @Nullable Path factors;

    @Option(
            names = "--intercept",
            description = "Add an unpenalised constant. Files of x then hold it as a last entry.")
    private boolean intercept;

    @Option(names = "--non-negative", description = "Allow no negative entry in x.")
    private boolean nonNegative;

    /** The precisions that can be asked for. */
    private enum Width {
        SINGLE,
        DOUBLE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Refuses bad flags before any time goes into the files. */
    void checkFlags() {
        Penalty.lp(p, lambda);
        loss.loss();
    }

    /** Returns the files that {@link #read} reads. */
    List<Path> files() {
        return Stream.of(matrixFile, targetFile, weights, factors)
                .filter(Objects::nonNull)
                .toList();
    }

    Inputs read(Consumer<String> notices) {
        Precision precision = width == null ? Precision.AS_STORED : Precision.valueOf(width.name());
        Matrix matrix = MatrixFiles.readMatrix(matrixFile, precision, notices);
        String rows = matrixFile + " has " + matrix.rows() + " rows";
        List<double[]> targets = readTargets(matrix, rows, notices);
        Problem problem = blaming(
                targetFile,
                () -> Problem.linear(matrix, targets.get(0), loss.loss().orElse(Loss.squared())));
        if (weights != null) {
            double[] values = Inputs.readSized(weights, matrix.rows(), rows, notices);
            Problem unweighted = problem;
            problem = blaming(weights, () -> unweighted.withWeights(values));
        }
        problem = intercept ? problem.withIntercept() : problem;
        problem = nonNegative ? problem.withNonNegativity() : problem;
        Penalty penalty = Penalty.lp(p, lambda);
        if (factors != null) {
            double[] values = Inputs.readSized(
                    factors, matrix.columns(), matrixFile + " has " + matrix.columns() + " columns", notices);
            penalty = blaming(factors, () -> Penalty.lp(p, lambda).withFactors(values));
        }
        Problem first = problem;
        return new Inputs(
                matrixFile,
                matrix,
                blaming(
                        targetFile,
                        () -> targets.stream().map(first::withTargets).toList()),
                penalty,
                nonNegative);
    }

    private List<double[]> readTargets(Matrix matrix, String rows, Consumer<String> notices) {
        List<double[]> targets = MatrixFiles.readColumns(targetFile, notices);
        int count = targets.size();
        if (count == 1) {
            return List.of(Inputs.sized(targetFile, targets.get(0), matrix.rows(), rows));
        }
        if (targets.get(0).length != matrix.rows()) {
            throw new InvalidInputException(
                    targetFile + " is " + targets.get(0).length + " x " + count + ", but " + rows);
        }
        if (matrix.columns() == 1) {
            throw new InvalidInputException(matrixFile + " has one column and " + targetFile + " has " + count
                    + "; give the matrix first, and then b");
        }
        notices.accept(targetFile + ": each of its " + count + " columns is taken as a b of its own");
        return targets;
    }

    /** Adds the file to the library's complaint about a value in it. */
    private static <T> T blaming(Path file, Supplier<T> use) {
        try {
            return use.get();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(file + ": " + e.getMessage() + " (indices count from 0)", e);
        }
    }
}
