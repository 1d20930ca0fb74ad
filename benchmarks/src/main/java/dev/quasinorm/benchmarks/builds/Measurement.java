package dev.quasinorm.benchmarks.builds;

import dev.quasinorm.Solution;
import dev.quasinorm.Status;
import dev.quasinorm.fit.Fit;
import java.util.List;

/**
 * What one run of a problem gave.
 *
 * @param objective the objective, summed along a path, or a fit's held-out error
 * @param products the products with A, or zero if the build does not count them
 */
record Measurement(double objective, double products, boolean converged, double seconds) {
    static Measurement of(List<Solution> solutions) {
        return new Measurement(
                solutions.stream().mapToDouble(Solution::objective).sum(),
                solutions.stream().mapToDouble(Measurement::products).sum(),
                solutions.stream().allMatch(Solution::converged),
                0);
    }

    static Measurement of(Fit fit) {
        return new Measurement(
                fit.chosen().error().orElseThrow().mean(),
                0,
                fit.paths().stream().flatMap(List::stream).allMatch(point -> point.status() == Status.CONVERGED),
                0);
    }

    private static double products(Solution solution) {
        try {
            return (double) solution.products();
        } catch (NoSuchMethodError inRelease10) {
            return 0;
        }
    }

    /** Reads what {@link #line} wrote. */
    static Measurement parse(String line) {
        String[] words = line.split(" ", -1);
        return new Measurement(
                Double.parseDouble(words[0]),
                Double.parseDouble(words[1]),
                Boolean.parseBoolean(words[2]),
                Double.parseDouble(words[3]));
    }

    String line() {
        return objective + " " + products + " " + converged + " " + seconds;
    }

    Measurement taking(double time) {
        return new Measurement(objective, products, converged, time);
    }
}
