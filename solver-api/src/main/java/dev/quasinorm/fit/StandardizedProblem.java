package dev.quasinorm.fit;

import dev.quasinorm.BackendChoice;
import dev.quasinorm.Certificate;
import dev.quasinorm.Options;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Search;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.matrix.StandardizedMatrix;
import dev.quasinorm.internal.path.Iterate;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.LoadedMatrix;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The problem on all the rows, in standardised units. Lambda is per unit of mean loss, as in glmnet; the solver works
 * on the sum, so this class converts.
 */
final class StandardizedProblem implements AutoCloseable {
    private final LoadedTable table;
    private final FitProblem task;
    private final Scaling scaling;
    private final Standardization units;
    private final Map<Integer, Double> fills;
    private final int size;
    private final Scope scope;
    private final Problem problem;
    private final Workspace workspace;

    StandardizedProblem(LoadedTable table) {
        this.table = table;
        task = table.task();
        scaling = table.scaling();
        units = scaling.units(table.order().folds());
        fills = table.filled().fills();
        size = table.order().rows().length;
        Backends.Loaded raw = table.loaded();
        scope = new Scope(raw.backend());
        Matrix view = new LoadedMatrix(new Backends.Loaded(
                raw.backend(),
                new StandardizedMatrix(scope, raw.matrix(), units),
                raw.requested(),
                raw.used(),
                raw.reason()));
        LossFunction function = table.batchData().function();
        Problem centred = Problem.linear(view, function.targets(), task.loss())
                .withIntercept()
                .withRidge(scaling.ridge(size).weight());
        Problem plain = function.offsets() == null ? centred : centred.withOffsets(function.offsets());
        Problem weighted = function.weights() == null ? plain : plain.withWeights(function.weights());
        problem = task.options().nonNegative ? weighted.withNonNegativity() : weighted;
        workspace = Quasinorm.open(problem, task.options().solver);
    }

    /** Returns a point of a path as a model. */
    FittedPoint step(double lambda, Iterate point) {
        return step(
                lambda,
                point.entries(),
                point.values(),
                point.loss() + point.penalty(),
                Status.valueOf(point.stop().name()),
                point.notices());
    }

    /**
     * Builds the model from the nonzero unknowns, indexed {@code column * outputs + output} with the intercepts last.
     */
    private FittedPoint step(
            double lambda, int[] entries, double[] values, double objective, Status status, List<String> notices) {
        int outputs = task.outputs();
        int[] support = scaling.features(entries).stream().toArray();
        double[][] slopes = new double[outputs][support.length];
        double[] intercepts = new double[outputs];
        Arrays.fill(intercepts, table.offset());
        for (int k = 0; k < entries.length; k++) {
            int column = entries[k] / outputs;
            int output = entries[k] % outputs;
            if (column == scaling.columns()) {
                intercepts[output] += values[k];
            } else {
                slopes[output][Arrays.binarySearch(support, column)] = values[k] / units.scale(column);
            }
        }
        for (int output = 0; output < outputs; output++) {
            slopes[output] = Require.finite("coefficients", slopes[output]);
            for (int s = 0; s < support.length; s++) {
                intercepts[output] -= slopes[output][s] * (units.centre(support[s]) + scaling.shift(support[s]));
            }
        }
        Model model = new Model(
                task.loss(),
                task.data().classes(),
                new Coefficients(task.factors().length, support, slopes, intercepts),
                fills,
                task.data().offsets() != null);
        return new FittedPoint(lambda, model, entries, values, objective / size, status, notices);
    }

    /** Completes a point of a path with the check of every single entry, and with the search if one was asked for. */
    FittedPoint complete(double p, FittedPoint step) {
        Search search = task.options().search;
        // From a point with no penalised entry, the default method would begin afresh, which is a search in itself.
        boolean empty = Arrays.stream(step.model().support()).allMatch(j -> task.factors()[j] == 0);
        if ((empty && search == Search.OFF) || step.status() != Status.CONVERGED) {
            return step;
        }
        Options options = task.options().solver.withSearch(search).withStart(Start.at(x(step), intercept(step)));
        Solution solution = workspace.solve(problem, scaling.penalty(p, step.lambda() * size), options);
        FitProblem.requireUninterrupted();
        double[] unknowns = Arrays.copyOf(solution.x(), problem.size() + 1);
        unknowns[problem.size()] = solution.intercept();
        int[] entries = Vectors.support(unknowns);
        return step(
                step.lambda(),
                entries,
                Vectors.pick(unknowns, entries),
                solution.objective(),
                solution.status(),
                solution.notices());
    }

    Certificate check(double p, FittedPoint step) {
        return workspace.check(
                problem, scaling.penalty(p, step.lambda() * size), x(step), intercept(step), task.options().solver);
    }

    private double[] x(FittedPoint step) {
        return Arrays.copyOf(unknowns(step), problem.size());
    }

    /** Returns the problem's lone intercept. That is zero among several outputs, whose intercepts are part of x. */
    private double intercept(FittedPoint step) {
        return unknowns(step)[problem.size()];
    }

    private double[] unknowns(FittedPoint step) {
        return Vectors.spread(step.values(), step.entries(), problem.size() + 1);
    }

    BackendChoice backend() {
        return workspace.backend();
    }

    String backendDetail() {
        return table.loaded().backend().description();
    }

    /** Returns each feature's standard deviation, or one if it is left out. */
    double[] scales() {
        return scaling.deviations();
    }

    @Override
    public void close() {
        workspace.close();
        scope.close();
    }
}
