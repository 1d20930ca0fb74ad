package dev.quasinorm.cli.internal.solve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Options;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.MatrixFiles;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import picocli.CommandLine;

/** A b with several columns: reading it, and solving for each. */
final class RightHandSides {
    private RightHandSides() {}

    /**
     * Reads a vector, or else the columns of a matrix.
     *
     * @param shape A's rows in words, for the error when the lengths differ
     */
    static List<double[]> read(Path file, int rows, String shape, Consumer<String> notices) {
        List<String> remarks = new ArrayList<>();
        double[] vector;
        try {
            vector = MatrixFiles.readVector(file, remarks::add);
        } catch (InvalidInputException notAVector) {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw notAVector; // A pipe cannot be read again.
            }
            Matrix matrix = MatrixFiles.readMatrix(file, notices);
            if (matrix.columns() == 1) {
                throw notAVector;
            }
            if (matrix.rows() != rows) {
                throw new InvalidInputException(
                        file + " is " + matrix.rows() + " x " + matrix.columns() + ", but " + shape, notAVector);
            }
            notices.accept(file + ": each of its " + matrix.columns() + " columns is taken as a b of its own");
            return IntStream.range(0, matrix.columns())
                    .mapToObj(j -> IntStream.range(0, rows)
                            .mapToDouble(i -> matrix.get(i, j))
                            .toArray())
                    .toList();
        }
        remarks.forEach(notices);
        return List.of(Inputs.sized(file, vector, rows, shape));
    }

    /** Solves, prints and writes. Returns the exit status. */
    static int solve(Job job, CommandLine line) throws IOException {
        List<Problem> problems = job.inputs().problems();
        List<Solution> solutions;
        try (Terminal terminal = new Terminal(line);
                Workspace workspace = Quasinorm.open(problems.get(0), job.options())) {
            Options options = job.options().withListener(terminal::show);
            solutions = Interruption.allowing(
                    () -> workspace.solveAll(problems, job.inputs().penalty(), options));
        }
        Status status = solutions.stream()
                .map(Solution::status)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("status", status.toString());
        ArrayNode each = root.putArray("solutions");
        List<String> summaries = new ArrayList<>();
        for (Solution solution : solutions) {
            String name = "column " + (summaries.size() + 1) + " of b";
            SolveReport report = new SolveReport(solution, SolveReport.seconds(solution.timings()));
            solution.notices().forEach(notice -> Terminal.notices(line).accept(name + ": " + notice));
            each.add(report.json());
            summaries.add(name + System.lineSeparator() + report.summary());
        }
        line.getOut()
                .println(
                        job.json()
                                ? root.toPrettyString()
                                : String.join(System.lineSeparator().repeat(2), summaries));
        VectorFile out = job.out();
        if (out != null) {
            out.writeColumns(solutions.stream().map(job.inputs()::unknowns).toArray(double[][]::new));
        }
        return Job.exit(status, line);
    }
}
