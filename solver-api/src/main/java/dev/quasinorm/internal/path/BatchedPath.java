package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.GramLoss;
import dev.quasinorm.internal.loss.PooledLoss;
import dev.quasinorm.internal.loss.RestrictedLoss;
import dev.quasinorm.internal.loss.RowLoss;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Gram;
import dev.quasinorm.internal.newton.MoveSearch;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.EntryScores;
import dev.quasinorm.internal.optimality.Tolerance;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One path of a {@link Batch}. It solves among its <em>candidates</em>, the entries that are likely to be nonzero, and
 * its points are final once the other entries have been checked. Its candidates and its rounds depend on its own past
 * alone, so it reaches the same points whatever else is in the batch.
 */
public final class BatchedPath implements Resource {
    /** The fewest candidate columns beside the working set, and for the squared loss for each lambda of a round. */
    private static final int LEAST_CANDIDATES = ColumnPool.NARROW;

    /** The factor that loosens a fold's tolerance if the loss is not quadratic. A fold only gives a held-out error. */
    private static final double FOLD_SLACK = 200;

    private final DenseAlgebra algebra;
    private final Fold fold;
    private final Regularizer unit;
    private final int[] free;
    private final WorkingSet set;
    private final PathSolver solver;
    private final int lookahead;
    private final Monitor monitor;
    private final List<Iterate> pending = new ArrayList<>();

    /** For each pending point, the samples' mean curvature over its bound. */
    private final List<Double> curvatureShares = new ArrayList<>();

    private int[] candidates;
    private @Nullable RowLoss rows;
    private IntToDoubleFunction lambdas = k -> 1;
    private int length = 1;
    private PointListener listener = (k, iterate, heldOut) -> {};
    private int supportSize;

    /** The index of the next lambda. The origin, whose penalised entries are all zero, has -1. */
    private int next = -1;

    private boolean pooled = true;
    private boolean closed;

    /** Hears of each point that is final, in order, on any thread. */
    @FunctionalInterface
    public interface PointListener {
        /** Takes the point at the k-th lambda, with its predictions for the rows that its fold holds out. */
        void accept(int k, Iterate iterate, double[] heldOut);
    }

    BatchedPath(BatchData data, Fold fold, Regularizer unit, int lookahead) {
        this.fold = fold;
        this.unit = unit;
        this.lookahead = lookahead;
        algebra = data.backend().algebra();
        monitor = data.monitors().get();
        free = unit.freeEntries();
        candidates = free;
        set = new WorkingSet(data.backend(), fold);
        set.moveTo(unit, free, new double[free.length]);
        Tolerance tolerance = Tolerance.of(data.tolerance(), fold);
        boolean rough = fold.heldOut().count() > 0 && !fold.isQuadratic();
        solver = new PathSolver(set, fold, unit, rough ? tolerance.loosened(FOLD_SLACK) : tolerance, monitor);
    }

    /** Sets the values of lambda to visit, from the largest down, and who hears of them. */
    public void follow(IntToDoubleFunction values, int count, PointListener receiver) {
        lambdas = values;
        length = count;
        listener = receiver;
    }

    /** Returns how many points are final. */
    public int done() {
        return Math.max(0, next);
    }

    /** Tells whether its support is so large that solving for lambdas that may not be needed would be costly. */
    public boolean isLarge() {
        return supportSize > 2 * LEAST_CANDIDATES * fold.width();
    }

    /** Returns the rows and units of its problem. */
    public Fold fold() {
        return fold;
    }

    /** Returns its penalty at a lambda of one. */
    public Regularizer unit() {
        return unit;
    }

    /** Returns the columns that the candidates multiply. */
    int[] columns() {
        return fold.columnsOf(candidates);
    }

    boolean isPooled() {
        return pooled;
    }

    /** Leaves the pool for good. Every entry is then a candidate. */
    void leavePool() {
        pooled = false;
        release();
    }

    boolean wantsGram() {
        return pooled && !closed && set.suitsGram(fold, unit, candidates.length);
    }

    /** Returns about how many bytes it keeps from one round to the next. */
    double bytes() {
        return set.bytes() + (wantsGram() ? 0 : 6.0 * Double.BYTES * fold.pool().rows() * fold.width());
    }

    /** Tells whether any entry is not a candidate, so that the points need a check. */
    boolean isScreened() {
        return pooled && candidates.length < fold.size();
    }

    /** Tells whether so many columns are too many to be candidates from the start. A Gram matrix affords more. */
    public static boolean isScreened(int size, boolean quadratic, int lookahead) {
        return size > LEAST_CANDIDATES * (quadratic ? lookahead : 1);
    }

    /** Returns the loss on the pool's copy of the candidates, through the fold's Gram matrix if there is one. */
    RestrictedLoss pooledLoss(@Nullable Gram gram) {
        if (gram == null && rows == null) {
            rows = new RowLoss(algebra, fold);
        }
        PooledLoss loss = gram == null ? Objects.requireNonNull(rows) : new GramLoss(algebra, fold, gram);
        loss.setCandidates(candidates);
        return loss;
    }

    double largestLambda(RestrictedLoss loss) {
        set.use(loss);
        return solver.largestLambda();
    }

    /** Returns the points of this round, which are not final yet. */
    List<Iterate> pending() {
        return pending;
    }

    /** Solves for the next values of lambda among the candidates. */
    void solveAhead(RestrictedLoss loss) {
        set.use(loss);
        pending.clear();
        curvatureShares.clear();
        if (next < 0) {
            solver.findOrigin(accuracy(0));
            addPending(0, Stop.CONVERGED);
            return;
        }
        // Stop looking ahead once the support exceeds this: later points are costly, and likely to fail screening.
        int limit = supportSize + wanted() / 2;
        for (int k = next; k < Math.min(length, next + lookahead); k++) {
            if (k > next && pending.get(k - next - 1).entries().length > limit) {
                break;
            }
            double lambda = lambdas.applyAsDouble(k);
            // On all the rows the first entry must be found exactly, or the path could stay empty below lambda_max.
            MoveSearch search = fold.heldOut().count() == 0 ? MoveSearch.PROMISING : MoveSearch.QUICK;
            addPending(lambda, solver.solve(lambda, accuracy(lambda), search));
        }
    }

    /**
     * Asks for an exact l1 solution where that is free, with a factored quadratic, and off the pool, where first-order
     * steps need a target relative to the weights.
     */
    private Accuracy accuracy(double lambda) {
        boolean exact = !pooled || (fold.isQuadratic() && set.isFactored());
        return exact && solver.isConvex(lambda) ? Accuracy.EXACT : Accuracy.SUFFICIENT;
    }

    private void addPending(double lambda, Stop stop) {
        Point point = set.point();
        int[] support = Vectors.support(point.x());
        pending.add(new Iterate(
                lambda,
                Vectors.pick(set.entries(), support),
                Vectors.pick(point.x(), support),
                point.value(),
                unit.withLambda(lambda).value(set.entries(), point.x()),
                stop,
                monitor.notices()));
        curvatureShares.add(isScreened() && !unit.shape().isLinear() ? set.curvatureShare(unit) : 1);
    }

    /**
     * Makes the pending points final, up to the first at which an entry outside the candidates would leave zero. The
     * next round goes on from there, with new candidates.
     *
     * @param gradients gives the whole gradient at a pending point, if the path {@link #isScreened()}
     */
    void review(IntFunction<double[]> gradients, double[][] heldOut) {
        int[] outsiders = isScreened() ? outside(candidates) : new int[0];
        double[] gradient = {};
        for (int k = 0; k < pending.size(); k++) {
            Iterate point = pending.get(k);
            gradient = outsiders.length == 0 ? gradient : gradients.apply(k);
            double[] scores = scores(outsiders, gradient, k);
            boolean checked = next >= 0 && (point.stop() == Stop.CONVERGED || point.stop() == Stop.STALLED);
            double entering = unit.shape().lambdaFactor(Math.max(0, Vectors.max(scores)));
            if (checked && entering > (1 + Accuracy.EXACT.ofWeight()) * point.lambda()) {
                int[] needed = Vectors.union(point.entries(), free);
                set.moveTo(unit, needed, Arrays.copyOf(point.values(), needed.length));
                candidates = Vectors.union(candidates, best(outsiders, scores));
                return;
            }
            supportSize = point.entries().length;
            if (next >= 0) {
                listener.accept(next, point, heldOut[k]);
            }
            next++;
        }
        if (outsiders.length > 0) {
            chooseCandidates(gradient);
        }
    }

    /** Chooses the candidates by the whole gradient at the last point. */
    private void chooseCandidates(double[] gradient) {
        int[] kept = Vectors.union(set.entries(), free);
        int[] outsiders = outside(kept);
        boolean all =
                outsiders.length <= wanted() || !isScreened(fold.size() / fold.width(), fold.isQuadratic(), lookahead);
        candidates = Vectors.concat(
                kept, all ? outsiders : best(outsiders, scores(outsiders, gradient, pending.size() - 1)));
    }

    private int wanted() {
        return LEAST_CANDIDATES * fold.width() + set.entries().length / 2;
    }

    private int[] best(int[] outsiders, double[] scores) {
        return unit.closure(Vectors.pick(outsiders, Vectors.largest(scores, wanted())));
    }

    private int[] outside(int[] entries) {
        BitSet inside = Vectors.setOf(entries);
        return Vectors.where(fold.size(), entry -> !inside.get(entry));
    }

    private double[] scores(int[] outsiders, double[] gradient, int point) {
        return new EntryScores(fold, unit, curvatureShares.get(point))
                .ofZeros(new Slopes(outsiders, Vectors.pick(gradient, outsiders)));
    }

    /** Frees what it keeps between rounds, which the next one builds again. */
    void release() {
        set.close();
        rows = null;
    }

    @Override
    public void close() {
        closed = true;
        release();
    }
}
