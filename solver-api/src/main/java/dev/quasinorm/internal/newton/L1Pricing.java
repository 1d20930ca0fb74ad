package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/** For p = 1: the zero entries that violate optimality most, for each unit of their columns' norms, join the set. */
record L1Pricing(WorkingSet set, Accuracy accuracy) implements Pricing {
    /** How many entries may join, however small the support is. A larger support may grow by half. */
    private static final int LEAST_GROWTH = 128;

    /** The cap on a larger minimum growth, n / 16, used for spectral steps, whose cost is linear in the set's size. */
    private static final int SPECTRAL_GROWTH = 200;

    /** If there is room, entries with {@code |g_j| > NEARLY w_j} join too, which may save a round. */
    private static final double NEARLY = 0.95;

    @Override
    public Assessment price(OptimalityTest test) {
        Regularizer penalty = test.penalty();
        Slopes outside = set.slopes();
        int[] entries = set.entries();
        Point point = set.point();
        OptimalityTest.Allowance allowance = test.allowance(entries, point, accuracy);
        BitSet members = Vectors.setOf(entries);
        IntToDoubleFunction rate = outside.descentRates(penalty);
        int[] near = outside.entries(Vectors.where(outside.values().length, k -> {
            int entry = outside.entry(k);
            return !(rate.applyAsDouble(k) <= NEARLY * penalty.weight(entry)) && !members.get(entry);
        }));
        int[] all = Vectors.concat(entries, near);
        Point wide = set.widened(near);
        double excess = allowance.excess(all, wide);
        return new Assessment(
                excess <= 1,
                excess,
                () -> test.holds(all, wide, true),
                () -> set.revise(penalty, entering(penalty, allowance, all, wide)),
                false);
    }

    /** Returns the zeros, within the set or not, that the next minimisation may move. */
    private int[] entering(Regularizer penalty, OptimalityTest.Allowance allowance, int[] entries, Point point) {
        IntToDoubleFunction size = penalty.sizes(entries, point.x());
        IntToDoubleFunction rate = penalty.descentRates(entries, point.gradient());
        IntToDoubleFunction curvature = set.loss().scale().curvatures(penalty);
        double[] violations = new double[entries.length];
        double[] nearness = new double[entries.length];
        int nonzeros = 0;
        for (int k = 0; k < entries.length; k++) {
            int entry = entries[k];
            double weight = penalty.weight(entry);
            double slope = rate.applyAsDouble(k);
            if (size.applyAsDouble(k) != 0) {
                nonzeros++;
            } else if (slope > NEARLY * weight && penalty.leads(entry)) {
                violations[k] = (slope - weight - allowance.of(entry, 0)) / Math.sqrt(curvature.applyAsDouble(entry));
                nearness[k] = violations[k] > 0 || weight == 0 ? 0 : slope / weight;
            }
        }
        int least = set.choice(penalty, accuracy) == SolverChoice.SPECTRAL_GRADIENT
                ? Math.max(
                        LEAST_GROWTH,
                        Math.min(SPECTRAL_GROWTH, set.loss().scale().size() / 16))
                : LEAST_GROWTH;
        int room = Math.max(least, nonzeros / 2);
        int[] worst = Vectors.largest(violations, room);
        // Large groups join a few at a time, so that the set can still be factored.
        int groupSize = worst.length == 0 ? 1 : penalty.members(entries[worst[0]]).length;
        int count = Math.max(room / groupSize, least / 4);
        int[] places = worst.length >= count
                ? Arrays.copyOf(worst, count)
                : Vectors.concat(worst, Vectors.largest(nearness, worst.length == 0 ? 0 : count - worst.length));
        int[] chosen = Vectors.pick(entries, places);
        Arrays.sort(chosen);
        return set.closure(penalty, chosen);
    }
}
