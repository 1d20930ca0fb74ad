package dev.quasinorm.fit;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.path.Batch;
import dev.quasinorm.internal.path.BatchedPath;
import dev.quasinorm.internal.validation.RowOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Follows the paths of all exponents on all training sets, as one batch. */
final class CrossValidation implements AutoCloseable {
    /**
     * The values of lambda that a path solves in one round. A larger number shares each pass over A among more points,
     * but wastes more work when an optimality check fails or the path ends.
     */
    static final int LOOKAHEAD = 8;

    /** The share of the progress that is kept for completing the chosen model. */
    private static final double RESERVE = 0.03;

    private final LoadedTable table;
    private final Batch batch;
    private double reported;

    CrossValidation(LoadedTable table) {
        this.table = table;
        batch = new Batch(table.batchData(), table.order().rows(), LOOKAHEAD);
    }

    /**
     * Runs the paths to their ends. Several features may enter in one step, and if a path thus leaps over the cap on
     * their number, they are run again in smaller steps.
     */
    List<ValidatedPath> run() {
        List<ValidatedPath> paths = follow(begin(List.of()));
        boolean leaps = table.task().options().lambdas == null
                && table.task().hasChoice()
                && paths.stream().anyMatch(path -> path.isHeldBack() && !path.meetsTheCap());
        return leaps ? follow(begin(paths.stream().map(ValidatedPath::finerGrid).toList())) : paths;
    }

    private List<ValidatedPath> follow(List<ValidatedPath> paths) {
        for (List<BatchedPath> due = due(paths); !due.isEmpty(); due = due(paths)) {
            double goal = paths.stream()
                    .mapToDouble(path -> path.share(LOOKAHEAD))
                    .average()
                    .orElseThrow();
            double step = Math.max(0, (1 - RESERVE) * goal - reported) / due.size();
            advance(due, () -> report(step));
            paths.forEach(ValidatedPath::update);
        }
        return paths;
    }

    /**
     * Solves each path's null model, which has no penalised entry. Unless grids are given, each exponent's grid starts
     * at the largest lambda of its null model on all the rows.
     */
    private List<ValidatedPath> begin(List<LambdaGrid> grids) {
        FitProblem task = table.task();
        RowOrder order = table.order();
        Scaling scaling = table.scaling();
        List<Fold> folds = IntStream.rangeClosed(0, order.folds())
                .mapToObj(set -> batch.fold(
                        order.heldOut(set), scaling.units(set), scaling.squaredNorms(set, weight(set)), scaling::ridge))
                .toList();
        List<HeldOutFold> heldOut = heldOut();
        double[] exponents =
                task.data().hasConstantTarget() ? Arrays.copyOf(task.options().exponents, 1) : task.options().exponents;
        List<List<BatchedPath>> batchedPaths = Arrays.stream(exponents)
                .mapToObj(scaling::unit)
                .map(unit -> folds.stream().map(fold -> batch.add(fold, unit)).toList())
                .toList();
        advance(batchedPaths.stream().flatMap(List::stream).toList(), () -> {});
        double[] largest = batch.largestLambdas(
                batchedPaths.stream().map(own -> own.get(order.folds())).toList());
        double weight = folds.get(order.folds()).weight();
        return IntStream.range(0, exponents.length)
                .mapToObj(g -> new ValidatedPath(
                        table,
                        exponents[g],
                        grids.isEmpty()
                                ? LambdaGrid.of(
                                        task, exponents[g], largest[g] / weight, scaling.headStart(exponents[g]))
                                : grids.get(g),
                        batchedPaths.get(g),
                        heldOut))
                .toList();
    }

    /** Returns a training set's weight. That of all the rows is their number. */
    private double weight(int set) {
        return table.order().rows().length
                - table.batchData()
                        .function()
                        .pick(table.order().heldOutRows(set))
                        .totalWeight();
    }

    private List<HeldOutFold> heldOut() {
        int folds = table.order().folds();
        List<HeldOutFold> all = IntStream.rangeClosed(0, folds)
                .mapToObj(set -> new HeldOutFold(table, set))
                .toList();
        Measure measure = table.task().options().measure;
        long scored = all.stream().filter(fold -> fold.weight(measure) > 0).count();
        if (folds > 0 && scored < 2) {
            throw new InvalidInputException("cross-validation needs at least 2 folds with "
                    + (measure == Measure.AUC ? "more than one class to choose by AUC" : "rows that have no wild cell")
                    + ", but has " + scored + " among " + folds + "; use fewer, larger folds"
                    + (measure == Measure.AUC ? ", or another measure" : ""));
        }
        return all;
    }

    private static List<BatchedPath> due(List<ValidatedPath> paths) {
        return paths.stream().flatMap(path -> path.due(LOOKAHEAD).stream()).toList();
    }

    private void advance(List<BatchedPath> due, Runnable progress) {
        batch.advance(due, progress);
        FitProblem.requireUninterrupted();
    }

    private synchronized void report(double step) {
        if (step > 0) {
            reported += step;
            table.task().options().listener.accept(reported);
        }
    }

    /** Returns the held-out scores, confusion table and selection frequencies at the k-th point of a path. */
    FoldEvidence evidence(ValidatedPath path, int k) {
        return FoldEvidence.of(table.task(), batch, path.folds(), k);
    }

    /** Returns what a user should know about the folds. */
    List<String> notices() {
        return batch.remoteFeatures().stream()
                .limit(1)
                .map(j -> table.filled().table().featureNames().apply(j)
                        + " differs so much more between folds than within them that a fold left it out")
                .toList();
    }

    @Override
    public void close() {
        batch.close();
    }
}
