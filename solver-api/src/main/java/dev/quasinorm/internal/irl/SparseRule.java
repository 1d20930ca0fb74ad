package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.Stepper;
import dev.quasinorm.internal.gradient.Stepper.Evaluation;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Outcome;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The stopping rule for alpha above 1, whose iterates approach zero entries without reaching them.
 *
 * <p>Once the smoothed problem is solved, the entries that cannot belong to a local minimiser are cut to zero, and the
 * test is made again at that sparse point. If it fails, the iteration goes on from the uncut one.
 */
final class SparseRule implements StoppingRule {
    /** A failed cut is tried again after this share of the tries so far, which keeps its cost small. */
    private static final double BACK_OFF = 0.1;

    private final Smooth f;
    private final Regularizer penalty;
    private final OptimalityTest test;
    private final HostEvaluator evaluator;
    private int chances;
    private int nextTry;

    SparseRule(Smooth f, Regularizer penalty, OptimalityTest test, HostEvaluator evaluator) {
        this.f = f;
        this.penalty = penalty;
        this.test = test;
        this.evaluator = evaluator;
    }

    @Override
    public Optional<Outcome> reached(Evaluation measure, Stepper stepper) {
        if (!StoppingRule.passes(test, measure, measure.stationarity().surrogateResidual()) || chances++ < nextTry) {
            return Optional.empty();
        }
        nextTry = (int) ((1 + BACK_OFF) * chances);
        Point sparse = cut(stepper.point());
        return test.holds(sparse) ? Optional.of(Outcome.at(sparse, penalty, Stop.CONVERGED)) : Optional.empty();
    }

    @Override
    public Outcome settleFor(Evaluation measure, double[] x, Stop stop) {
        Point sparse = cut(x);
        if (penalty.objective(sparse) > measure.objective()) {
            return StoppingRule.super.settleFor(measure, x, stop);
        }
        return Outcome.at(sparse, penalty, stop == Stop.STALLED && test.holds(sparse) ? Stop.CONVERGED : stop);
    }

    /**
     * Cuts an entry that is under the paper's second-order bound, or that a reweighted l1 step in it alone would send
     * to zero. Neither happens at a local minimiser. The second rule matters as p nears 1, where the bound vanishes.
     */
    private Point cut(double[] x) {
        double[] gradient = evaluator.at(x).gradient();
        double[] sparse = x.clone();
        IntToDoubleFunction size = penalty.sizes(x);
        IntToDoubleFunction curvature = f.curvatures(penalty);
        double[] targets = new double[x.length];
        Arrays.setAll(targets, j -> curvature.applyAsDouble(j) * x[j] - gradient[j]);
        IntToDoubleFunction targetSize = penalty.sizes(targets);
        for (int j : Vectors.support(x)) {
            double t = size.applyAsDouble(j);
            if (penalty.weight(j) > 0
                    && (t < penalty.shape().secondOrderBound(penalty.weight(j), curvature.applyAsDouble(j))
                            || targetSize.applyAsDouble(j) <= penalty.slope(j, t))) {
                sparse[j] = 0;
            }
        }
        return evaluator.at(sparse);
    }
}
