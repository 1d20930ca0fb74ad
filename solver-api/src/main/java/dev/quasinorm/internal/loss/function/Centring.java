package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The shifts under which a problem with an intercept is solved. They change the intercept alone, which comes last among
 * the unknowns.
 *
 * @param hasIntercept whether the problem has one; without it nothing is shifted
 * @param centres what was subtracted from each column, or null for nothing
 * @param offset what was added to every prediction
 */
public record Centring(boolean hasIntercept, double @Nullable [] centres, double offset) {
    /** Shifts nothing, for a problem without an intercept. */
    public static final Centring NONE = new Centring(false, null, 0);

    /** Returns the shifts for a loss. They remove a large intercept, which would otherwise inflate the tolerance. */
    public static Centring of(LossFunction function, double @Nullable [] centres) {
        return new Centring(true, centres, function.distantIntercept());
    }

    /** Returns the loss with the offset added to every prediction. */
    public LossFunction inward(LossFunction function) {
        return offset == 0
                ? function
                : function.withOffsets(
                        Vectors.repeatEach(new double[] {offset}, function.targets().length * function.width()));
    }

    /** Returns the caller's unknowns as the algorithms see them. */
    public double[] inward(double[] unknowns) {
        double[] shifted = unknowns.clone();
        shifted[shifted.length - 1] += shift(unknowns);
        return shifted;
    }

    /** Returns the algorithms' unknowns as the caller sees them. */
    public double[] outward(double[] unknowns) {
        double[] shifted = unknowns.clone();
        shifted[shifted.length - 1] -= shift(unknowns);
        return shifted;
    }

    /** Returns the caller's intercept, from the algorithms' unknowns. It is zero if there is none. */
    public double intercept(double[] unknowns) {
        return hasIntercept ? unknowns[unknowns.length - 1] - shift(unknowns) : 0;
    }

    private double shift(double[] unknowns) {
        return (centres == null ? 0 : Vectors.dot(centres, unknowns)) - offset;
    }
}
