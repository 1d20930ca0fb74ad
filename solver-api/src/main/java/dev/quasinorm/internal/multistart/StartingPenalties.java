package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.optimality.Units;
import dev.quasinorm.internal.penalty.Lp;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;

/**
 * The weighted l1 norms that stand in for the penalty at the start.
 *
 * <p>Under lp, the slope at which an entry jumps from zero grows with its curvature h as {@code h^((1 - p) / (2 - p))}.
 * The weights follow suit. Equal ones would let the longest columns fill the support.
 *
 * @param early the norm whose weights are the slopes at which the entries jump from zero under lp
 * @param late the norm that equals the penalty at the size of a large entry
 */
record StartingPenalties(Regularizer early, Regularizer late) {
    /**
     * Curvatures within this ratio count as equal, which spares a power and a weight for each of millions of columns.
     */
    private static final double ALIKE = 2;

    static StartingPenalties of(Smooth f, Regularizer penalty, Point origin) {
        Lp shape = penalty.shape();
        DoubleSummaryStatistics curvatures = new DoubleSummaryStatistics();
        IntToDoubleFunction curvature = f.curvatures(penalty);
        double weight = 0;
        for (int j = 0; j < f.size(); j++) {
            if (penalty.leads(j) && penalty.weight(j) > 0 && curvature.applyAsDouble(j) > 0) {
                curvatures.accept(curvature.applyAsDouble(j));
                weight += penalty.weight(j);
            }
        }
        if (curvatures.getCount() == 0) { // Every penalised column is zero, and any weight holds it there.
            Regularizer any = penalty.toL1(penalty.lambda(), penalty.factors());
            return new StartingPenalties(any, any);
        }
        // Far beyond delta, the Huber loss lets an entry go much further than its bound on the curvature says.
        double flatness = f instanceof LinearModel model ? model.function().flatness(1) : 1;
        double early = penalty.lambda() * curvatures.getSum() / weight * shape.threshold(weight / curvatures.getSum());
        if (!(curvatures.getMax() > ALIKE * curvatures.getMin())) {
            Units units = Units.of(f, penalty, origin);
            double late = new Units(units.entry() / flatness, units.curvature()).l1Lambda(penalty);
            return new StartingPenalties(penalty.toL1(early, penalty.factors()), penalty.toL1(late, penalty.factors()));
        }
        double mean = curvatures.getAverage();
        double typical = shape.entrySlope(1, mean);
        double[] factors = new double[f.size()];
        double effect = 0;
        IntToDoubleFunction slope = penalty.sizes(origin.gradient());
        for (int j = 0; j < factors.length; j++) {
            double own = curvature.applyAsDouble(j);
            double h = own > 0 ? own : mean;
            factors[j] = penalty.weight(j) / penalty.lambda() * shape.entrySlope(1, h) / typical;
            effect = factors[j] > 0 ? Math.max(effect, slope.applyAsDouble(j) / Math.sqrt(h)) : effect;
        }
        double late = new Units(effect > 0 ? effect / Math.sqrt(mean) / flatness : 1, mean).l1Lambda(penalty);
        return new StartingPenalties(penalty.toL1(early, factors), penalty.toL1(late, factors));
    }
}
