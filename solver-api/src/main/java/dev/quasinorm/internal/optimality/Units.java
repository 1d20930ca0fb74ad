package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;

/**
 * The sizes against which the paper's constants are measured.
 *
 * <p>Those constants suit data whose entries and curvatures are near one. Taking both units from the data makes every
 * iterate follow a rescaling of A or b, and changes little on the paper's own problems.
 *
 * @param entry the size of a large entry of x
 * @param curvature the size of a large second derivative of f
 */
public record Units(double entry, double curvature) {
    /** The paper's units: its constants apply as printed. */
    public static final Units ABSOLUTE = new Units(1, 1);

    /** Takes the largest curvature of a penalised entry, and the step that the steepest slope makes against it. */
    public static Units of(Smooth f, Regularizer penalty, Point origin) {
        double curvature = 0;
        double slope = 0;
        IntToDoubleFunction size = penalty.sizes(origin.gradient());
        for (int j = 0; j < f.size(); j++) {
            if (penalty.weight(j) > 0) {
                curvature = Math.max(curvature, f.curvature(j));
                slope = Math.max(slope, size.applyAsDouble(j));
            }
        }
        return curvature == 0 ? ABSOLUTE : new Units(slope == 0 ? 1 : slope / curvature, curvature);
    }

    /** Returns the size of a large change in f. */
    public double objective() {
        return curvature * entry * entry;
    }

    /** Returns the lambda at which the l1 penalty equals the given one for an entry of unit size. */
    public double l1Lambda(Regularizer penalty) {
        return penalty.shape().secant(penalty.lambda(), entry);
    }
}
