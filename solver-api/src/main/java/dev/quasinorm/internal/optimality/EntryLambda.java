package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The values of lambda at which entries leave zero, for a penalty whose own lambda is one. */
public final class EntryLambda {
    /** A loss with no bound on its curvature is given so many times its typical one, so that lambda errs low. */
    private static final double UNBOUNDED_MARGIN = 64;

    private EntryLambda() {}

    /**
     * Returns the least lambda at which no entry or group with the given slopes leaves zero, under the bound on its
     * curvature. Another loss than the squared one is flatter than that, so its true lambda may be larger.
     */
    public static double largest(LossScale f, Regularizer unit, Slopes slopes) {
        return unit.shape().lambdaFactor(Math.max(0, Vectors.max(scores(f, unit, slopes))));
    }

    /** Returns the scores behind {@link #largest}: one for each penalised group, at its first entry. */
    public static double[] scores(LossScale f, Regularizer unit, Slopes slopes) {
        boolean unbounded =
                f instanceof LinearPredictor model && !model.function().hasCurvatureBound() && !unit.isGrouped();
        double[] scores = new EntryScores(f, unit, unbounded ? UNBOUNDED_MARGIN : 1).ofZeros(slopes);
        Arrays.setAll(scores, k -> unit.weight(slopes.entry(k)) > 0 && unit.leads(slopes.entry(k)) ? scores[k] : 0);
        return scores;
    }

    /**
     * Returns the lambda at which noise alone seldom brings in an entry of a least-squares problem: the universal
     * threshold of Donoho and Johnstone, for the median column.
     *
     * @param noise the standard deviation in each real sample of unit weight
     */
    public static double forNoise(Smooth f, Regularizer unit, double noise) {
        int[] firsts = penalised(f, unit).toArray();
        IntToDoubleFunction curvature = f.curvatures(unit);
        double[] lambdas = Arrays.stream(firsts)
                .mapToDouble(j -> {
                    double h = curvature.applyAsDouble(j);
                    double slope =
                            noise * Math.sqrt(h) * largestNoise(Math.max(2, firsts.length), unit.members(j).length);
                    return unit.shape().weightForEntrySlope(slope, h) / unit.weight(j);
                })
                .sorted()
                .toArray();
        return lambdas.length == 0 ? 0 : lambdas[lambdas.length / 2];
    }

    /**
     * Returns about the largest norm among some groups of standard normal numbers: {@code sqrt(2 ln n)} for lone ones.
     */
    public static double largestNoise(int groups, double size) {
        return Math.sqrt(2 * Math.log(groups)) + Math.sqrt(size) - 1;
    }

    /** Returns the largest lambda at which a residual of the given norm could bring in even the last entry. */
    public static double least(Smooth f, Regularizer unit, double residual) {
        IntToDoubleFunction curvature = f.curvatures(unit);
        return penalised(f, unit)
                .mapToDouble(j -> {
                    double h = curvature.applyAsDouble(j);
                    return unit.shape().weightForEntrySlope(residual * Math.sqrt(h), h) / unit.weight(j);
                })
                .min()
                .orElse(0);
    }

    private static IntStream penalised(Smooth f, Regularizer unit) {
        IntToDoubleFunction curvature = f.curvatures(unit);
        return IntStream.range(0, f.size())
                .filter(j -> unit.leads(j) && unit.weight(j) > 0 && curvature.applyAsDouble(j) > 0);
    }
}
