package dev.quasinorm.benchmarks.builds;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/**
 * Prints the objectives, products and times of a new build over those of an old one.
 *
 * <p>Each build has a JVM of its own, and they take turns on each problem and seed. A row gives geometric means over
 * the seeds. {@code -Dseeds=N} sets their number, and {@code -Dseconds=S} how long each problem is repeated.
 */
public final class CompareBuilds {

    private CompareBuilds() {}

    /** Takes the {@code quasinorm.jar} of the old and of the new build, and optionally a pattern for the names. */
    public static void main(String[] args) throws IOException, URISyntaxException {
        if (args.length < 2 || !Files.isRegularFile(Path.of(args[0])) || !Files.isRegularFile(Path.of(args[1]))) {
            throw new IllegalArgumentException("give two builds' cli/target/quasinorm.jar: OLD NEW [PATTERN]");
        }
        Pattern wanted = Pattern.compile(args.length > 2 ? args[2] : "");
        List<Pair> all = new ArrayList<>();
        System.out.printf(
                "%-22s %9s %9s %19s %19s %6s%n", "", "objective", "at worst", "products: old, new", "seconds", "time");
        try (Build old = new Build(args[0]);
                Build fresh = new Build(args[1])) {
            for (String name : new ProblemSet().names()) {
                List<Pair> pairs = new ArrayList<>();
                for (int seed = 1; wanted.matcher(name).find() && seed <= Integer.getInteger("seeds", 3); seed++) {
                    Optional<Measurement> before = old.run(name, seed);
                    Optional<Measurement> after = fresh.run(name, seed);
                    before.flatMap(first -> after.map(second -> new Pair(first, second)))
                            .ifPresent(pairs::add);
                }
                print(name, pairs);
                all.addAll(pairs);
            }
        }
        print("all", all);
    }

    private static void print(String name, List<Pair> pairs) {
        if (pairs.isEmpty()) {
            return;
        }
        long oldFailures = pairs.stream().filter(pair -> !pair.old.converged()).count();
        long newFailures =
                pairs.stream().filter(pair -> !pair.fresh.converged()).count();
        System.out.printf(
                Locale.ROOT,
                "%-22s %9.5f %9.5f %9.0f %9.0f %9.4f %9.4f %6.2f %s%n",
                name,
                mean(pairs, Pair::objectiveRatio),
                pairs.stream().mapToDouble(Pair::objectiveRatio).max().orElseThrow(),
                mean(pairs, pair -> pair.old.products()),
                mean(pairs, pair -> pair.fresh.products()),
                mean(pairs, pair -> pair.old.seconds()),
                mean(pairs, pair -> pair.fresh.seconds()),
                mean(pairs, pair -> pair.fresh.seconds() / pair.old.seconds()),
                oldFailures + newFailures == 0 ? "" : "unconverged: " + oldFailures + " old, " + newFailures + " new");
    }

    /** Returns the geometric mean of the positive values, or zero if there is none. */
    private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
        return Math.exp(pairs.stream()
                .mapToDouble(value)
                .filter(own -> own > 0)
                .map(Math::log)
                .average()
                .orElse(Double.NEGATIVE_INFINITY));
    }

    private record Pair(Measurement old, Measurement fresh) {
        double objectiveRatio() {
            return fresh.objective() / old.objective();
        }
    }

    /** A {@link ProblemServer} on one build. */
    private static final class Build implements AutoCloseable {
        private final Process process;
        private final PrintWriter requests;
        private final BufferedReader answers;

        /** The benchmarks' jar would bring its own build's libraries, so the server runs from the classes beside it. */
        Build(String jar) throws IOException, URISyntaxException {
            Path own = Path.of(CompareBuilds.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:+UseSerialGC",
                            "-cp",
                            jar + File.pathSeparator + (Files.isDirectory(own) ? own : own.resolveSibling("classes")),
                            ProblemServer.class.getName())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            requests = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
            answers = process.inputReader(StandardCharsets.UTF_8);
        }

        Optional<Measurement> run(String name, int seed) throws IOException {
            requests.println(name + " " + seed + " " + System.getProperty("seconds", "2"));
            String answer = answers.readLine();
            if (answer == null) {
                throw new IOException("a build failed on " + name + " with the seed " + seed);
            }
            return answer.equals(ProblemServer.UNSUPPORTED) ? Optional.empty() : Optional.of(Measurement.parse(answer));
        }

        @Override
        public void close() {
            process.destroy();
        }
    }
}
