package dev.quasinorm.fit;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.validation.RankedValues;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows that a fold holds out and scores: all but those with an outlying ("wild") cell. Its methods take the
 * solver's predictions for all the held-out rows, in row-major order.
 */
final class HeldOutFold {
    /** As in glmnet, a probability counts as at least this, so that one confident miss cannot outweigh all else. */
    private static final double LEAST_PROBABILITY = 1e-5;

    private static final double WIDEST_MARGIN = Math.log(1 / LEAST_PROBABILITY - 1);

    private final FitProblem task;
    private final LossFamily family;
    private final int outputs;
    private final int[] rows;
    private final LossFunction function;

    /** Where the scored rows' predictions lie among those of all. */
    private final int[] entries;

    /** What is added to the solver's predictions to give scores: the target's centre plus the caller's offset. */
    private final double[] offsets;

    /** The weights as the caller gave them. */
    private final double[] weights;

    /** For each class, the weight that each row gives it. A proportion gives some to both. */
    private final double[][] masses;

    private final double weight;
    private final double saturated;

    HeldOutFold(LoadedTable table, int fold) {
        task = table.task();
        family = task.family();
        outputs = task.outputs();
        int[] all = table.order().heldOutRows(fold);
        int[] places = Vectors.where(all.length, k -> !table.isWild(all[k]));
        rows = Vectors.pick(all, places);
        entries = BlockVectors.entries(places, outputs);
        function = table.batchData().function().pick(rows);
        weight = function.totalWeight();
        saturated = function.saturated();
        double[] given = task.data().offsets();
        offsets = IntStream.range(0, entries.length)
                .mapToDouble(k -> table.offset() + (given == null ? 0 : given[rows[k]]))
                .toArray();
        weights = Vectors.pick(task.data().table().weights(), rows);
        masses = new double[task.isOfProportions() ? 2 : task.data().classes().size()][rows.length];
        for (int c = 0; c < masses.length; c++) {
            for (int i = 0; i < rows.length; i++) {
                double target = task.data().targets()[rows[i]];
                masses[c][i] = weights[i] * Math.max(0, 1 - Math.abs(target - c));
            }
        }
    }

    int[] rows() {
        return rows;
    }

    /** Returns the scores of the scored rows. */
    double[] scores(double[] predictions) {
        return Vectors.axpy(Vectors.pick(predictions, entries), 1, offsets);
    }

    /** Returns the fold's weight in the mean of a measure, which is zero if that is not defined here. */
    double weight(Measure measure) {
        return measure == Measure.AUC && rankedClasses().length == 0 ? 0 : weight;
    }

    /** Returns a measure, or zero if it is not defined here. */
    double error(Measure measure, double[] predictions) {
        if (weight(measure) == 0) {
            return 0;
        }
        return switch (measure) {
            case LOSS -> loss(predictions) / weight;
            case AUC -> 1 - area(scores(predictions));
            case ERROR_RATE -> errorRate(predictions);
        };
    }

    /** Returns the summed Huber or hinge loss. For the others it is the deviance, {@code 2 (loss - saturated loss)}. */
    private double loss(double[] predictions) {
        double[] own = Vectors.pick(predictions, entries);
        double[] y = function.targets();
        if (outputs > 1) {
            double[] logs = SoftmaxLoss.logarithms(own, outputs);
            double floor = Math.log(LEAST_PROBABILITY);
            return -2
                    * IntStream.range(0, rows.length)
                            .mapToDouble(i -> function.weight(i) * Math.max(floor, logs[i * outputs + (int) y[i]]))
                            .sum();
        }
        if (family == LossFamily.BINOMIAL) {
            limitMisses(own);
        }
        boolean doubled = family != LossFamily.MARGIN && task.loss().delta().isEmpty();
        return (doubled ? 2 : 1) * (function.evaluator().evaluate(own) - saturated);
    }

    /** Moves each prediction that gives a row's own class less than the least probability up to that. */
    private void limitMisses(double[] own) {
        for (int i = 0; i < own.length; i++) {
            double score = own[i] + offsets[i];
            if (Math.abs(score) > WIDEST_MARGIN && masses[score > 0 ? 0 : 1][i] > 0) {
                own[i] = Math.copySign(WIDEST_MARGIN, score) - offsets[i];
            }
        }
    }

    private double errorRate(double[] predictions) {
        double[] scores = scores(predictions);
        return IntStream.range(0, rows.length)
                        .mapToDouble(i -> weights[i] - masses[Model.likeliest(scores, outputs, i)][i])
                        .sum()
                / Vectors.sum(weights);
    }

    /** Adds the rows' weights to a table of actual by predicted classes. */
    void tally(double[] predictions, double[][] confusion) {
        double[] scores = scores(predictions);
        for (int i = 0; i < rows.length; i++) {
            int predicted = Model.likeliest(scores, outputs, i);
            for (int c = 0; c < confusion.length; c++) {
                confusion[c][predicted] += masses[c][i];
            }
        }
    }

    /** Returns the classes that can be ranked against the rest here. Of two, only the positive one is. */
    private int[] rankedClasses() {
        int[] present = Vectors.where(masses.length, c -> Vectors.sum(masses[c]) > 0);
        return present.length < 2 ? new int[0] : outputs == 1 ? new int[] {1} : present;
    }

    private double area(double[] scores) {
        double[] keys = outputs == 1 ? scores : SoftmaxLoss.logarithms(scores, outputs);
        return Arrays.stream(rankedClasses())
                .mapToDouble(c -> new RankedValues(IntStream.range(0, rows.length)
                                .mapToDouble(i -> keys[i * outputs + c % outputs])
                                .toArray())
                        .chanceAbove(masses[c], Vectors.axpy(weights, -1, masses[c])))
                .average()
                .orElseThrow();
    }
}
