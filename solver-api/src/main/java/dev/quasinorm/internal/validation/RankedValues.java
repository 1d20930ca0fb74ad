package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;

/** Finite numbers, sorted once and then weighted in any way. Equal ones share a rank. */
public final class RankedValues {
    private final double[] sorted;
    private final int[] ranks;

    /** Ranks some numbers. */
    public RankedValues(double[] values) {
        sorted = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
        ranks = Arrays.stream(values)
                .mapToInt(value -> Arrays.binarySearch(sorted, value + 0.0))
                .toArray();
    }

    /** Returns the sum of the weights at each rank. */
    private double[] masses(double[] weights) {
        double[] masses = new double[ranks.length];
        Vectors.scatter(1, weights, ranks, masses);
        return masses;
    }

    /** Returns the weighted quantile, allowing for rounding in the cumulative weight. Some weight must be positive. */
    public double quantile(double[] weights, double share) {
        double[] masses = masses(weights);
        double goal = (1 - 1e-9) * share * Vectors.sum(masses);
        int rank = 0;
        double sum = masses[0];
        while (sum < goal) {
            sum += masses[++rank];
        }
        return sorted[rank];
    }

    /** Returns the chance that a value drawn by some weights exceeds one drawn by others. A tie counts half. */
    public double chanceAbove(double[] weights, double[] others) {
        double[] own = masses(weights);
        double[] rivals = masses(others);
        double below = 0;
        double wins = 0;
        for (int rank = 0; rank < own.length; rank++) {
            wins += own[rank] * (below + rivals[rank] / 2);
            below += rivals[rank];
        }
        return wins / (Vectors.sum(own) * below);
    }
}
