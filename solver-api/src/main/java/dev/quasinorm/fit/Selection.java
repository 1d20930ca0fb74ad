package dev.quasinorm.fit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Picks p and lambda from cross-validated paths. */
final class Selection {
    /** The share of a standard error within which two paths count as equally good. */
    private static final double INDISTINCT = 0.5;

    /** Errors within this share are equal. Error rates often are, but for the rounding of their sums over the folds. */
    private static final double TIE_TOLERANCE = 1e-13;

    private static final Comparator<PathPoint> BY_ERROR =
            Comparator.comparingDouble(point -> error(point).mean());

    private static final Comparator<PathPoint> BY_SIZE =
            Comparator.comparingInt(point -> point.model().support().length);

    private Selection() {}

    /**
     * Applies the rule to each path, and takes the smallest model among the paths whose least error is within half a
     * standard error of the least of all. The folds cannot tell such paths apart, and a smaller model is why p is below
     * 1. {@link Rule#LEAST_ERROR} makes no such allowance.
     */
    static PathPoint choose(List<List<PathPoint>> paths, Rule rule) {
        PathPoint.Estimate least =
                error(minimum(paths.stream().map(Selection::minimum).toList()));
        double allowance = rule == Rule.LEAST_ERROR ? 0 : INDISTINCT;
        return paths.stream()
                .filter(path -> isWithin(allowance, least, minimum(path)))
                .map(path -> apply(rule, path))
                .min(BY_SIZE.thenComparing(BY_ERROR))
                .orElseThrow();
    }

    private static PathPoint apply(Rule rule, List<PathPoint> path) {
        PathPoint.Estimate least = error(minimum(path));
        return path.stream()
                .filter(point -> isWithin(rule == Rule.ONE_STANDARD_ERROR ? 1 : 0, least, point))
                .findFirst()
                .orElseThrow();
    }

    private static boolean isWithin(double standardErrors, PathPoint.Estimate least, PathPoint point) {
        return error(point).mean()
                <= least.mean() + TIE_TOLERANCE * Math.abs(least.mean()) + standardErrors * least.standardError();
    }

    private static PathPoint minimum(List<PathPoint> path) {
        return Collections.min(path, BY_ERROR);
    }

    private static PathPoint.Estimate error(PathPoint point) {
        return point.error().orElseThrow();
    }
}
