package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.cli.internal.common.LossArguments;
import dev.quasinorm.cli.internal.common.StrengthArguments;
import dev.quasinorm.data.ComplexMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.ComplexColumns;
import dev.quasinorm.io.MatrixFiles;
import dev.quasinorm.io.Precision;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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

    @Option(
            names = "--lambda",
            paramLabel = "L",
            split = ",",
            description = "The penalty's weight, at least 0. For solve, a list gives a path.")
    private List<Double> lambdas = new ArrayList<>();

    @Option(
            names = "--precision",
            paramLabel = "single|double",
            description = "How a dense A is held in memory. Default: as its file stores it.")
    private @Nullable Width width;

    @Mixin
    private LossArguments loss;

    @Option(names = "--weights", paramLabel = "FILE", description = "A weight for each row's loss.")
    private @Nullable Path weights;

    @Option(names = "--offsets", paramLabel = "FILE", description = "A known term to add to each row's prediction.")
    private @Nullable Path offsets;

    @Option(names = "--penalty-factors", paramLabel = "FILE", description = "A factor on each column's penalty.")
    private @Nullable Path factors;

    @Option(
            names = "--groups",
            paramLabel = "FILE",
            description = "A whole number for each column. Columns with the same one enter and leave together.")
    private @Nullable Path groups;

    @Option(names = "--joint", description = "Let the columns of b share one support.")
    private boolean joint;

    @Option(names = "--ridge", paramLabel = "G", description = "Add G/2 |x|^2, which makes p = 1 the elastic net.")
    private double ridge;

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

    /** Returns the penalty of the flags alone, so that bad ones are refused before any time goes into the files. */
    Penalty checkFlags(StrengthArguments strength) {
        loss.loss();
        Flags.requireAtLeastZero("--ridge", ridge);
        lambdas.forEach(lambda -> Penalty.lp(p, lambda));
        return strength.penalty(p, lambdas.isEmpty() ? null : lambdas.get(0));
    }

    /** Checks the flags of a command that cannot find its own lambda, and returns their penalty. */
    Penalty checkFlags() {
        if (lambdas.isEmpty()) {
            throw new InvalidInputException("--lambda is required");
        }
        return checkFlags(new StrengthArguments());
    }

    boolean hasGroups() {
        return groups != null;
    }

    /** Returns the files that {@link #read} reads. */
    List<Path> files() {
        return Stream.of(matrixFile, targetFile, weights, offsets, factors, groups)
                .filter(Objects::nonNull)
                .toList();
    }

    Inputs read(Penalty plain, Consumer<String> notices) {
        Precision precision = width == null ? Precision.AS_STORED : Precision.valueOf(width.name());
        ComplexMatrix a = MatrixFiles.readComplexMatrix(matrixFile, precision, notices);
        Matrix matrix = a.real();
        ComplexColumns b = readTargets(matrix, notices);
        boolean complex = a.imaginary().isPresent() || b.imaginary().isPresent();
        Loss chosen = loss.loss().orElse(Loss.squared());
        if (complex) {
            requireComplexSupport(b.imaginary().isPresent() ? targetFile : matrixFile, chosen);
        }
        double[][] sides = Unknowns.interleaved(b, complex);
        double[][] first = joint ? sides : new double[][] {sides[0]};
        boolean classes = chosen.equals(Loss.multinomial());
        requireOffsetSupport(classes, complex);
        Problem problem = withOptions(
                blaming(targetFile, () -> complex ? Problem.joint(a, first) : real(matrix, first, chosen)),
                matrix,
                notices);
        return new Inputs(
                matrixFile,
                matrix,
                joint
                        ? List.of(problem)
                        : blaming(
                                targetFile,
                                () -> Stream.of(sides).map(problem::withTargets).toList()),
                withColumnFiles(plain, matrix, notices),
                List.copyOf(lambdas),
                new Unknowns(
                        matrix.columns(),
                        classes ? countClasses(sides[0], notices) : first.length,
                        complex,
                        intercept,
                        nonNegative));
    }

    private Problem real(Matrix matrix, double[][] sides, Loss chosen) {
        return joint ? Problem.joint(matrix, sides, chosen) : Problem.linear(matrix, sides[0], chosen);
    }

    /** Takes checked indices. Classes that are numbered from 1 leave the class 0 empty, which is worth a word. */
    private int countClasses(double[] indices, Consumer<String> notices) {
        BitSet present = new BitSet();
        Arrays.stream(indices).forEach(index -> present.set((int) index));
        int count = Math.max(2, present.length());
        if (present.cardinality() < count) {
            notices.accept(targetFile + ": no row has the class " + present.nextClearBit(0)
                    + ", but x has a column for it, since classes are numbered from 0 without gaps");
        }
        return count;
    }

    private void requireOffsetSupport(boolean classes, boolean complex) {
        if (offsets != null && (classes || complex || joint)) {
            throw new InvalidInputException("--offsets needs one real prediction for each row, which "
                    + (classes ? "the multinomial loss" : complex ? "complex data" : "--joint") + " rules out");
        }
    }

    private void requireComplexSupport(Path file, Loss chosen) {
        if (!chosen.equals(Loss.squared())) {
            throw new InvalidInputException(file + " is complex, but the " + chosen.name() + " loss needs real data");
        }
        if (nonNegative || intercept) {
            throw new InvalidInputException(
                    file + " is complex, but " + (nonNegative ? "--non-negative" : "--intercept") + " needs real data");
        }
    }

    private Problem withOptions(Problem plain, Matrix matrix, Consumer<String> notices) {
        Problem problem = plain;
        if (weights != null) {
            double[] values = Inputs.readSized(weights, matrix.rows(), rows(matrix), notices);
            problem = blaming(weights, () -> plain.withWeights(values));
        }
        if (offsets != null) {
            problem = problem.withOffsets(Inputs.readSized(offsets, matrix.rows(), rows(matrix), notices));
        }
        problem = intercept ? problem.withIntercept() : problem;
        problem = nonNegative ? problem.withNonNegativity() : problem;
        return problem.withRidge(ridge);
    }

    private Penalty withColumnFiles(Penalty plain, Matrix matrix, Consumer<String> notices) {
        String columns = matrixFile + " has " + matrix.columns() + " columns";
        Penalty grouped = groups == null
                ? plain
                : plain.withGroups(labels(groups, Inputs.readSized(groups, matrix.columns(), columns, notices)));
        if (factors == null) {
            return grouped;
        }
        double[] values = Inputs.readSized(factors, matrix.columns(), columns, notices);
        return blaming(factors, () -> grouped.withFactors(values));
    }

    private static int[] labels(Path file, double[] values) {
        int[] labels = new int[values.length];
        for (int j = 0; j < labels.length; j++) {
            labels[j] = (int) values[j];
            if (labels[j] != values[j]) {
                throw new InvalidInputException(file + ": label " + (j + 1) + " is " + values[j]
                        + ", but must be a whole number of at most nine digits");
            }
        }
        return labels;
    }

    private String rows(Matrix matrix) {
        return matrixFile + " has " + matrix.rows() + " rows";
    }

    private ComplexColumns readTargets(Matrix matrix, Consumer<String> notices) {
        ComplexColumns targets = MatrixFiles.readComplexColumns(targetFile, notices);
        double[] first = targets.real().get(0);
        int count = targets.real().size();
        if (count == 1) {
            Inputs.sized(targetFile, first, matrix.rows(), rows(matrix));
            return targets;
        }
        if (first.length != matrix.rows()) {
            throw new InvalidInputException(
                    targetFile + " is " + first.length + " x " + count + ", but " + rows(matrix));
        }
        if (matrix.columns() == 1) {
            throw new InvalidInputException(matrixFile + " has one column and " + targetFile + " has " + count
                    + "; give the matrix first, and then b");
        }
        if (!joint) {
            notices.accept(targetFile + ": each of its " + count + " columns is taken as a b of its own");
        }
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
