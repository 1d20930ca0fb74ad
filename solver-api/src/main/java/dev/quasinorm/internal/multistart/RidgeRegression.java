package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Arrays;

/**
 * Regression of the data on all {@link Effects} u at once, under a normal prior {@code N(r_j, d_j)} for each. The
 * caller changes the priors between solves. The first ones are alike, and give the point of least norm.
 *
 * <p>The estimate is {@code u = r + D q}, with the scores {@code q = B' R K^-1 R (t - B r)} from a {@link RowSystem}.
 * For least squares, t holds the targets and R the roots of the weights. Any other loss is replaced by the quadratic
 * that lies above it and touches it at the last estimate.
 */
final class RidgeRegression {
    /** The variance of an entry without a penalty, over the largest other one. Its mean follows its estimate. */
    private static final double FLAT = 100;

    private final int samples;
    private final LossEvaluator evaluator;
    private final Effects effects;
    private final RowSystem system;
    private final Monitor monitor;
    private final double[] offsets;
    private final double[] predictions;
    private final double[] means;
    private final double[] variances;
    private double[] scores = {};

    RidgeRegression(LinearModel f, Effects effects, RowSystem system, Monitor monitor) {
        samples = f.function().count();
        evaluator = f.function().evaluator();
        this.effects = effects;
        this.system = system;
        this.monitor = monitor;
        offsets = effects.offsets();
        predictions = offsets.clone();
        means = new double[f.size()];
        variances = new double[f.size()];
        for (int j : effects.penalised()) {
            variances[j] = effects.energy() / effects.penalised().length;
        }
    }

    Effects effects() {
        return effects;
    }

    RowSystem system() {
        return system;
    }

    /** Returns the number of samples that count. */
    int samples() {
        return samples;
    }

    /** Tells whether the limits of the solve allow another regression. */
    boolean mayContinue() {
        return monitor.halt().isEmpty();
    }

    double mean(int entry) {
        return means[entry];
    }

    double variance(int entry) {
        return variances[entry];
    }

    /** Returns the slope of the log-likelihood in an entry, at the last estimate. */
    double score(int entry) {
        return scores[entry];
    }

    /** Sets the prior of a penalised entry. */
    void setPrior(int entry, double mean, double variance) {
        means[entry] = mean;
        variances[entry] = variance;
    }

    /** Returns the estimate under the current priors. */
    double[] solve() {
        double flat = FLAT * Vectors.max(Vectors.pick(variances, effects.penalised()));
        for (int j : effects.free()) {
            variances[j] = flat;
        }
        evaluator.evaluate(predictions);
        double[] curvatures = evaluator.hessian(predictions, 1).diagonal();
        double[] roots = Arrays.stream(curvatures).map(Math::sqrt).toArray();
        double[] slopes = evaluator.slopes();
        double[] residual = system.apply(means);
        for (int i = 0; i < roots.length; i++) {
            predictions[i] -= roots[i] > 0 ? slopes[i] / curvatures[i] : 0; // Now t.
            residual[i] = roots[i] * ((predictions[i] - offsets[i]) / effects.noise() - residual[i]);
        }
        // The system's solution is also the weighted residual of the new estimate.
        double[] left = system.solve(roots, variances, residual);
        for (int i = 0; i < roots.length; i++) {
            predictions[i] -= roots[i] > 0 ? effects.noise() * left[i] / roots[i] : 0;
        }
        scores = system.applyTransposed(Vectors.times(roots, left));
        double[] estimate = Vectors.axpy(means, 1, Vectors.times(variances, scores));
        for (int j : effects.free()) {
            means[j] = estimate[j];
        }
        return estimate;
    }
}
