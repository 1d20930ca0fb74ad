package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.internal.common.BackendArguments;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.cli.internal.report.Axis;
import dev.quasinorm.cli.internal.report.Chart;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quasinorm bench recovery}. */
@Command(
        name = "recovery",
        description = {
            "Measures the rate of exact support recovery against sparsity, for each p.",
            "Every p gets the same problems: A is Gaussian with columns of unit norm, and b = Ax has no noise. A spike"
                    + " has a random sign and the size " + Recovery.SMALLEST_SPIKE + " + |z|, for a standard normal z."
                    + " Each p has the lambda at which a lone column enters at a correlation of " + Recovery.THRESHOLD
                    + ". A trial succeeds if the entries larger than " + Recovery.NEGLIGIBLE
                    + " are exactly the planted ones."
        })
@SuppressWarnings("NullAway.Init") // picocli injects the command's model.
public final class BenchRecoveryCommand implements Callable<Integer> {
    private static final int LEVELS = 15;

    @Spec
    private CommandSpec spec;

    @Option(names = "--rows", paramLabel = "M", description = "Default: ${DEFAULT-VALUE}.")
    private int rows = 100;

    @Option(names = "--columns", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int columns = 256;

    @Option(
            names = "--spikes",
            paramLabel = "K",
            split = ",",
            description = "The sparsities. Default: 5%% to 75%% of the rows, in steps of 5%%.")
    private List<Integer> spikes = new ArrayList<>();

    @Option(
            names = "--trials",
            paramLabel = "T",
            description = "Problems for each sparsity. Default: ${DEFAULT-VALUE}.")
    private int trials = 50;

    @Option(names = "--p", paramLabel = "P", split = ",", description = "The exponents. Default: 1,0.5,0.1.")
    private double[] exponents = {1, 0.5, 0.1};

    @Option(names = "--equal-spikes", description = "Give every spike the size 1.")
    private boolean equalSpikes;

    @Option(names = "--seed", paramLabel = "S", description = "The seed of the problems. Default: 1.")
    private long seed = 1;

    @Mixin
    private BackendArguments backend;

    @Mixin
    private ResultArguments output;

    @Override
    public Integer call() throws IOException {
        Flags.requireRange("--rows", rows, 1, Integer.MAX_VALUE);
        Flags.requireRange("--columns", columns, 1, Integer.MAX_VALUE);
        Flags.requireRange("--trials", trials, 1, 1_000_000);
        spikes.forEach(count -> Flags.requireRange("--spikes", count, 1, columns));
        MatrixKind.DENSE_DOUBLE.requireRoom(rows, columns, rows);
        List<Penalty> penalties = DoubleStream.of(exponents)
                .distinct()
                .mapToObj(p -> Synthetic.penaltyWithThreshold(p, Recovery.THRESHOLD))
                .toList();
        ResultArguments.Results results = output.open(spec.commandLine());
        List<ObjectNode> table = new ArrayList<>();
        boolean complete = Interruption.allowing(() -> sweep(penalties, table));
        if (table.isEmpty()) {
            return Exit.INTERRUPTED;
        }
        Chart chart = new Chart(
                "Exact support recovery: " + rows + " × " + columns + ", " + Text.count(trials, "trial"),
                Axis.linear("planted nonzeros"),
                Axis.withZero("share of trials recovered"),
                Curves.of(
                        table,
                        row -> "p = " + Text.number(row.get("p").asDouble(), 6),
                        "spikes",
                        row -> row.get("rate").asDouble()));
        results.write(table, List.of(chart));
        return complete && table.stream().allMatch(row -> row.get("converged").asInt() == trials)
                ? Exit.SUCCESS
                : Exit.STOPPED_EARLY;
    }

    /** Adds a row for each sparsity and penalty. Returns false if an interrupt ended that early. */
    private boolean sweep(List<Penalty> penalties, List<ObjectNode> table) {
        int[] levels = levels();
        try (Terminal terminal = new Terminal(spec.commandLine())) {
            DoubleConsumer progress = terminal.countdown("solving");
            for (int count : levels) {
                for (Penalty penalty : penalties) {
                    ObjectNode row = measure(count, penalty);
                    if (Thread.currentThread().isInterrupted()) {
                        return false;
                    }
                    table.add(row);
                    progress.accept(table.size() / (double) (levels.length * penalties.size()));
                }
            }
        }
        return true;
    }

    private int[] levels() {
        IntStream levels = spikes.isEmpty()
                ? IntStream.rangeClosed(1, LEVELS).map(k -> (int) Math.min(columns, Math.ceil(k * (rows / 20.0))))
                : spikes.stream().mapToInt(Integer::intValue);
        return levels.distinct().sorted().toArray();
    }

    private ObjectNode measure(int count, Penalty penalty) {
        Recovery recovery = new Recovery(rows, columns, equalSpikes, seed);
        int recovered = 0;
        int converged = 0;
        for (int trial = 0; trial < trials && !Thread.currentThread().isInterrupted(); trial++) {
            Synthetic instance = recovery.problem(count, trial);
            Solution solution = Quasinorm.solve(instance.problem(), penalty, backend.applyTo(Options.defaults()));
            recovered += Recovery.hasSupport(solution.x(), instance.planted()) ? 1 : 0;
            converged += solution.converged() ? 1 : 0;
        }
        return JsonNodeFactory.instance
                .objectNode()
                .put("rows", rows)
                .put("columns", columns)
                .put("spikes", count)
                .put("p", penalty.p())
                .put("lambda", penalty.lambda())
                .put("trials", trials)
                .put("converged", converged)
                .put("recovered", recovered)
                .put("rate", recovered / (double) trials);
    }
}
