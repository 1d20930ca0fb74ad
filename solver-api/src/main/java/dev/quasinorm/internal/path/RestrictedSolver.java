package dev.quasinorm.internal.path;

import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.dense.Cholesky;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.pool.Gram;
import dev.quasinorm.internal.stopping.Monitor;
import dev.quasinorm.internal.stopping.Stop;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Resource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows a path among some candidates, on the host.
 *
 * <p>The candidates begin with a working set, on which the {@link ChordMethod} minimises. The others join it when they
 * would leave zero. For p below 1, {@link EntryMoves} take entries to and from zero in between.
 */
public final class RestrictedSolver implements Resource {
    /** Rounds in a row that may gain nothing beyond rounding. */
    private static final int PATIENCE = 3;

    /** The zeros that a working set may keep, beyond one for each nonzero entry. */
    private static final int IDLE_ENTRIES = 32;

    /** For p = 1, an entry joins the working set from this share of the slope at which it enters, to save a round. */
    private static final double EARLY = 0.95;

    /**
     * Sparse columns go to coordinate descent from so many on, if a factor would have this many entries for each of
     * theirs. The squared loss keeps its factor longer, since that never needs a refresh.
     */
    private static final int LEAST_FOR_SWEEPS = 48;

    private static final double FACTOR_RATIO = 0.1;
    private static final double QUADRATIC_FACTOR_RATIO = 16;

    /** Beyond so many candidates, a Gram matrix for each fold is worth its memory only with this many rows for each. */
    private static final int SMALL_GRAM = 384;

    private static final int TALL = 16;

    private final Backend backend;
    private final PathProblem problem;

    private int[] entries = {};
    private double[] x = {};
    private int working;
    private boolean sweeping;
    private @Nullable ChordMethod method;
    private @Nullable RowLoss rows;

    /**
     * The notice about separated rows, by the number of unpenalised candidates. Only a lambda of zero adds to those.
     */
    private final Map<Integer, Optional<String>> separations = new HashMap<>();

    /** Starts at zero with no candidate. */
    public RestrictedSolver(Backend backend, PathProblem problem) {
        this.backend = backend;
        this.problem = problem;
    }

    /** Returns the candidates. */
    public int[] candidates() {
        return entries;
    }

    /** Returns the working set. */
    public int[] workingSet() {
        return Arrays.copyOf(entries, working);
    }

    /** Moves to a point, which need not be among the candidates, and lets go of all but the working set. */
    public void moveTo(int[] support, double[] values) {
        int[] needed = problem.unit().closure(Vectors.union(problem.unit().freeEntries(), support));
        if (working > 2 * needed.length + IDLE_ENTRIES) {
            working = 0;
            Optional.ofNullable(method).ifPresent(ChordMethod::restart);
        }
        entries = Vectors.union(workingSet(), needed);
        working = entries.length;
        x = new double[working];
        int[] places = Vectors.placesOf(support, entries);
        for (int k = 0; k < places.length; k++) {
            x[places[k]] = values[k];
        }
    }

    /** Adds candidates. */
    public void consider(int[] more) {
        entries = Vectors.union(entries, problem.unit().closure(more));
        x = Arrays.copyOf(x, entries.length);
    }

    /**
     * Decides how the next round minimises, once the pool holds the working set.
     *
     * @return false if that set is too large to factor, and not suited to an iterative method either
     */
    public boolean chooseMethod() {
        if (!sweeping
                && problem.fold().pool().isSparse()
                && !problem.unit().isGrouped()
                && working >= LEAST_FOR_SWEEPS
                && (working > Lasso.LARGEST_FACTORED
                        || (long) working * working
                                > (problem.isQuadratic() ? QUADRATIC_FACTOR_RATIO : FACTOR_RATIO)
                                        * problem.fold().pool().entries(workingSet()))) {
            close();
            sweeping = true;
        }
        // Every candidate may join the working set within the round.
        return sweeping
                || (problem.unit().isGrouped() && !problem.isQuadratic())
                || Lasso.canFactor(
                        problem.unit(),
                        Math.max(
                                working,
                                problem.fold().pool().isSparse()
                                                && !problem.unit().isGrouped()
                                        ? 0
                                        : entries.length / 2));
    }

    /** Tells whether the next round could work on a Gram matrix of the candidates. */
    public boolean suitsGram() {
        boolean all = entries.length >= problem.fold().pool().ones();
        int most = all
                ? Lasso.LARGEST_FACTORED
                : Math.min(
                        Lasso.LARGEST_FACTORED,
                        Math.max(SMALL_GRAM, problem.fold().pool().rows() / TALL));
        return problem.isQuadratic()
                && !sweeping
                && (method == null || !method.isIterative())
                && entries.length <= most;
    }

    /** Returns about how many bytes it keeps from one round to the next. */
    public double bytes() {
        boolean iterative =
                method == null ? sweeping || !Lasso.canFactor(problem.unit(), working) : method.isIterative();
        double predictions =
                (double) problem.fold().pool().rows() * problem.fold().width();
        return Double.BYTES * ((iterative ? 0 : 4.0 * working * working) + (suitsGram() ? 0 : 6 * predictions));
    }

    /** Begins a round, on the fold's Gram matrix if there is one. */
    public Round begin(@Nullable Gram gram) {
        if (method == null) {
            method = new ChordMethod(backend, problem, sweeping);
        }
        if (gram != null) {
            return new Round(method, new GramLoss(backend.algebra(), problem.fold(), gram));
        }
        if (rows == null) {
            rows = new RowLoss(backend.algebra(), problem.fold());
            method.restart();
        }
        rows.forget();
        return new Round(method, rows);
    }

    /** Some solves in a row, over the same candidates. */
    public final class Round {
        private final ChordMethod method;
        private final PooledLoss loss;
        private Point point;

        private Round(ChordMethod method, PooledLoss loss) {
            this.method = method;
            this.loss = loss;
            point = problem.withRidge(entries, loss.at(entries, x));
            method.prepare(loss);
        }

        /**
         * Returns the least lambda at which no candidate improves on the point, whose penalised entries must be zero.
         */
        public double largestLambda() {
            return moves().largestLambda();
        }

        private EntryMoves moves() {
            return new EntryMoves(backend, problem, loss, entries, point);
        }

        /** Solves for a lambda, from the last point. */
        public Iterate solve(double lambda, Monitor monitor) {
            Regularizer penalty = problem.penalty(lambda);
            Stop stop = iterate(penalty, monitor);
            x = point.x();
            double term = penalty.value(entries, x);
            int[] support = Vectors.support(x);
            boolean unbounded = isUnbounded(penalty, monitor);
            if (!unbounded && monitor.halt().isEmpty()) {
                noticeSeparatedRows(penalty, monitor);
            }
            return new Iterate(
                    lambda,
                    Vectors.pick(entries, support),
                    Vectors.pick(x, support),
                    point.value(),
                    term,
                    loss.curvature(),
                    unbounded ? Stop.UNBOUNDED : stop,
                    monitor.notices());
        }

        private Stop iterate(Regularizer penalty, Monitor monitor) {
            double lowest = Double.POSITIVE_INFINITY;
            for (int round = 0, idle = 0; idle < PATIENCE && !isUnbounded(penalty, monitor); round++) {
                int before = working;
                boolean changed = changeSupport(penalty);
                if (!changed && (round > 0 || !method.isExact()) && isSettled(penalty)) {
                    return Stop.CONVERGED;
                }
                double objective = point.value() + penalty.value(entries, point.x());
                Optional<Stop> halt = monitor.iterate(
                        objective, monitor.isHeard() ? penalty.residual(entries, point.x(), point.gradient()) : 0);
                if (halt.isPresent()) {
                    return halt.get();
                }
                descend(penalty, monitor);
                double rounding = problem.rounding(objective) + problem.cancellation(entries, point);
                boolean gained = objective < lowest - rounding && (changed || !method.hasCrawled());
                idle = working > before || gained ? 0 : idle + 1;
                lowest = Math.min(lowest, objective);
            }
            return monitor.halt().orElse(isSettled(penalty) ? Stop.CONVERGED : Stop.STALLED);
        }

        private boolean isUnbounded(Regularizer penalty, Monitor monitor) {
            return problem.ridge().weight() == 0
                    && loss instanceof RowLoss byRows
                    && byRows.hasVanished(point.value())
                    && penalty.value(entries, point.x()) == 0
                    && byRows.separates(monitor);
        }

        private void noticeSeparatedRows(Regularizer penalty, Monitor monitor) {
            if (loss instanceof RowLoss byRows) {
                int[] free = Arrays.stream(entries)
                        .filter(entry ->
                                penalty.weight(entry) == 0 && problem.ridge().curvature(entry) == 0)
                        .toArray();
                separations
                        .computeIfAbsent(free.length, count -> byRows.separatedRows(free, penalty))
                        .ifPresent(monitor::notice);
            }
        }

        private boolean isSettled(Regularizer penalty) {
            return method.excess(penalty, entries, point, problem.allowances(penalty, entries, point)) <= 1;
        }

        private boolean changeSupport(Regularizer penalty) {
            return penalty.shape().isLinear() ? admit(penalty) : move(penalty);
        }

        /** Widens the working set if a candidate outside it would leave zero, and tells whether one would. */
        private boolean admit(Regularizer penalty) {
            double[] scores = problem.scores(entries, point.x(), point.gradient(), 1);
            Arrays.fill(scores, 0, working, 0);
            if (!(Vectors.max(scores) > (1 + Lasso.EXACT) * penalty.lambda())) {
                return false;
            }
            Arrays.setAll(scores, k -> scores[k] > EARLY * penalty.lambda() ? scores[k] : 0);
            promote(Vectors.largest(scores, Math.max(Cholesky.BATCH, working / 2)));
            return true;
        }

        private boolean move(Regularizer penalty) {
            double margin = problem.tolerance().leastGain(point.value(), penalty.value(entries, point.x()));
            double[] moved = moves().apply(penalty, Math.max(margin, 1e-16 * point.value()));
            if (Arrays.equals(moved, point.x())) {
                return false;
            }
            point = new Point(moved, point.value(), point.gradient());
            promote(Vectors.where(moved.length, k -> k >= working && moved[k] != 0));
            int[] set = workingSet();
            Point within = problem.withRidge(set, loss.at(set, Arrays.copyOf(point.x(), working)));
            point = new Point(point.x(), within.value(), Arrays.copyOf(within.gradient(), entries.length));
            return true;
        }

        /** Moves the candidates at some places, with their groups, to the end of the working set. */
        private void promote(int[] places) {
            int[] front = Vectors.union(workingSet(), problem.unit().closure(Vectors.pick(entries, places)));
            int[] order = Vectors.placesOf(Vectors.union(front, entries), entries);
            entries = Vectors.pick(entries, order);
            point = new Point(Vectors.pick(point.x(), order), point.value(), Vectors.pick(point.gradient(), order));
            working = front.length;
        }

        private void descend(Regularizer penalty, Monitor monitor) {
            Point from = new Point(
                    Arrays.copyOf(point.x(), working), point.value(), Arrays.copyOf(point.gradient(), working));
            Point to = working == 0 ? from : method.minimize(loss, penalty, workingSet(), from, monitor);
            double[] gradient = Arrays.copyOf(to.gradient(), entries.length);
            if (working < entries.length) {
                System.arraycopy(
                        loss.gradient(Arrays.copyOfRange(entries, working, entries.length)),
                        0,
                        gradient,
                        working,
                        entries.length - working);
            }
            point = new Point(Arrays.copyOf(to.x(), entries.length), to.value(), gradient);
        }
    }

    /** Frees what it keeps between rounds, which the next one builds again. */
    @Override
    public void close() {
        if (method != null) {
            method.close();
        }
        method = null;
        rows = null;
    }
}
