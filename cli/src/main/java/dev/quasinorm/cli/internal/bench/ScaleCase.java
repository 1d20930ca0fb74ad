package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.data.Matrix;
import java.io.IOException;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One measurement of {@code bench scale}. It travels to a JVM of its own as JSON.
 *
 * @param entries the entries in each column of a sparse matrix
 * @param warmUp the seconds of untimed solves after the first, which is never timed
 */
record ScaleCase(
        String backend,
        MatrixKind kind,
        int rows,
        int columns,
        int entries,
        int spikes,
        double p,
        double lambda,
        int repeat,
        double warmUp,
        long seed) {
    /** Generates the problem, solves it, and returns a row of the table. */
    ObjectNode measure() throws IOException {
        Matrix matrix = kind.generate(rows, columns, entries, new SplittableRandom(seed));
        Synthetic instance = Synthetic.planted(matrix, spikes, new Random(seed));
        Solution solution = solve(instance);
        // Taken now, since later solves would add the garbage of earlier ones.
        Optional<Long> peak = Machine.peakMemory();
        for (double spent = 0; spent < warmUp; ) {
            spent += seconds(solve(instance));
        }
        double seconds = Stopwatch.median(
                Stream.generate(() -> seconds(solve(instance))).limit(repeat).toList());
        double pass = Stopwatch.pass(matrix, solution.backend());
        double bytes = kind.bytes(rows, columns, entries);
        return JsonNodeFactory.instance
                .objectNode()
                .put("backend", backend)
                .put("matrix", kind.toString())
                .put("rows", rows)
                .put("columns", columns)
                .put("status", solution.status().toString())
                .put("objective", solution.objective())
                .put("spikes", spikes)
                .put(
                        "spikes_found",
                        IntStream.of(solution.support())
                                .filter(j -> instance.planted()[j] != 0)
                                .count())
                .put("nonzeros", solution.nonzeros())
                .put("exact_support", instance.isRecoveredBy(solution))
                .put("seconds", seconds)
                .put("pass_seconds", pass)
                .put("passes", seconds / pass)
                .put("matrix_bytes", (long) bytes)
                .put("peak_bytes", peak.orElse(null))
                .put("pass_bytes_per_second", Math.round(bytes / pass));
    }

    String title() {
        return kind + " " + rows + " x " + columns + " on " + backend;
    }

    private Solution solve(Synthetic instance) {
        return Quasinorm.solve(
                instance.problem(),
                Penalty.lp(p, lambda),
                Options.defaults().withBackend(backend).withFallback(false));
    }

    private static double seconds(Solution solution) {
        return solution.timings().total().toNanos() / 1e9;
    }
}
