package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.RestrictedLoss;
import dev.quasinorm.internal.loss.Slopes;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Resource;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A point, on a list of entries that covers its support, together with the quadratic model that is kept for them.
 * Solves for different penalties may follow each other on one set, and each inherits the last one's Hessian.
 *
 * <p>Entries keep their order and new ones join at the end, so that the Hessian only has to be extended. Values and
 * slopes are computed when they are first asked for.
 */
public final class WorkingSet implements Resource {
    /** Zeros stay in the set until they outnumber {@code SPARE_ZEROS + needed / ENTRIES_PER_ZERO}. */
    private static final int SPARE_ZEROS = 16;

    private static final int ENTRIES_PER_ZERO = 8;

    private final SolverChoice.History history = new SolverChoice.History();
    private final Backend backend;
    private final ProximalNewton newton;
    private final int width;
    private @Nullable RestrictedLoss loss;
    private int[] entries = {};
    private double[] x = {};
    private @Nullable Point point;
    private @Nullable Slopes slopes;
    private @Nullable Point whole;

    /** Whether the point that the loss last evaluated is this one. */
    private boolean evaluated;

    /** Starts at zero. It needs a {@linkplain #use loss} before the first solve. */
    public WorkingSet(Backend backend, LossScale f) {
        this.backend = backend;
        newton = new ProximalNewton(backend, history);
        width = f instanceof LinearPredictor model ? model.function().width() : 1;
    }

    /** Returns a set at zero, on the backend of f. It lives as long as the scope. */
    public static WorkingSet on(Scope scope, Smooth f) {
        WorkingSet set = scope.own(new WorkingSet(f.backend(), f));
        set.use(BackendLoss.of(scope, f));
        return set;
    }

    /** Evaluates the same f through a loss from now on. Call it again whenever that loss's candidates change. */
    public void use(RestrictedLoss next) {
        if (!next.equals(loss)) {
            loss = next;
            forgetCurvature();
            setValues(x);
        }
        slopes = null;
    }

    Backend backend() {
        return backend;
    }

    /** Returns the loss. */
    public RestrictedLoss loss() {
        return Objects.requireNonNull(loss, "give the set a loss first");
    }

    /** Returns the entries. The array must not be changed. */
    public int[] entries() {
        return entries;
    }

    /** Returns their values. The array must not be changed. */
    public double[] values() {
        return x;
    }

    /** Tells whether every penalised entry is zero. */
    boolean isEmpty(Regularizer penalty) {
        for (int k = 0; k < x.length; k++) {
            if (x[k] != 0 && penalty.weight(entries[k]) > 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns the point on the entries, with f and the gradient. */
    public Point point() {
        return point == null ? evaluate() : point;
    }

    /** Returns the point, and makes sure that it is the one that the loss last evaluated. */
    Point evaluate() {
        if (point == null || !evaluated) {
            point = loss().at(entries, x);
            evaluated = true;
        }
        return point;
    }

    /** Returns the slopes of the entries that may join. On a backend that takes a pass over A. */
    public Slopes slopes() {
        if (slopes == null) {
            if (!evaluated && loss() instanceof BackendLoss backend) {
                whole = backend.at(Vectors.spread(x, entries, backend.scale().size()));
                point = whole.pick(entries);
                evaluated = true;
                slopes = new Slopes(null, whole.gradient());
            } else {
                slopes = loss().candidates(entries, evaluate());
            }
        }
        return slopes;
    }

    /** Returns the point on all n entries, with the whole gradient. The loss must be on a backend. */
    public Point wholePoint() {
        double[] gradient = slopes().values();
        if (whole == null) {
            whole = new Point(Vectors.spread(x, entries, gradient.length), point().value(), gradient);
        }
        return whole;
    }

    /** Moves to a point that is zero outside some entries, all of which join the set. */
    public void moveTo(Regularizer penalty, int[] support, double[] values) {
        int[] needed = closure(penalty, support);
        int[] kept = retained(Vectors.setOf(needed));
        entries = Vectors.union(kept, closure(penalty, Vectors.union(kept, needed)));
        setValues(Vectors.spread(values, Vectors.placesOf(support, entries), entries.length));
    }

    /** Moves to a point on all n entries, which may be far from the last. For p below 1, unpenalised entries join. */
    public void moveTo(Regularizer penalty, double[] all) {
        if (slopes != null && Arrays.equals(wholePoint().x(), all)) {
            moveTo(penalty, wholePoint());
        } else {
            jump(penalty, all);
        }
    }

    private void jump(Regularizer penalty, double[] all) {
        int[] support = Vectors.support(all);
        int[] needed = penalty.shape().isLinear() ? support : Vectors.union(support, penalty.freeEntries());
        moveTo(penalty, needed, Vectors.pick(all, needed));
        forgetCurvature();
    }

    /** Moves to a point on all n entries whose whole gradient is known. */
    public void moveTo(Regularizer penalty, Point known) {
        boolean stays = known.equals(whole) && evaluated;
        jump(penalty, known.x());
        whole = known;
        point = known.pick(entries);
        slopes = new Slopes(null, known.gradient());
        evaluated = stays;
    }

    /** Has the next Newton step take a fresh Hessian, unless that is constant. */
    void forgetCurvature() {
        if (!loss().scale().isQuadratic()) {
            newton.forgetHessian();
        }
    }

    void setValues(double[] values) {
        x = values;
        point = null;
        slopes = null;
        whole = null;
        evaluated = false;
    }

    /** Returns whole groups, and whole blocks where a column has a coefficient for each class. */
    int[] closure(Regularizer penalty, int[] some) {
        if (width == 1) {
            return penalty.closure(some);
        }
        int[] columns = Arrays.stream(some).map(entry -> entry / width).toArray();
        return penalty.closure(BlockVectors.entries(Vectors.union(new int[0], columns), width));
    }

    /** Returns the point on the set's entries followed by some that may join, which are zero. */
    Point widened(int[] joining) {
        double[] outside = slopes().of(joining);
        double[] gradient = Arrays.copyOf(point().gradient(), entries.length + joining.length);
        System.arraycopy(outside, 0, gradient, entries.length, joining.length);
        return new Point(Arrays.copyOf(x, gradient.length), point().value(), gradient);
    }

    /**
     * Changes the entries but not the point. Zeros leave once there are many.
     *
     * @param wanted zeros that should be in the set, whether they are already or not. They must be whole groups
     */
    void revise(Regularizer penalty, int[] wanted) {
        int[] own = entries;
        int[] active = Vectors.where(own.length, k -> x[k] != 0 || penalty.weight(own[k]) == 0);
        int[] needed = Vectors.union(closure(penalty, Vectors.pick(own, active)), wanted);
        int[] joining = Vectors.difference(wanted, own);
        int[] next = Vectors.concat(retained(Vectors.setOf(needed)), joining);
        if (joining.length > 0 || next.length < own.length) {
            int[] places = Vectors.placesOf(next, Vectors.concat(own, joining));
            if (joining.length > 0 || point != null) {
                point = (joining.length == 0 ? point() : widened(joining)).pick(places);
            }
            x = Vectors.pick(Arrays.copyOf(x, own.length + joining.length), places);
            entries = next;
            slopes = slopes != null && slopes.entries() == null ? slopes : null;
        }
    }

    /** Adds some entries at zero, and completes the groups of those that it has. */
    public void include(Regularizer penalty, int[] more) {
        int[] wanted = closure(penalty, Vectors.union(entries, more));
        if (wanted.length > entries.length) {
            entries = Vectors.union(entries, wanted);
            setValues(Arrays.copyOf(x, entries.length));
        }
    }

    /** Lets all penalised zeros leave, so that they are among the {@link #slopes}. */
    void dropZeros(Regularizer penalty) {
        SparsePoint trimmed = new SparsePoint(entries, x).trimmed(penalty);
        entries = trimmed.entries();
        setValues(trimmed.values());
    }

    /** Returns the entries that stay, which are all unless many are not needed. */
    private int[] retained(BitSet needed) {
        int[] own = entries;
        int[] kept = Vectors.pick(own, Vectors.where(own.length, k -> needed.get(own[k])));
        return own.length - kept.length > SPARE_ZEROS + kept.length / ENTRIES_PER_ZERO ? kept : own;
    }

    /** Chooses the method for the present entries. */
    SolverChoice choice(Regularizer penalty, Accuracy accuracy) {
        return SolverChoice.of(loss(), penalty, entries, accuracy, history);
    }

    SolverChoice.History history() {
        return history;
    }

    /** Tells whether a fold's next solves should use the Gram matrix of so many candidates. */
    public boolean suitsGram(Fold fold, Regularizer penalty, int candidates) {
        return SolverChoice.suitsGram(fold, penalty, entries, candidates, history);
    }

    /** Tells whether the last Newton steps used a stored Hessian and its factor. */
    public boolean isFactored() {
        return history.last == SolverChoice.FACTOR;
    }

    /** Returns the samples' mean curvature over its bound, as moves for p below 1 take it to be. */
    public double curvatureShare(Regularizer penalty) {
        if (!CoordinateMoves.usesLines(loss(), penalty)) {
            return 1;
        }
        evaluate();
        ColumnLoss stored = (ColumnLoss) loss();
        return stored.moveModel().meanCurvature() / stored.scale().function().typicalCurvature();
    }

    /** Returns about how many bytes the Hessian and its factor take. */
    public double bytes() {
        return isFactored() ? 4.0 * Double.BYTES * entries.length * entries.length : 0;
    }

    /** Descends on the entries by proximal Newton steps. */
    void minimize(OptimalityTest test, Accuracy accuracy, Monitor monitor) {
        if (entries.length > 0) {
            Point start = loss().scale().isQuadratic() ? point() : evaluate();
            Point end = newton.minimize((ColumnLoss) loss(), test, accuracy, entries, start, monitor);
            if (!end.equals(start)) {
                setValues(end.x());
                point = end;
                evaluated = true;
            }
        }
    }

    ProximalNewton newton() {
        return newton;
    }

    /** Returns how many proximal Newton steps have been taken. */
    public long newtonSteps() {
        return newton.steps();
    }

    /**
     * Moves to a point, and writes both triangles of the Hessian on all its entries. What the set knows of a constant
     * Hessian is not computed again.
     */
    public void writeHessian(Regularizer penalty, SparsePoint at, double damping, HostMatrix hessian) {
        moveTo(penalty, at.entries(), at.values());
        if (!loss().scale().isQuadratic()) {
            evaluate();
        }
        HostMatrix all = newton.hessian((ColumnLoss) loss(), entries, damping);
        int[] places = Vectors.placesOf(at.entries(), entries);
        double[] column = new double[entries.length];
        for (int j = 0; j < places.length; j++) {
            all.readColumn(places[j], column);
            hessian.writeColumn(j, Vectors.pick(column, places));
        }
    }

    /** Frees the Hessian. The next solve builds it again. */
    @Override
    public void close() {
        newton.close();
    }
}
