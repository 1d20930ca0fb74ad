package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.EntryLambda;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;

/** The lambda at which a path begins. */
public final class LargestLambda {
    /** The least gain of a first entry that counts, as a share of the objective. */
    private static final double LEAST_GAIN = 1e-9;

    private LargestLambda() {}

    /**
     * Returns the least lambda at which no candidate improves on a set's point, whose penalised entries must be zero.
     *
     * @param unit the penalty at a lambda of one
     */
    public static double of(WorkingSet set, Regularizer unit, Tolerance tolerance) {
        set.dropZeros(unit);
        Slopes slopes = set.slopes();
        LossScale f = set.loss().scale();
        double lambda = EntryLambda.largest(f, unit, slopes);
        if (lambda == 0 || unit.shape().isLinear() || !CoordinateMoves.usesLines(set.loss(), unit)) {
            return lambda;
        }
        int[] first =
                slopes.entries(Vectors.largest(EntryLambda.scores(f, unit, slopes), CoordinateMoves.FIRST_ENTRIES));
        int[] joining = set.closure(unit, first);
        int[] entries = Vectors.concat(set.entries(), joining);
        Point origin = set.evaluate();
        double margin = Math.max(
                LEAST_GAIN * tolerance.objectiveScale(origin.value(), 0),
                set.loss().rounding(set.entries(), origin).ofGain());
        return new LineMoves((ColumnLoss) set.loss(), unit, entries, set.widened(joining))
                .largestLambda(Vectors.placesOf(first, entries), lambda, margin);
    }
}
