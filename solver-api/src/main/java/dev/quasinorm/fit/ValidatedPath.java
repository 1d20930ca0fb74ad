package dev.quasinorm.fit;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.path.BatchedPath;
import dev.quasinorm.internal.path.Iterate;
import dev.quasinorm.internal.runtime.Stop;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paths of one exponent on every training set. The folds' errors decide where they end. */
final class ValidatedPath {
    /** Below this mean loss, classes are separated as well as a probability can say. */
    private static final double SEPARATED = 1e-4;

    /** A path below p = 1 can shed features again, so it ends only once this many points in a row have too many. */
    private static final int OVERSIZED = 3;

    private final FitProblem task;
    private final Scaling scaling;
    private final int samples;
    private final double p;
    private final LambdaGrid grid;
    private final List<BatchedPath> batchedPaths;
    private final List<FoldPath> folds;
    private final FoldPath whole;
    private final double headStart;

    /** Turns lambda into the slope at which a typical feature enters. */
    private final DoubleUnaryOperator entrySlope;

    /** The held-out loss, which is smooth enough to say where to end. */
    private final ErrorCurve curve;

    /** The held-out error in the fit's measure. */
    private final ErrorCurve measured;

    private boolean ended;

    /** Takes each training set's path, at its null model, and the rows that the set holds out. */
    ValidatedPath(
            LoadedTable table, double p, LambdaGrid grid, List<BatchedPath> batchedPaths, List<HeldOutFold> heldOut) {
        task = table.task();
        scaling = table.scaling();
        samples = table.order().rows().length;
        headStart = scaling.headStart(p);
        this.p = p;
        this.grid = grid;
        this.batchedPaths = batchedPaths;
        List<FoldPath> sets = IntStream.range(0, batchedPaths.size())
                .mapToObj(set -> new FoldPath(table, batchedPaths.get(set), heldOut.get(set), grid))
                .toList();
        folds = sets.subList(0, table.order().folds());
        whole = sets.get(folds.size());
        LossFunction function = table.batchData().function();
        double factor = scaling.typicalFactor(p);
        double curvature = function.typicalCurvature();
        // A deviance is about a squared residual over its variance, which for counts is their mean.
        double unit = function.isOfCounts() ? Math.sqrt(curvature) : 1;
        entrySlope = lambda -> whole.path().unit().shape().entrySlope(factor * lambda, curvature) / unit;
        curve = new ErrorCurve(ofFolds(fold -> fold.heldOut().weight(Measure.LOSS)), function.ceiling() / samples);
        measured = new ErrorCurve(
                ofFolds(fold -> fold.heldOut().weight(task.options().measure)), Double.POSITIVE_INFINITY);
    }

    private double[] ofFolds(ToDoubleFunction<FoldPath> value) {
        return folds.stream().mapToDouble(value).toArray();
    }

    double p() {
        return p;
    }

    /** Returns the paths to advance in the next round. One that is ahead waits, unless its points are cheap. */
    List<BatchedPath> due(int lookahead) {
        int slowest = done();
        Predicate<BatchedPath> mayGo = member ->
                member.done() < Math.min(grid.values().length, slowest + (member.isLarge() ? 1 : lookahead / 2));
        return ended ? List.of() : batchedPaths.stream().filter(mayGo).toList();
    }

    private int done() {
        return batchedPaths.stream().mapToInt(BatchedPath::done).min().orElseThrow();
    }

    /** Scores the points that every fold has now reached, and ends the path at the first that calls for it. */
    void update() {
        while (!ended && !folds.isEmpty() && grid.hidden() + curve.size() < done()) {
            int k = curve.size();
            double slope = entrySlope.applyAsDouble(lambda(k));
            curve.add(ofFolds(fold -> fold.get(k).loss()), slope, size(k));
            measured.add(ofFolds(fold -> fold.get(k).error()), slope, size(k));
            ended = task.options().lambdas == null && (hasOutgrownTheCap() || isFinished());
        }
        ended |= done() == grid.values().length;
        if (ended) {
            batchedPaths.forEach(BatchedPath::close);
        }
    }

    private boolean hasOutgrownTheCap() {
        return curve.size() >= OVERSIZED
                && IntStream.range(curve.size() - OVERSIZED, curve.size()).noneMatch(this::isAllowed);
    }

    private boolean isAllowed(int k) {
        return size(k) <= task.options().maxFeatures;
    }

    private boolean isFinished() {
        int last = curve.size() - 1;
        boolean full = curve.size() >= task.options().pathLength;
        // Features with small factors come first, and their errors say nothing of the others.
        if (lambda(last) > headStart * lambda(0) || (!full && task.options().wholePath)) {
            return false;
        }
        // Between two jumps of the support the error is flat too, so that alone ends nothing.
        boolean exhausted = !curve.isAboveNoise(samples);
        return (curve.hasTurned() && measured.isPastItsLeast())
                || (task.family() != LossFamily.LINEAR
                        && !task.data().classes().isEmpty()
                        && curve.get(last).mean() < SEPARATED)
                || (size(last) >= scaling.candidates() && curve.isFlat())
                || (full && exhausted && !curve.isFalling());
    }

    /** Estimates the share of the work that will be done some points from now. Later points cost more. */
    double share(int ahead) {
        double planned = Math.min(
                grid.values().length, task.options().lambdas == null ? task.options().pathLength : Integer.MAX_VALUE);
        double reached = done() + ahead;
        double end = task.options().lambdas == null && !task.options().wholePath
                ? (planned + Math.min(planned, curve.least() + 20.0)) / 2
                : planned;
        double share = reached / Math.max(end, reached + 2);
        return ended ? 1 : share * (1 + share) / 2;
    }

    /**
     * Returns the indices of the points to report: those within the cap on features. A path that ran past its length is
     * thinned, around its best point.
     */
    int[] reported() {
        int[] allowed =
                Vectors.where(folds.isEmpty() ? grid.values().length - grid.hidden() : curve.size(), this::isAllowed);
        int length = task.options().pathLength;
        if (task.options().lambdas != null || allowed.length <= length) {
            return allowed;
        }
        int best = IntStream.range(0, allowed.length)
                .reduce((k, next) -> measured.get(allowed[next]).mean()
                                < measured.get(allowed[k]).mean()
                        ? next
                        : k)
                .orElseThrow();
        double stride = (allowed.length - 1.0) / (length - 1);
        int[] kept = IntStream.range(0, length)
                .map(k -> (int) Math.round(k * stride))
                .toArray();
        kept[(int) Math.round(best / stride)] = best;
        return Vectors.pick(allowed, kept);
    }

    double lambda(int k) {
        return grid.values()[grid.hidden() + k];
    }

    /** Returns the point on all the rows. */
    Iterate iterate(int k) {
        return Objects.requireNonNull(whole.get(k).iterate());
    }

    /** Returns the number of features on all the rows. */
    int size(int k) {
        return whole.get(k).size();
    }

    Optional<PathPoint.Estimate> error(int k) {
        return folds.isEmpty() ? Optional.empty() : Optional.of(measured.get(k));
    }

    /** Tells whether the error was still falling where the path had to end. */
    boolean isCutShort() {
        return curve.size() > 1
                && measured.least() == curve.size() - 1
                && (task.options().lambdas != null || curve.isFalling());
    }

    /** Tells whether a model with more features than the cap allows had the least error. */
    boolean isHeldBack() {
        return !isAllowed(measured.least());
    }

    /** Tells whether some point has exactly as many features as the cap allows. */
    boolean meetsTheCap() {
        return IntStream.range(0, curve.size()).anyMatch(k -> size(k) == task.options().maxFeatures);
    }

    /** Returns a grid that spends the path's whole length on the way to the cap. */
    LambdaGrid finerGrid() {
        int last = IntStream.range(0, curve.size())
                .filter(k -> !isAllowed(k))
                .findFirst()
                .orElse(0);
        return last == 0 ? grid : grid.refined(last, task.options().pathLength);
    }

    /** Tells whether every training set's solve converged at a point. */
    boolean hasConverged(int k) {
        return whole.get(k).stop() == Stop.CONVERGED
                && folds.stream().allMatch(fold -> fold.get(k).stop() == Stop.CONVERGED);
    }

    List<FoldPath> folds() {
        return folds;
    }
}
