package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.gradient.FirstOrderMethod;
import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.optimality.Separation;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.StallCounter;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Minimises f plus one penalty, in rounds on a {@link WorkingSet}. Every solve, start, subproblem and path runs this
 * loop.
 *
 * <ol>
 *   <li>The slopes outside the set are computed, and a {@link Pricing} judges the point. If it is optimal, the solve
 *       ends.
 *   <li>Otherwise entries join or leave the set.
 *   <li>The method that {@link SolverChoice} picks minimises on the set.
 * </ol>
 *
 * For p = 1 the result is the minimiser. For p below 1 it is a local minimiser that none of the moves can improve.
 */
public final class WorkingSetSolver {
    /** Rounds in a row that may lower neither the objective nor the violation. */
    private static final int IDLE_ROUNDS = 4;

    /** The most rounds of Newton steps in a row on an unchanged support, after which the solve has stalled. */
    private static final int ROUNDS_ON_ONE_SUPPORT = 20;

    private final WorkingSet set;
    private final OptimalityTest test;
    private final Regularizer penalty;
    private final Accuracy accuracy;
    private final Monitor monitor;
    private final IterationListener listener;
    private @Nullable GradientRounds gradientRounds;

    /** Prepares for any number of solves under the test's penalty, which must be an l1 norm if it is convex. */
    public WorkingSetSolver(
            WorkingSet set, OptimalityTest test, Accuracy accuracy, Monitor monitor, IterationListener listener) {
        this.set = set;
        this.test = test;
        this.accuracy = accuracy;
        this.monitor = monitor;
        this.listener = listener;
        penalty = test.penalty();
    }

    /** Solves from the set's point, and returns why it stopped. The search matters only for p below 1. */
    public Stop solve(MoveSearch search) {
        Stop stop = solve(search, Integer.MAX_VALUE);
        return Separation.check(set.loss().scale(), penalty, set.entries(), set.point(), monitor)
                ? Stop.UNBOUNDED
                : stop;
    }

    /**
     * Solves with at most so many rounds at the penalty itself. It does not spend a pass to check the last of those.
     */
    Stop solve(MoveSearch search, int mostRounds) {
        boolean linear = penalty.shape().isLinear();
        Pricing pricing = linear ? new L1Pricing(set, accuracy) : new MovePricing(set, accuracy, search);
        Continuation continuation = begin();
        Optional<FirstOrderBudget> budget = linear && set.loss() instanceof BackendLoss loss
                ? Optional.of(new FirstOrderBudget(loss.smooth(), test, monitor))
                : Optional.empty();
        StallWatch progress = new StallWatch();
        for (int rounds = 0; rounds < mostRounds; rounds += continuation.hasArrived() ? 1 : 0) {
            OptimalityTest stage = continuation.next(set, accuracy);
            Pricing.Assessment assessment = pricing.price(stage);
            monitor.offer(set::wholePoint);
            if (continuation.hasArrived()) {
                if (assessment.optimal() || progress.hasStalled(assessment)) {
                    return verdict(assessment);
                }
                Optional<Stop> spent = budget.filter(any -> isFirstOrder())
                        .flatMap(own -> own.stopAt(
                                set.wholePoint(),
                                assessment.passes().getAsBoolean(),
                                gradientRounds().accelerated().steps()));
                if (spent.isPresent()) {
                    return spent.get();
                }
            }
            Optional<Stop> stop = listener.beginRound(set, penalty);
            if (stop.isPresent()) {
                return !linear && assessment.passes().getAsBoolean() ? Stop.CONVERGED : stop.get();
            }
            assessment.change().run();
            minimize(stage, assessment.changesSupport());
        }
        return Stop.ITERATION_LIMIT;
    }

    /**
     * Sets up continuation in lambda for an l1 solve that is rough or starts from an empty support. Without stored
     * columns, it runs the first-order homotopy instead.
     */
    private Continuation begin() {
        boolean linear = penalty.shape().isLinear();
        if (linear && !(set.loss() instanceof ColumnLoss)) {
            set.moveTo(penalty, followHomotopy(set.wholePoint(), 1));
            return new Continuation(test, false);
        }
        return new Continuation(test, linear && (accuracy == Accuracy.ROUGH || set.isEmpty(penalty)));
    }

    private Stop verdict(Pricing.Assessment assessment) {
        boolean exempt = assessment.optimal() && Double.isInfinite(accuracy.ofTolerance());
        // Newton steps that were cut off as too slow were still descending, so small slopes prove nothing.
        boolean arrived = assessment.optimal() || !set.newton().hasCrawled();
        return exempt || (arrived && assessment.passes().getAsBoolean())
                ? Stop.CONVERGED
                : monitor.halt().orElse(Stop.STALLED);
    }

    /** Follows the homotopy of the {@link FirstOrderMethod} from a point, so many times more slowly than usual. */
    public Point followHomotopy(Point from, double slowness) {
        return gradientRounds().accelerated().follow(from, slowness);
    }

    /**
     * Descends within the support of the set's point, for p below 1.
     *
     * @param provisional whether the support is likely to change again, so that first-order steps need not arrive
     */
    public void minimizeWithinSupport(boolean provisional) {
        set.revise(penalty, new int[0]);
        minimize(test, provisional);
    }

    private void minimize(OptimalityTest stage, boolean provisional) {
        if (set.choice(penalty, accuracy) == SolverChoice.SPECTRAL_GRADIENT) {
            if (gradientRounds().takeSpectralSteps(stage, accuracy)) {
                return;
            }
            set.history().spectralStepsFailed = true;
        }
        if (!isFirstOrder()) {
            set.minimize(stage, accuracy, monitor);
        } else if (penalty.shape().isLinear()) {
            gradientRounds().improveL1(stage, accuracy);
        } else if (provisional) {
            gradientRounds().approach(penalty);
        } else {
            gradientRounds().minimizeWithinSupport(stage, accuracy);
        }
    }

    /** Tells whether the set is minimised by accelerated steps, each of which the listener hears of. */
    private boolean isFirstOrder() {
        return set.choice(penalty, accuracy) == SolverChoice.ACCELERATED_GRADIENT;
    }

    private GradientRounds gradientRounds() {
        if (gradientRounds == null) {
            gradientRounds = new GradientRounds(set, penalty, monitor, listener);
        }
        return gradientRounds;
    }

    /** Watches the rounds of one solve for a stall. */
    private final class StallWatch {
        private final StallCounter idle = new StallCounter(IDLE_ROUNDS);
        private final StallCounter unchanged = new StallCounter(ROUNDS_ON_ONE_SUPPORT);
        private double lowest = Double.POSITIVE_INFINITY;
        private double leastExcess = Double.POSITIVE_INFINITY;
        private int[] support = {};

        boolean hasStalled(Pricing.Assessment assessment) {
            int[] entries = set.entries();
            Point point = set.point();
            int[] current = Vectors.pick(entries, Vectors.support(point.x()));
            boolean changed = isFirstOrder() || !Arrays.equals(current, support);
            double objective = test.objective(entries, point);
            boolean lower =
                    objective < lowest - set.loss().rounding(entries, point).ofObjective(objective);
            boolean gained =
                    (lower && (changed || !set.newton().hasCrawled())) || assessment.excess() < 0.9 * leastExcess;
            lowest = Math.min(lowest, objective);
            leastExcess = Math.min(leastExcess, assessment.excess());
            support = current;
            return idle.record(gained) || unchanged.record(changed);
        }
    }
}
