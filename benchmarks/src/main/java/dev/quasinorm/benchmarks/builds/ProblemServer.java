package dev.quasinorm.benchmarks.builds;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/** Runs problems on whichever build is on the class path, as {@link CompareBuilds} asks for them. */
public final class ProblemServer {
    /** The answer of a build that lacks a method which the problem needs. */
    static final String UNSUPPORTED = "unsupported";

    private static final int LEAST_RUNS = 2;

    private ProblemServer() {}

    /** Answers each line of a name, a seed and some seconds with the quickest of the runs that fill that time. */
    public static void main(String[] args) throws IOException {
        ProblemSet problems = new ProblemSet();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] words = request.split(" ", -1);
            try {
                Supplier<Measurement> work = problems.draw(words[0], Long.parseLong(words[1]));
                System.out.println(quickest(work, Double.parseDouble(words[2])).line());
            } catch (NoSuchMethodError | NoClassDefFoundError missing) {
                System.out.println(UNSUPPORTED);
            }
        }
    }

    private static Measurement quickest(Supplier<Measurement> work, double seconds) {
        double least = Double.POSITIVE_INFINITY;
        double total = 0;
        for (int runs = 1; ; runs++) {
            long began = System.nanoTime();
            Measurement result = work.get();
            double time = (System.nanoTime() - began) / 1e9;
            least = Math.min(least, time);
            total += time;
            if (total >= (runs < LEAST_RUNS ? 4 * seconds : seconds)) {
                return result.taking(least);
            }
        }
    }
}
