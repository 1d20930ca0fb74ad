package dev.quasinorm.internal.penalty;

import dev.quasinorm.internal.math.Vectors;
import java.util.Optional;

/**
 * Backtracking along {@code x + t d}, in which an entry or group that would pass through a kink stops at zero.
 *
 * <p>The length at which the first one stops is always among those tried. On a singular support a Newton direction is
 * far too long, and taking one entry to zero is all that it can do.
 */
public final class ProjectedSearch {
    /** The most trials that take several entries to zero. */
    private static final int LONG_TRIALS = 8;

    private final Bounds bounds;
    private final int[] entries;
    private final Partition groups;
    private final double[] x;
    private final double[] direction;
    private final double[] crossings;
    private final double firstCrossing;

    /** Judges the point at a length. */
    @FunctionalInterface
    public interface Acceptance<T> {
        /** Returns the result if the point is accepted. */
        Optional<T> judge(double length, double[] point);
    }

    /** Prepares a search from a point on some entries, given their {@linkplain Regularizer#partition groups}. */
    public ProjectedSearch(Regularizer penalty, int[] entries, Partition groups, double[] x, double[] direction) {
        bounds = penalty.bounds();
        this.entries = entries;
        this.groups = groups;
        this.x = x;
        this.direction = direction;
        crossings = new double[groups.count()];
        for (int group = 0; group < crossings.length; group++) {
            // A group crosses where nothing is left of its present direction.
            crossings[group] = penalty.hasKink(entries[groups.first(group)])
                    ? RatioTest.ratio(groups.dot(group, x, x), groups.dot(group, x, direction))
                    : Double.POSITIVE_INFINITY;
        }
        firstCrossing = RatioTest.of(crossings.length, Double.POSITIVE_INFINITY, group -> crossings[group])
                .length();
    }

    /** Returns the length at which the first entry or group stops at zero, or infinity. */
    public double firstCrossing() {
        return firstCrossing;
    }

    /** Tries up to so many lengths, from the first down by a ratio, and returns the first result. */
    public <T> Optional<T> backtrack(double first, double ratio, int trials, Acceptance<T> trial) {
        double length = first;
        for (int k = 0; k < trials; k++) {
            double[] point = Vectors.axpy(x, length, direction);
            for (int i = 0; i < point.length; i++) {
                point[i] = crossings[groups.groupOf(i)] <= length ? 0 : bounds.project(entries[i], point[i]);
            }
            Optional<T> result = trial.judge(length, point);
            if (result.isPresent()) {
                return result;
            }
            boolean skips = length > firstCrossing && (k >= LONG_TRIALS || ratio * length < firstCrossing);
            length = skips ? firstCrossing : ratio * length;
        }
        return Optional.empty();
    }
}
