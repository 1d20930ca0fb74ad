package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.optimality.OptimalityTest;
import java.util.function.BooleanSupplier;

/**
 * The first half of a round of the {@link WorkingSetSolver}: it judges the point, and proposes the next working set.
 */
interface Pricing {
    /**
     * What a round found.
     *
     * @param optimal whether the point has reached the accuracy, and no other entry should enter
     * @param excess the largest violation over its allowance
     * @param passes tells whether the point passes the optimality test, which is laxer than the accuracy
     * @param change changes the working set as proposed
     * @param changesSupport whether that lets an entry in or moves one to zero
     */
    record Assessment(
            boolean optimal, double excess, BooleanSupplier passes, Runnable change, boolean changesSupport) {}

    /** Judges the set's point under the test's penalty. */
    Assessment price(OptimalityTest test);
}
