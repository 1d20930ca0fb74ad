package dev.quasinorm.cli.internal.bench;

import dev.quasinorm.BackendStatus;
import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.cli.internal.common.Flags;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that lay out the sweep of {@code bench scale}. */
final class ScaleArguments {
    /** Well above the correlation of any column with the noise, and well below a spike. */
    private static final double THRESHOLD = 0.1;

    @Option(
            names = "--sizes",
            paramLabel = "N",
            split = ",",
            description = "The numbers of columns. Default: 10000,30000,100000.")
    private int[] sizes = {10_000, 30_000, 100_000};

    @Option(names = "--rows", paramLabel = "M", description = "Default: ${DEFAULT-VALUE}.")
    private int rows = 1000;

    @Option(names = "--spikes", paramLabel = "K", description = "The planted nonzeros. Default: ${DEFAULT-VALUE}.")
    private int spikes = 20;

    @Option(
            names = "--entries",
            paramLabel = "E",
            description = "The entries in a sparse column. Default: ${DEFAULT-VALUE}.")
    private int entries = 10;

    @Option(names = "--matrices", paramLabel = "KIND", split = ",", description = "Default: ${COMPLETION-CANDIDATES}.")
    private List<MatrixKind> kinds = new ArrayList<>(List.of(MatrixKind.values()));

    @Option(names = "--backends", paramLabel = "B", split = ",", description = "Default: all that are available.")
    private List<String> backends = new ArrayList<>();

    @Option(names = "--p", paramLabel = "P", description = "The exponent. Default: ${DEFAULT-VALUE}.")
    private double p = 0.5;

    @Option(
            names = "--lambda",
            paramLabel = "L",
            description = "Default: that at which a lone column enters at a correlation of " + THRESHOLD + ".")
    private @Nullable Double lambda;

    @Option(
            names = "--repeat",
            paramLabel = "N",
            description = "The number of timed solves. Default: ${DEFAULT-VALUE}.")
    private int repeat = 3;

    @Option(
            names = "--warm-up",
            paramLabel = "SECONDS",
            description = "Untimed solves after the first. Default: ${DEFAULT-VALUE}.")
    private int warmUp = 2;

    @Option(names = "--seed", paramLabel = "S", description = "The seed of the problems. Default: 1.")
    private long seed = 1;

    /** Checks the flags, and returns the cases in the order of the table. */
    List<ScaleCase> cases() {
        check();
        double weight =
                (lambda == null ? Synthetic.penaltyWithThreshold(p, THRESHOLD) : Penalty.lp(p, lambda)).lambda();
        List<ScaleCase> cases = new ArrayList<>();
        for (String backend : backends.isEmpty() ? available() : backends) {
            for (MatrixKind kind : kinds) {
                for (int n : IntStream.of(sizes).distinct().sorted().toArray()) {
                    kind.requireRoom(rows, n, entries);
                    cases.add(new ScaleCase(backend, kind, rows, n, entries, spikes, p, weight, repeat, warmUp, seed));
                }
            }
        }
        return cases;
    }

    private void check() {
        Flags.requireRange("--rows", rows, 1, 100_000_000);
        IntStream.of(sizes).forEach(n -> Flags.requireRange("--sizes", n, 1, 1_000_000_000));
        Flags.requireRange("--spikes", spikes, 1, IntStream.of(sizes).min().orElse(0));
        Flags.requireRange("--entries", entries, 1, kinds.contains(MatrixKind.SPARSE) ? rows : Integer.MAX_VALUE);
        Flags.requireRange("--repeat", repeat, 1, 1_000_000);
        Flags.requireRange("--warm-up", warmUp, 0, 3600);
    }

    private static List<String> available() {
        return Quasinorm.backends().stream()
                .filter(BackendStatus::available)
                .map(BackendStatus::name)
                .toList();
    }
}
