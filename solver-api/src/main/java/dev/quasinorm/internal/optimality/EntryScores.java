package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;

/**
 * Scores how strongly each entry or group is drawn away from zero, given all the others. The score is the slope of f
 * where the entry is zero, over the slope at which the proximal map leaves zero. So an entry is better off nonzero if
 * its score exceeds one: exactly so for p = 1 and for the squared loss, and otherwise under a quadratic model.
 *
 * @param curvatureShare the samples' curvature in that model, over the loss's bound on it
 */
public record EntryScores(LossScale f, Regularizer penalty, double curvatureShare) {
    /** Returns the curvature along an entry in the model. */
    public double curvature(int entry) {
        return scaled(entry, f.curvature(entry));
    }

    private double scaled(int entry, double bound) {
        double ridge = f instanceof LinearPredictor model
                ? Math.min(bound, model.ridge().curvature(entry))
                : 0;
        return curvatureShare * (bound - ridge) + ridge;
    }

    /** Returns the score at each place of a list of entries. */
    public double[] of(int[] entries, double[] x, double[] gradient) {
        double[] atZero = gradient.clone();
        for (int k = 0; k < entries.length; k++) {
            if (x[k] != 0) {
                atZero[k] -= curvature(entries[k]) * x[k];
            }
        }
        return ofZeros(new Slopes(entries, atZero));
    }

    /** Returns the score at each place of some slopes, whose entries are taken to be zero. */
    public double[] ofZeros(Slopes slopes) {
        IntToDoubleFunction rate = slopes.descentRates(penalty);
        IntToDoubleFunction bound = f.curvatures(penalty);
        double noise = Rounding.OF_LIKE_TERMS * Rounding.OF_LIKE_TERMS * f.magnitude() * curvatureShare;
        double[] scores = new double[slopes.values().length];
        double weight = Double.NaN;
        double h = Double.NaN;
        double threshold = Double.NaN;
        for (int k = 0; k < scores.length; k++) {
            int entry = slopes.entry(k);
            double own = bound.applyAsDouble(entry);
            double slope = rate.applyAsDouble(k);
            // A slope within rounding error scores zero, however small lambda is.
            if (own > 0 && slope * slope > noise * own) {
                if (penalty.weight(entry) != weight || own != h) { // Most repeat the last, which spares a power.
                    weight = penalty.weight(entry);
                    h = own;
                    threshold = penalty.shape().entrySlope(weight, scaled(entry, h));
                }
                scores[k] = slope / threshold;
            }
        }
        return scores;
    }

    /** Returns the places of some slopes whose score may exceed a level. It rules most out without a power. */
    public int[] screen(Slopes slopes, double level) {
        if (slopes.entries() != null) {
            return Vectors.range(slopes.values().length);
        }
        double stiffest = 0;
        double lightest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < f.size(); j++) {
            double weight = penalty.weight(j);
            if (weight > 0) {
                stiffest = Math.max(stiffest, f.curvature(j));
                lightest = Math.min(lightest, weight);
            }
        }
        // To gain, a move to t needs slope^2 / (2 h) >= w |t|^p, and no move ends at a smaller |t|^p than this.
        double leastPower = penalty.shape().leastValue(lightest / (Math.max(1, curvatureShare) * stiffest));
        double factor = 2 * level * level * Math.min(1, curvatureShare) * leastPower;
        IntToDoubleFunction rate = slopes.descentRates(penalty);
        IntToDoubleFunction bound = f.curvatures(penalty);
        return Vectors.where(f.size(), j -> {
            double slope = rate.applyAsDouble(j);
            return !(slope * slope <= factor * bound.applyAsDouble(j) * penalty.weight(j));
        });
    }
}
