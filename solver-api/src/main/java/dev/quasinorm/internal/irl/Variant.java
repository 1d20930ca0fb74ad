package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.gradient.LineSearch;
import dev.quasinorm.internal.penalty.EpsilonThreshold;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One of the paper's methods: a family, an exponent and a kind of subproblem. What is null takes the paper's value.
 *
 * @param family how epsilon is chosen
 * @param alpha the exponent of the weighted subproblem
 * @param exact whether the subproblem has f itself, and not its linearisation
 * @param epsilon the shift epsilon_k
 * @param delta the first type's tolerance delta_k
 * @param smoothing each entry's multiplier of epsilon_k
 * @param search the constants of the linearised step
 */
public record Variant(
        WeightRule family,
        double alpha,
        boolean exact,
        @Nullable IntToDoubleFunction epsilon,
        @Nullable IntToDoubleFunction delta,
        double @Nullable [] smoothing,
        @Nullable LineSearch search) {
    /** The ways to choose epsilon. */
    public enum WeightRule {
        /** One smoothed problem, whose solution is the result. */
        SMOOTHED,
        /** A sequence of smoothed problems, each solved more closely than the last. */
        FIRST_TYPE,
        /** One step for each epsilon. */
        SECOND_TYPE,
        /** A single epsilon, below the {@link EpsilonThreshold}. */
        THRESHOLD
    }
}
