package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.newton.model.CoordinateModel;
import dev.quasinorm.internal.newton.model.FactoredModel;
import dev.quasinorm.internal.newton.model.ModelProblem;
import dev.quasinorm.internal.newton.model.ProductModel;
import dev.quasinorm.internal.newton.model.QuadraticModel;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.ProjectedSearch;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.StallCounter;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Resource;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Minimises f plus the penalty on a working set, by damped proximal Newton steps (Lee, Sun and Saunders, 2014).
 *
 * <p>Each step minimises a {@link QuadraticModel} of f plus the penalty itself, and is then tested on f. The model's
 * Hessian is kept, over steps, working sets and values of lambda, until the steps that it wastes have cost as much as a
 * fresh one. A step that fails is taken again: with a fresh Hessian, then shorter, and then with more damping.
 */
final class ProximalNewton implements Resource {
    private static final int MOST_STEPS = 200;

    /** The steps that a descent takes even with a fresh Hessian for each. */
    private static final int FRESH_STEPS = 2;

    private static final double FIRST_DAMPING = 1e-4;
    private static final double LEAST_DAMPING = 1e-12;

    /** The shorter steps that are tried, each a quarter of the last, before the model is damped further. */
    private static final int BACKTRACKS = 4;

    /** Steps in a row at the least damping that may fail to halve the violation. */
    private static final int SLOW_STEPS = 40;

    /** The interval, in steps, between attempts to extrapolate. They are made only at the least damping. */
    private static final int STEPS_TO_EXTRAPOLATE = 8;

    /** A model is minimised to this share of the problem's allowances. */
    private static final double MODEL_ACCURACY = 0.5;

    private final Backend backend;
    private final SolverChoice.History history;
    private @Nullable QuadraticModel model;
    private SolverChoice choice = SolverChoice.FACTOR;

    /** Gives the model of a loss with flat or straight parts some curvature there. It falls while steps succeed. */
    private double damping = FIRST_DAMPING;

    private boolean stale = true;
    private double wastedSteps;
    private boolean crawled;
    private long steps;

    ProximalNewton(Backend backend, SolverChoice.History history) {
        this.backend = backend;
        this.history = history;
    }

    /** Has the next step take a fresh Hessian. */
    void forgetHessian() {
        stale = true;
    }

    /** Returns how many models it has minimised. */
    long steps() {
        return steps;
    }

    /**
     * Tells whether the last descent ended after {@code SLOW_STEPS} steps that did not halve the violation. That
     * happens along a direction whose curvature is below the Hessian's rounding, as for nearly separable classes.
     */
    boolean hasCrawled() {
        return crawled;
    }

    /** Returns both triangles of the Hessian on some entries, at the point that the loss last evaluated. */
    HostMatrix hessian(ColumnLoss loss, int[] entries, double damped) {
        FactoredModel stored = (FactoredModel) model(SolverChoice.FACTOR);
        if (stale || !loss.scale().isQuadratic()) {
            stored.refresh(loss, damped);
            stale = !loss.scale().isQuadratic();
        }
        return stored.hessian(loss, entries);
    }

    private QuadraticModel model(SolverChoice wanted) {
        if (model == null || wanted != choice) {
            close();
            choice = wanted;
            history.last = wanted;
            model = switch (wanted) {
                case COORDINATE_DESCENT -> new CoordinateModel(() -> history.coordinateDescentFailed = true);
                case CONJUGATE_GRADIENT ->
                    new ProductModel(products -> history.productsPerModel += (products - history.productsPerModel) / 5);
                default -> new FactoredModel(backend);
            };
        }
        return model;
    }

    /**
     * Descends from a point, at which the loss must be unless it is quadratic. The loss is left at the point returned,
     * unless that is the start itself.
     */
    Point minimize(
            ColumnLoss loss, OptimalityTest test, Accuracy accuracy, int[] entries, Point start, Monitor monitor) {
        return new Steps(loss, test, accuracy, entries, monitor, start).run();
    }

    @Override
    public void close() {
        if (model != null) {
            model.close();
        }
        model = null;
        stale = true;
    }

    /** The steps on one working set. */
    private final class Steps {
        private final ColumnLoss loss;
        private final LossFunction function;
        private final OptimalityTest test;
        private final Regularizer penalty;
        private final Accuracy accuracy;
        private final int[] entries;
        private final Monitor monitor;
        private Point point;
        private double objective;
        private OptimalityTest.Allowance allowance;
        private double excess;
        private double ridge = Symmetric.RIDGE;

        Steps(ColumnLoss loss, OptimalityTest test, Accuracy accuracy, int[] entries, Monitor monitor, Point start) {
            this.loss = loss;
            this.test = test;
            this.accuracy = accuracy;
            this.entries = entries;
            this.monitor = monitor;
            function = loss.scale().function();
            penalty = test.penalty();
            point = start;
            objective = objective(start);
            allowance = test.allowance(entries, start, accuracy);
            excess = allowance.excess(entries, start);
        }

        Point run() {
            StallCounter idle = new StallCounter();
            StallCounter slow = new StallCounter(SLOW_STEPS);
            double halved = excess;
            double leastExcess = excess;
            double[] anchor = point.x();
            for (int step = 0; step < MOST_STEPS && monitor.halt().isEmpty(); step++) {
                QuadraticModel current = model(SolverChoice.of(loss, penalty, entries, Accuracy.TIGHT, history));
                boolean fresh = refresh(current);
                double rounding = loss.rounding(entries, point).ofObjective(objective);
                double objectiveBefore = objective;
                double excessBefore = excess;
                if (!advance(current, fresh, rounding)) {
                    if (!stiffen(current, fresh) || (function.isQuadratic() && idle.record(false))) {
                        break;
                    }
                    continue;
                }
                review(step, excessBefore);
                boolean halves = excess < halved / 2;
                halved = halves ? excess : halved;
                boolean gained = objective < objectiveBefore - rounding || excess < 0.9 * leastExcess;
                leastExcess = Math.min(leastExcess, excess);
                if (excess <= 1 || idle.record(gained) || slow.record(halves || mayBeSlow())) {
                    break;
                }
                if (step % STEPS_TO_EXTRAPOLATE == STEPS_TO_EXTRAPOLATE - 1) {
                    extrapolate(anchor, rounding);
                    anchor = point.x();
                }
            }
            crawled = slow.hasStalled();
            stale |= ridge != Symmetric.RIDGE;
            return point;
        }

        /** Takes a fresh Hessian if the last one is stale, and tells whether the model is now exact at the point. */
        private boolean refresh(QuadraticModel current) {
            boolean fresh = stale || function.isQuadratic();
            if (stale) {
                current.refresh(loss, damping);
                wastedSteps = 0;
                stale = false;
            }
            return fresh;
        }

        /** Takes one step, unless it would raise the objective by more than rounding. */
        private boolean advance(QuadraticModel current, boolean fresh, double rounding) {
            Point whole = modelStep(current, penalty);
            if (fresh && dropsTooMuch(whole)) {
                whole = modelStep(current, penalty.tangent(entries, point.x()));
            }
            Optional<Point> shortened =
                    objective(whole) < objective ? Optional.empty() : shorten(whole, fresh, rounding);
            Point next = shortened.orElse(whole);
            double reached = objective(next);
            if (!(reached <= objective + rounding)) {
                loss.at(entries, point.x());
                return false;
            }
            moveTo(next);
            if (fresh) {
                // On separable classes the curvature vanishes with the loss, so the least damping shrinks with it.
                double share = Math.max(
                        LEAST_DAMPING, Math.min(1, point.value() / loss.scale().magnitude()));
                damping = shortened.isPresent()
                        ? Math.min(1, 10 * damping)
                        : Math.max(LEAST_DAMPING * share, damping / 10);
            }
            stale |= shortened.isPresent();
            return true;
        }

        private void moveTo(Point next) {
            point = next;
            objective = objective(next);
            allowance = test.allowance(entries, point, accuracy);
            excess = allowance.excess(entries, point);
        }

        /**
         * Extrapolates along {@code x - from}, doubling the step while the objective falls. Along a direction whose
         * curvature is below the Hessian's rounding errors, Newton steps are short but nearly parallel.
         */
        private void extrapolate(double[] from, double rounding) {
            if (damping > LEAST_DAMPING) {
                return;
            }
            double[] direction = Vectors.axpy(point.x(), -1, from);
            for (double stride = 1; monitor.halt().isEmpty(); stride *= 2) {
                Optional<Point> further = new ProjectedSearch(
                                penalty, entries, penalty.partition(entries), point.x(), direction)
                        .backtrack(stride, 1, 1, (length, x) -> Optional.of(loss.at(entries, x)))
                        .filter(trial -> objective(trial) < objective - rounding);
                if (further.isEmpty()) {
                    loss.at(entries, point.x());
                    return;
                }
                moveTo(further.get());
                stale = true;
            }
        }

        private Point modelStep(QuadraticModel current, Regularizer term) {
            steps++;
            double[] tolerances = allowance.of(entries, point.x());
            Arrays.setAll(tolerances, k -> MODEL_ACCURACY * tolerances[k]);
            boolean rough = accuracy == Accuracy.SUFFICIENT;
            return loss.at(
                    entries,
                    current.minimize(loss, new ModelProblem(term, entries, point, tolerances, rough), monitor));
        }

        /**
         * Tells whether a step for p below 1 changed the support's size and raised the objective. Where f is nearly
         * flat, its model zeroes entries that f needs. The step is then redone with the penalty linearised at x.
         */
        private boolean dropsTooMuch(Point to) {
            return !function.isQuadratic()
                    && !penalty.shape().isLinear()
                    && Vectors.support(to.x()).length != Vectors.support(point.x()).length
                    && !(objective(to) <= objective);
        }

        /** Line-searches a full step that did not lower the objective. The loss must have just evaluated its end. */
        private Optional<Point> shorten(Point to, boolean fresh, double rounding) {
            if (function.curvedBand().isPresent()) {
                return new ExactLineSearch(function, loss.scale().predict(entries, point.x()), loss.predictions())
                        .lowest(penalty, loss.scale().ridge(), entries, point.x(), to.x())
                        .map(x -> loss.at(entries, x));
            }
            if (!fresh || function.isQuadratic() || objective(to) <= objective + rounding) {
                return Optional.empty();
            }
            double[] direction = Vectors.axpy(to.x(), -1, point.x());
            return new ProjectedSearch(penalty, entries, penalty.partition(entries), point.x(), direction)
                    .backtrack(
                            0.25,
                            0.25,
                            BACKTRACKS,
                            (length, x) -> Optional.of(loss.at(entries, x))
                                    .filter(trial -> objective(trial) < objective - rounding));
        }

        /**
         * After a failed step, refreshes the Hessian or raises the damping, and tells whether either was possible. For
         * a quadratic f only rounding can be at fault, so the Hessian's diagonal is raised slightly instead.
         */
        private boolean stiffen(QuadraticModel current, boolean fresh) {
            if (function.isQuadratic()) {
                ridge *= 100;
                return current.raiseDiagonal(ridge);
            }
            boolean possible = !fresh || damping < function.fullDamping();
            damping = fresh ? Math.min(function.fullDamping(), 100 * damping) : damping;
            stale = true;
            return possible;
        }

        /**
         * Marks the Hessian stale once the extra steps that it causes cost as much as a new one. Those are the steps
         * beyond {@code FRESH_STEPS}, both taken and predicted from the present rate of convergence.
         */
        private void review(int step, double excessBefore) {
            if (!function.isQuadratic()) {
                wastedSteps += step >= FRESH_STEPS ? 1 : 0;
                double rate = Math.log(Math.max(1.01, excessBefore / excess));
                double ahead = step == 0 || excess <= 1 ? 0 : Math.log(excess) / rate - FRESH_STEPS;
                double price = choice == SolverChoice.FACTOR
                        ? new StepCosts(loss.scale(), entries).stepsForHessian(penalty.isGrouped())
                        : 0;
                stale |= wastedSteps + Math.max(0, ahead) >= price;
            }
        }

        /**
         * Tells whether slow progress is expected and so is no stall: under damping, coordinate descent or a loss of
         * the residuals, such as Huber's.
         */
        private boolean mayBeSlow() {
            return damping > LEAST_DAMPING || choice == SolverChoice.COORDINATE_DESCENT || function.isOfResiduals();
        }

        private double objective(Point at) {
            return test.objective(entries, at);
        }
    }
}
