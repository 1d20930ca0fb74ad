package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.RowLoss;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.penalty.Lp;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Arrays;
import java.util.Objects;

/**
 * A model that is minimised by coordinate descent, for columns that are too many or too sparse to repay a factor.
 *
 * <p>Any intercept follows each step so as to stay optimal. That centres the columns without filling them in.
 */
public final class CoordinateModel implements QuadraticModel {
    /** The most sweeps for one model. Reaching it is reported as a failure. */
    private static final int SWEEPS = 80;

    /** Further models correct this one, so its violation need fall no further than to this share. */
    private static final double REDUCTION = 0.15;

    private final Runnable onFailure;
    private double[] curvatures = {};

    /** Takes what to do when a model has used up its sweeps, as happens on correlated columns. */
    public CoordinateModel(Runnable onFailure) {
        this.onFailure = onFailure;
    }

    @Override
    public void refresh(ColumnLoss loss, double damping) {
        curvatures = ((RowLoss) loss).hessian(damping).curvatures();
    }

    @Override
    public double[] minimize(ColumnLoss loss, ModelProblem problem, Monitor monitor) {
        Sweeps sweeps = new Sweeps(((RowLoss) loss).scale(), curvatures, problem);
        double enough = Math.max(1, REDUCTION * sweeps.sweep(true));
        boolean all = false;
        for (int k = 0; k < SWEEPS && monitor.halt().isEmpty(); k++) {
            boolean settled = sweeps.sweep(all) <= enough;
            if (settled && all) {
                return sweeps.point();
            }
            all = settled;
        }
        onFailure.run();
        return sweeps.point();
    }

    /** One minimisation. The intercept is kept as that of the pool's own columns. */
    private static final class Sweeps {
        private final Fold fold;
        private final Ridge ridge;
        private final ModelProblem set;
        private final int[] allRows;
        private final Point from;
        private final double[] x;
        private final int intercept;
        private final double total;
        private final ColumnPool.Column[] columns;

        /** Each column times the curvatures, in standardised units. */
        private final double[][] weighted;

        private final double[] means;
        private final double[] diagonal;
        private final double[] slopes;

        /** The change in the predictions, and its sum under the curvatures. */
        private final double[] change;

        private double drift;

        Sweeps(Fold fold, double[] curvatures, ModelProblem set) {
            this.fold = fold;
            this.set = set;
            ridge = fold.ridge();
            from = set.from();
            allRows = Vectors.range(fold.pool().isSparse() ? 0 : curvatures.length);
            x = from.x().clone();
            int[] entries = set.entries();
            int[] ones = Vectors.where(x.length, k -> entries[k] == fold.pool().ones());
            intercept = ones.length == 0 ? -1 : ones[0];
            total = Vectors.sum(curvatures);
            columns = Arrays.stream(entries).mapToObj(fold.pool()::column).toArray(ColumnPool.Column[]::new);
            weighted = new double[x.length][];
            means = new double[x.length];
            diagonal = new double[x.length];
            slopes = new double[x.length];
            change = new double[curvatures.length];
            for (int k = 0; k < x.length; k++) {
                prepare(k, curvatures);
            }
        }

        private void prepare(int k, double[] curvatures) {
            int entry = set.entries()[k];
            double scale = fold.units().scale(entry);
            double[] values = columns[k].values();
            int[] rows = rows(k);
            double[] own = new double[values.length];
            double inverse = 1 / scale;
            for (int i = 0; i < own.length; i++) {
                own[i] = inverse * values[i] * curvatures[rows[i]];
            }
            weighted[k] = own;
            means[k] = intercept < 0 ? 0 : Vectors.sum(weighted[k]) / total;
            diagonal[k] = Vectors.dot(weighted[k], columns[k].values()) / scale
                    - means[k] * means[k] * total
                    + ridge.curvature(entry);
            slopes[k] = from.gradient()[k]
                    + (intercept < 0 ? 0 : (fold.shift(entry) / scale - means[k]) * from.gradient()[intercept]);
        }

        private int[] rows(int k) {
            return Objects.requireNonNullElse(columns[k].rows(), allRows);
        }

        /** Steps along each entry, or each nonzero one. Returns the largest violation met, over its tolerance. */
        double sweep(boolean all) {
            Regularizer penalty = set.penalty();
            double worst = 0;
            for (int k = 0; k < x.length; k++) {
                int entry = set.entries()[k];
                if (k == intercept || !(diagonal[k] > 0) || (x[k] == 0 && !all)) {
                    continue;
                }
                double slope = slopes[k]
                        + Vectors.dot(weighted[k], rows(k), change)
                        - means[k] * drift
                        + ridge.curvature(entry) * (x[k] - from.x()[k]);
                // The tangent lies above a concave penalty. At zero it is vertical, so such an entry stays.
                double weight = penalty.weight(entry) == 0 ? 0 : Math.abs(penalty.slope(entry, x[k]));
                double next = Lp.L1.prox(weight / diagonal[k], x[k] - slope / diagonal[k]);
                double step = penalty.bounds().project(entry, next) - x[k];
                if (step != 0) {
                    x[k] += step;
                    Vectors.scatter(step / fold.units().scale(entry), columns[k].values(), rows(k), change);
                    drift += step * means[k] * total;
                    worst = Math.max(worst, Math.abs(step) * diagonal[k] / set.tolerances()[k]);
                }
            }
            return worst;
        }

        double[] point() {
            if (intercept >= 0) {
                x[intercept] -= (from.gradient()[intercept] + drift) / total;
                for (int k = 0; k < x.length; k++) {
                    int entry = set.entries()[k];
                    x[intercept] += k == intercept
                            ? 0
                            : (x[k] - from.x()[k])
                                    * fold.shift(entry)
                                    / fold.units().scale(entry);
                }
            }
            return x;
        }
    }
}
