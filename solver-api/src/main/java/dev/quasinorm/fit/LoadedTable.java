package dev.quasinorm.fit;

import dev.quasinorm.Options;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnEdits;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.matrix.FarColumns;
import dev.quasinorm.internal.path.BatchData;
import dev.quasinorm.internal.runtime.BackendRequest;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.validation.FeatureFilter;
import dev.quasinorm.internal.validation.FeatureSummary;
import dev.quasinorm.internal.validation.FilledTable;
import dev.quasinorm.internal.validation.RowOrder;
import dev.quasinorm.internal.validation.RowPatterns;
import dev.quasinorm.internal.validation.SampleTable;
import dev.quasinorm.internal.validation.WildCells;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A fit's features on their backend, loaded once for all the training sets. A column is copied only if it has missing
 * values, a mean far from zero, or a huge or non-finite value in a row of zero weight.
 */
final class LoadedTable implements AutoCloseable {
    private final FitProblem task;
    private final RowOrder order;
    private final FilledTable filled;
    private final Scaling scaling;
    private final BitSet wildRows;
    private final double offset;
    private final Backends.Loaded loaded;
    private final BatchData data;

    private LoadedTable(
            FitProblem task,
            RowOrder order,
            FilledTable filled,
            FeatureSummary summary,
            Function<Matrix, Backends.Loaded> load,
            Consumer<String> notices) {
        this.task = task;
        this.order = order;
        this.filled = filled;
        FeatureFilter filter = FeatureFilter.of(filled.table(), summary, task.factors(), task.keepsCopies());
        filter.notices().forEach(notices);
        WildCells wild = summary.wildCells(
                j -> j < task.factors().length && !filter.excluded().get(j));
        wild.notice(filled.table(), order.folds() > 0).ifPresent(notices);
        wildRows = wild.rows();
        boolean editable = ColumnReader.reads(task.data().features());
        scaling = new Scaling(task, filled, summary, filter.excluded(), editable ? FarColumns.FAR : FarColumns.TOO_FAR);
        Matrix features = edited(summary);
        LossFunction function = task.function();
        // As zeros, a constant target gives coefficients that are exactly zero.
        Centring centring = task.data().hasConstantTarget() && function.isOfResiduals()
                ? new Centring(true, null, function.targets()[order.rows()[0]])
                : Centring.of(function, null);
        offset = centring.offset();
        LossFunction shifted = centring.inward(function);
        ColumnNorms.check("b", shifted.targets());
        loaded = load.apply(features);
        Options solver = task.options().solver;
        long limit = solver.timeLimit().map(Duration::toNanos).orElse(Long.MAX_VALUE);
        data = new BatchData(
                loaded.backend(),
                loaded.matrix(),
                features,
                shifted,
                solver.tolerance(),
                () -> Monitor.silent(solver.maxIterations(), limit));
    }

    /** Splits the rows into folds, summarises the features and loads them. */
    static LoadedTable of(FitProblem task, Consumer<String> notices) {
        return ColumnReader.reads(task.data().features()) ? read(task, notices) : measure(task, notices);
    }

    private static LoadedTable read(FitProblem task, Consumer<String> notices) {
        SampleTable table = task.data().table();
        RowOrder order = Folds.of(task, RowPatterns.of(table), notices);
        FilledTable filled = task.data().hasGaps() ? FilledTable.of(table, order) : FilledTable.whole(table);
        int threads =
                Backends.installed().hostThreads(task.options().solver.threads().orElse(Integer.MAX_VALUE));
        FeatureSummary summary = FeatureSummary.read(filled.table(), order, threads);
        return new LoadedTable(task, order, filled, summary, matrix -> load(task, matrix, order.folds()), notices);
    }

    /** A matrix whose entries are not at hand is loaded first, and examined by products. */
    private static LoadedTable measure(FitProblem task, Consumer<String> notices) {
        SampleTable table = task.data().table();
        Backends.Loaded remote = load(task, table.features(), task.hasChoice() ? task.options().folds : 0);
        try {
            ColumnNorms.checked(remote.backend(), remote.matrix(), null);
            RowOrder order = Folds.of(task, RowPatterns.of(table, remote.backend(), remote.matrix()), notices);
            FeatureSummary summary = FeatureSummary.measure(table, order, remote.backend(), remote.matrix());
            return new LoadedTable(task, order, FilledTable.whole(table), summary, matrix -> remote, notices);
        } catch (RuntimeException | Error e) {
            remote.backend().close();
            throw e;
        }
    }

    private static Backends.Loaded load(FitProblem task, Matrix features, int folds) {
        Options solver = task.options().solver;
        return Backends.installed()
                .load(
                        features.withOnes(),
                        new BackendRequest(
                                solver.backend(),
                                solver.fallback(),
                                solver.threads().orElse(Integer.MAX_VALUE),
                                task.workload(folds)));
    }

    private Matrix edited(FeatureSummary summary) {
        Matrix source = filled.table().features();
        int[] changed = Vectors.where(source.columns(), j -> scaling.shift(j) != 0 || summary.isSpoiled(j));
        if (changed.length > 0 && !ColumnReader.reads(source)) {
            throw new InvalidInputException(filled.table().featureNames().apply(changed[0])
                    + " has a mean so large beside its spread that it is too like the intercept,"
                    + " and this kind of matrix cannot be copied; centre it");
        }
        double[] weights = filled.table().weights();
        return changed.length == 0
                ? source
                : ColumnEdits.apply(
                        source,
                        changed,
                        (column, j) -> Arrays.setAll(column, i -> weights[i] == 0 ? 0 : column[i] - scaling.shift(j)));
    }

    FitProblem task() {
        return task;
    }

    RowOrder order() {
        return order;
    }

    FilledTable filled() {
        return filled;
    }

    Scaling scaling() {
        return scaling;
    }

    /** Tells whether a row has a wild cell, and so is not scored. */
    boolean isWild(int row) {
        return wildRows.get(row);
    }

    BatchData batchData() {
        return data;
    }

    Backends.Loaded loaded() {
        return loaded;
    }

    /** Returns what must be added to the intercept of a solution. */
    double offset() {
        return offset;
    }

    @Override
    public void close() {
        loaded.backend().close();
    }
}
