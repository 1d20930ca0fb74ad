package dev.quasinorm.internal.irl;

import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Surrogate;
import java.util.function.IntToDoubleFunction;

/** How epsilon changes: the one thing that tells the paper's families of methods apart. */
interface Schedule {
    /** Returns the surrogate for the next step. */
    Surrogate surrogate();

    /** Moves on to the next smoothed problem if the current one is solved well enough, and tells whether it did. */
    default boolean tighten(Backend.Stationarity stationarity) {
        return false;
    }

    /** Moves on from a smoothed problem on which no step succeeds, and tells whether there is another. */
    default boolean skip() {
        return false;
    }

    /** Takes note of a step. */
    default void stepped() {}

    /** One epsilon throughout. */
    static Schedule fixed(Surrogate surrogate) {
        return () -> surrogate;
    }

    /** The first type: solve the problem smoothed by epsilon_k to within delta_k, for k = 0, 1, ... */
    static Schedule firstType(
            Regularizer penalty, double alpha, IntToDoubleFunction epsilon, IntToDoubleFunction delta) {
        return new Schedule() {
            private int k;

            @Override
            public Surrogate surrogate() {
                double shift = epsilon.applyAsDouble(k);
                return penalty.shape().shifted(penalty.lambda(), alpha, shift, shift);
            }

            @Override
            public boolean tighten(Backend.Stationarity stationarity) {
                // With all penalised entries at zero the test would pass for every k, so such a point does not count.
                boolean solved =
                        stationarity.penalty() > 0 && stationarity.surrogateResidual() <= delta.applyAsDouble(k);
                k += solved ? 1 : 0;
                return solved;
            }

            @Override
            public boolean skip() {
                return epsilon.applyAsDouble(++k) < epsilon.applyAsDouble(k - 1);
            }
        };
    }

    /** The second type: take a single step for each epsilon_k. */
    static Schedule secondType(Regularizer penalty, double alpha, IntToDoubleFunction epsilon) {
        return new Schedule() {
            private int k;

            @Override
            public Surrogate surrogate() {
                return penalty.shape()
                        .shifted(penalty.lambda(), alpha, epsilon.applyAsDouble(k), epsilon.applyAsDouble(k + 1));
            }

            @Override
            public void stepped() {
                k++;
            }
        };
    }
}
