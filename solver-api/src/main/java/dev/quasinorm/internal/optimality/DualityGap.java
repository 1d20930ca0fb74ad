package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** The duality gap of a weighted l1 problem, which bounds how far its objective lies above the minimum. */
public final class DualityGap {
    private DualityGap() {}

    /**
     * Returns the gap at the dual point made by scaling the loss's slopes until {@code |a_j' slopes| <= w_j}. No
     * scaling does that for an entry without a penalty, so then there is no gap to give.
     */
    public static OptionalDouble at(LinearModel f, Regularizer penalty, Point point) {
        double scale = 1;
        IntToDoubleFunction descentRates = penalty.descentRates(point.gradient());
        for (int j = 0; j < f.size(); j++) {
            double rate = descentRates.applyAsDouble(j);
            if (penalty.weight(j) == 0) {
                return OptionalDouble.empty();
            }
            scale = Math.min(scale, penalty.weight(j) / rate);
        }
        // A ridge term is the squared loss of further rows, whose targets are zero.
        double dual = f.function().dual(f.predict(point.x()), scale)
                - scale * scale * f.ridge().value(point.x());
        return OptionalDouble.of(Math.max(0, penalty.objective(point) - dual));
    }
}
