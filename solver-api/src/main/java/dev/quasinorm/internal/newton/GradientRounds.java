package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.gradient.FirstOrderMethod;
import dev.quasinorm.internal.gradient.GradientSteps;
import dev.quasinorm.internal.gradient.StepListener;
import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.Rounding;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.StallCounter;
import java.util.Arrays;

/** Minimises on a working set by gradient steps, whose vectors stay on the backend. */
final class GradientRounds {
    /** The spectral steps that a round may take. */
    private static final int SPECTRAL_STEPS = 30;

    private final Smooth f;
    private final WorkingSet set;
    private final Monitor monitor;
    private final FirstOrderMethod accelerated;

    GradientRounds(WorkingSet set, Regularizer penalty, Monitor monitor, StepListener listener) {
        this.set = set;
        this.monitor = monitor;
        f = ((BackendLoss) set.loss()).smooth();
        accelerated = new FirstOrderMethod(f, penalty, monitor, listener);
    }

    FirstOrderMethod accelerated() {
        return accelerated;
    }

    private double[] x() {
        return Vectors.spread(set.values(), set.entries(), f.size());
    }

    /** Takes spectral steps on an l1 problem, and tells whether they reached the accuracy. If not, the set stays. */
    boolean takeSpectralSteps(OptimalityTest test, Accuracy accuracy) {
        int[] entries = set.entries();
        double enough =
                Vectors.norm(test.allowance(entries, set.point(), accuracy).of(entries, set.values())) / 2;
        GradientSteps steps = GradientSteps.take(f, test.penalty(), entries, x(), enough, SPECTRAL_STEPS, monitor);
        if (steps.arrived()) {
            set.setValues(Vectors.pick(steps.x(), entries));
        }
        return steps.arrived();
    }

    /**
     * Takes a round of accelerated steps on an l1 problem. They report the root mean square violation and not the
     * largest, so they aim at a tenth of the accuracy.
     */
    void improveL1(OptimalityTest test, Accuracy accuracy) {
        Regularizer penalty = test.penalty();
        OptimalityTest.Allowance allowance = test.allowance(set.entries(), set.point(), accuracy);
        // Without columns the steps move every entry, within the set or not.
        double freeSlope = Arrays.stream(f.hasColumns() ? set.entries() : penalty.freeEntries())
                .filter(entry -> penalty.weight(entry) == 0)
                .mapToDouble(entry -> allowance.of(entry, 0) / 2)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        set.moveTo(
                penalty,
                accelerated.improve(
                        penalty,
                        set.entries(),
                        x(),
                        (now, violation) -> violation <= accuracy.ofWeight() / 10
                                && now.stationarity().freeSlope() <= freeSlope));
    }

    /** Descends within the support for p below 1, until progress slows. It suits a support that still changes. */
    void approach(Regularizer penalty) {
        set.moveTo(penalty, accelerated.approach(x()));
    }

    /** Descends to a stationary point within the support, for p below 1. */
    void minimizeWithinSupport(OptimalityTest test, Accuracy accuracy) {
        Regularizer penalty = test.penalty();
        StallCounter stall = new StallCounter();
        double lowest = Double.POSITIVE_INFINITY;
        while (monitor.halt().isEmpty() && set.choice(penalty, accuracy) == SolverChoice.ACCELERATED_GRADIENT) {
            double[] x = x();
            set.moveTo(
                    penalty,
                    accelerated.improve(
                            penalty,
                            penalty.movable(x),
                            x,
                            (now, violation) -> test.holds(
                                    now.loss(),
                                    now.stationarity().penalty(),
                                    now.stationarity().residual() / accuracy.ofTolerance(),
                                    now.stationarity().freeSlope() / accuracy.ofTolerance())));
            int[] entries = set.entries();
            Point point = set.point();
            double objective = point.value() + penalty.value(entries, point.x());
            if (test.holds(entries, point, false)
                    || stall.record(objective < lowest - Rounding.OF_VALUE * Math.abs(objective))) {
                return;
            }
            lowest = Math.min(lowest, objective);
        }
    }
}
