package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.Options;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.internal.common.BackendArguments;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Flags;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quasinorm bench paper}. */
@Command(
        name = "paper",
        description = "Regenerates the paper's Tables 1 to 4, as Markdown, beside the published values.")
@SuppressWarnings("NullAway.Init") // picocli injects the command's model.
public final class BenchPaperCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--max-size",
            paramLabel = "K",
            description = "Stop at 120K x 512K, for K from 1 to 10. Default: 10.")
    private int maxSize = PaperTable.SIZES;

    @Option(names = "--tables", paramLabel = "N", split = ",", description = "The tables to make. Default: 1,2,3,4.")
    private int[] tables = {1, 2, 3, 4};

    @Option(names = "--seed", paramLabel = "S", description = "The seed of the problems. Default: 1.")
    private long seed = 1;

    @Mixin
    private BackendArguments backend;

    @Override
    public Integer call() {
        Flags.requireRange("--max-size", maxSize, 1, PaperTable.SIZES);
        Arrays.stream(tables).forEach(number -> Flags.requireRange("--tables", number, 1, 4));
        Options options = backend.applyTo(Options.defaults());
        PrintWriter out = spec.commandLine().getOut();
        PaperTable.numbered(4).measure(1, seed, options); // Warms the JIT compiler.
        boolean converged = true;
        for (int number : tables) {
            PaperTable table = PaperTable.numbered(number);
            out.printf(
                    Locale.ROOT,
                    "Table %d: %s, p = %s%n%n",
                    number,
                    table.gaussian() ? "Gaussian" : "uniform",
                    table.p());
            out.println("| m | n | IRL1-1 (paper) | IRL1-2 (paper) | IRL1-3 (paper) | Seconds, in that order |");
            out.println("| ---: | ---: | --- | --- | --- | --- |");
            for (int size = 1; size <= maxSize; size++) {
                List<Solution> solutions = table.measure(size, seed, options);
                converged &= solutions.stream().allMatch(Solution::converged);
                out.println(row(size, solutions, table.published().get(size - 1)));
                if (out.checkError()) { // It also flushes.
                    return Exit.FAULT;
                }
            }
            out.println();
        }
        return converged ? Exit.SUCCESS : Exit.STOPPED_EARLY;
    }

    private static String row(int size, List<Solution> solutions, double[] published) {
        StringBuilder row = new StringBuilder("| " + 120 * size + " | " + 512 * size + " | ");
        for (int k = 0; k < solutions.size(); k++) {
            Solution solution = solutions.get(k);
            String flag = solution.converged() ? "" : " " + solution.status();
            row.append(String.format(Locale.ROOT, "%.6f%s (%s) | ", solution.objective(), flag, published[k]));
        }
        return row
                + solutions.stream()
                        .map(solution -> String.format(
                                Locale.ROOT,
                                "%.2g",
                                solution.timings().iterate().toNanos() / 1e9))
                        .map(seconds -> new BigDecimal(seconds).toPlainString())
                        .collect(Collectors.joining(", ", "", " |"));
    }
}
