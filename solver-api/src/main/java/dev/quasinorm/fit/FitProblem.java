package dev.quasinorm.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.path.BatchedPath;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.spi.Workload;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.DoublePredicate;

/** The data and options of a fit, checked against each other. The factors have a mean of one. */
record FitProblem(Dataset data, FitOptions.FitValues options, Loss loss, double[] factors) {
    static FitProblem of(Dataset data, FitOptions.FitValues options) {
        int classes = data.classes().size();
        Loss loss = options.loss.orElse(
                classes == 0 ? Loss.squared() : classes == 2 ? Loss.logistic() : Loss.multinomial());
        int n = data.features().columns();
        double[] factors = options.factors == null ? Vectors.ones(n) : options.factors.clone();
        Require.length("the list of penalty factors", factors.length, n, "columns");
        double mean = Arrays.stream(factors).map(factor -> factor / n).sum();
        Arrays.setAll(factors, j -> mean == 0 ? 0 : factors[j] / mean);
        FitProblem task = new FitProblem(data, options, loss, factors);
        task.requireSuitableTarget();
        task.requireSuitableOptions();
        return task;
    }

    private void requireSuitableTarget() {
        int classes = data.classes().size();
        if (!family().takes(classes)) {
            throw new InvalidInputException("the " + loss.name() + " loss needs "
                    + switch (family()) {
                        case LINEAR -> "numbers or two classes";
                        case BINOMIAL, MARGIN -> "two classes";
                        case POISSON -> "counts";
                        case MULTINOMIAL -> "classes";
                    }
                    + ", but the target " + (classes == 0 ? "is a regression's" : "has " + classes + " classes"));
        }
        if (family() == LossFamily.POISSON) {
            requireTargetsUpTo(Double.POSITIVE_INFINITY, "counts, which are never negative");
        } else if (isOfProportions()) {
            requireTargetsUpTo(1, "two classes or proportions from 0 to 1");
        }
        double[] offsets = data.offsets();
        if (offsets != null) {
            requireEach(offsets, Double::isFinite, "offsets must be finite, but one is ");
        }
    }

    private void requireTargetsUpTo(double most, String demand) {
        requireEach(
                data.targets(),
                y -> y >= 0 && y <= most,
                "the " + loss.name() + " loss needs " + demand + ", but the target is ");
        for (double end : ends()) {
            if (Arrays.stream(data.table().rows()).allMatch(i -> data.targets()[i] == end)) {
                throw new InvalidInputException(
                        "the target is " + (int) end + " in every row, so the " + loss.name() + " loss has no minimum");
            }
        }
    }

    /** Returns the counts or proportions that only an infinite score predicts. */
    double[] ends() {
        return isOfProportions()
                ? new double[] {0, 1}
                : family() == LossFamily.POISSON ? new double[] {0} : new double[0];
    }

    private void requireEach(double[] values, DoublePredicate test, String lead) {
        for (int row : data.table().rows()) {
            if (!test.test(values[row])) {
                throw new InvalidInputException(
                        lead + values[row] + " in " + data.table().rowNames().apply(row));
            }
        }
    }

    private void requireSuitableOptions() {
        if (family() == LossFamily.MULTINOMIAL && (data.offsets() != null || options.nonNegative)) {
            throw new InvalidInputException("the multinomial loss cannot be combined with "
                    + (options.nonNegative ? "non-negativity" : "offsets"));
        }
        if (options.measure != Measure.LOSS && data.classes().isEmpty() && !isOfProportions()) {
            throw new InvalidInputException("choosing by " + (options.measure == Measure.AUC ? "AUC" : "the error rate")
                    + " needs classes or proportions, but the target is a regression's");
        }
        // The largest lambda must not overflow, and each group must have one factor.
        Penalty penalty = Penalty.lp(
                        1,
                        options.lambdas == null
                                ? 1
                                : 2 * options.lambdas[0] * data.table().rows().length)
                .withFactors(factors);
        if (options.groups != null) {
            Require.length("the list of group labels", options.groups.length, factors.length, "columns");
            Objects.requireNonNull(penalty.withGroups(options.groups));
        }
    }

    static void requireUninterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the fit was interrupted");
        }
    }

    LossFamily family() {
        return LossFamily.of(loss);
    }

    /** Returns the number of scores for each sample. */
    int outputs() {
        return family().outputs(data.classes().size());
    }

    boolean isOfProportions() {
        return family() == LossFamily.BINOMIAL && data.classes().isEmpty();
    }

    /**
     * Estimates the work by which a backend is chosen: one product with A' for each point of a typical path, to check
     * its screened features, or none if there is no screening.
     */
    Workload workload(int folds) {
        boolean screened = BatchedPath.isScreened(
                factors.length * outputs(), loss.equals(Loss.squared()), CrossValidation.LOOKAHEAD);
        return new Workload(
                8, screened ? 0.7 * outputs() * options.pathLength * options.exponents.length * (folds + 1) : 0);
    }

    /** Tells whether duplicate features are kept: under groups or a ridge term they share the coefficient. */
    boolean keepsCopies() {
        return options.groups != null || options.ridge > 0;
    }

    /** Tells whether there is anything for cross-validation to choose. */
    boolean hasChoice() {
        return !data.hasConstantTarget()
                && (options.lambdas == null || options.lambdas.length > 1 || options.exponents.length > 1);
    }

    /**
     * Returns the loss with its targets, offsets and weights. The weights have a mean of one over the rows of positive
     * weight, and the other rows' targets and offsets are set to zero.
     */
    LossFunction function() {
        int[] rows = data.table().rows();
        double[] given = data.table().weights();
        double mean = Vectors.sum(given) / rows.length;
        double[] weights = Arrays.stream(given).allMatch(weight -> weight == given[0])
                ? null
                : Arrays.stream(given).map(weight -> weight / mean).toArray();
        double[] targets = blanked(data.targets(), rows);
        if (outputs() > 1) {
            return new SoftmaxLoss(targets, outputs(), weights);
        }
        if (!data.classes().isEmpty()) {
            Arrays.setAll(targets, i -> 2 * targets[i] - 1);
        }
        double[] offsets = data.offsets();
        return (isOfProportions()
                        ? SeparableLoss.ofProportions(targets, weights)
                        : SeparableLoss.of(SeparableLoss.formula(loss.name(), loss.delta()), targets, weights))
                .withOffsets(offsets == null ? null : blanked(offsets, rows));
    }

    private static double[] blanked(double[] values, int[] kept) {
        return Vectors.spread(Vectors.pick(values, kept), kept, values.length);
    }
}
