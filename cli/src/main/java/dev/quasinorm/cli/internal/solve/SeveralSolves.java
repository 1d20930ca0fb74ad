package dev.quasinorm.cli.internal.solve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.LambdaPath;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.HeapShortage;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.JsonText;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.cli.internal.report.SolutionReport;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import picocli.CommandLine;

/** Solves for each column of a b that has several, or for each of several lambdas. */
final class SeveralSolves {
    private SeveralSolves() {}

    /** Solves, prints and writes. Returns the exit status. */
    static int solve(Job job, CommandLine line) throws IOException {
        List<Problem> problems = job.inputs().problems();
        List<Double> lambdas = job.inputs().lambdas();
        if (lambdas.size() > 1 && problems.size() > 1) {
            throw new InvalidInputException("b has " + problems.size() + " columns and --lambda has " + lambdas.size()
                    + " values, but only one of them may be a list");
        }
        List<Solution> solutions = HeapShortage.explained(job.inputs().matrix(), () -> solutions(job, line));
        Status status = solutions.stream()
                .map(Solution::status)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("status", status.toString());
        ArrayNode each = root.putArray("solutions");
        List<String> summaries = new ArrayList<>();
        for (Solution solution : solutions) {
            String name = lambdas.size() > 1
                    ? "lambda " + lambdas.get(summaries.size())
                    : "column " + (summaries.size() + 1) + " of b";
            SolveReport report = new SolveReport(solution, job.inputs(), SolutionReport.seconds(solution.timings()));
            solution.notices().forEach(notice -> Terminal.notices(line).accept(name + ": " + notice));
            each.add(report.json());
            summaries.add(name + System.lineSeparator() + report.summary());
        }
        line.getOut()
                .println(
                        job.json()
                                ? JsonText.of(root)
                                : String.join(System.lineSeparator().repeat(2), summaries));
        VectorFile out = job.out();
        if (out != null) {
            job.inputs().unknowns().write(out, solutions);
        }
        return Exit.after(status, line);
    }

    private static List<Solution> solutions(Job job, CommandLine line) {
        List<Problem> problems = job.inputs().problems();
        try (Terminal terminal = new Terminal(line);
                Workspace workspace = Quasinorm.open(problems.get(0), job.options())) {
            Options options = job.options().withListener(terminal::show);
            return Interruption.allowing(() -> job.inputs().lambdas().size() > 1
                    ? path(job, workspace, options)
                    : workspace.solveAll(problems, job.inputs().penalty(), options));
        }
    }

    /** Goes from the largest lambda down, and returns the solutions in the order given. */
    private static List<Solution> path(Job job, Workspace workspace, Options options) {
        Problem problem = job.inputs().problems().get(0);
        Penalty penalty = job.inputs().penalty();
        List<Double> lambdas = job.inputs().lambdas();
        Function<Double, Solution> alone = lambda -> workspace.solve(problem, penalty.withLambda(lambda), options);
        if (!job.followsPath()) {
            return lambdas.stream().map(alone).toList();
        }
        Map<Double, Solution> solutions = new HashMap<>();
        try (LambdaPath path = workspace.path(problem, penalty, options)) {
            for (double lambda : new TreeSet<>(lambdas).descendingSet()) {
                Solution point = path.solve(lambda);
                boolean completes = penalty.p() < 1 && point.converged();
                solutions.put(
                        lambda,
                        completes
                                ? workspace.solve(
                                        problem, penalty.withLambda(lambda), options.withStart(Start.at(point)))
                                : point);
            }
        } catch (CancellationException interrupted) {
            // The path had not begun. Each solve now returns its start at once.
            return lambdas.stream().map(alone).toList();
        }
        return lambdas.stream().map(solutions::get).toList();
    }
}
