package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.loss.RowHessian;
import dev.quasinorm.internal.loss.RowLoss;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.ConjugateGradient;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model for groups whose Hessian is never formed. Newton's systems are solved by conjugate gradients, with a pass
 * over the working set for each product. A factor for groups cannot be updated, so this wins from a modest size on.
 */
public final class ProductModel implements QuadraticModel {
    /** Further models correct this one, so its violation need fall no further than to this share. */
    private static final double REDUCTION = 0.1;

    /** The most conjugate gradient iterations for one linear system. */
    private static final int PRODUCTS = 200;

    private final IntConsumer onProducts;
    private @Nullable RowHessian rows;

    /** Takes a callback that receives the number of Hessian products that each minimisation used. */
    public ProductModel(IntConsumer onProducts) {
        this.onProducts = onProducts;
    }

    @Override
    public void refresh(ColumnLoss loss, double damping) {
        rows = ((RowLoss) loss).hessian(damping);
    }

    @Override
    public double[] minimize(ColumnLoss loss, ModelProblem problem, Monitor monitor) {
        WorkingSetHessian hessian = new WorkingSetHessian(
                Objects.requireNonNull(rows),
                problem.entries(),
                loss.scale().function().width());
        double[] x = new BlockNewton(hessian, problem).approach(REDUCTION, monitor);
        onProducts.accept(hessian.products);
        return x;
    }

    /** The Hessian on one working set. */
    private static final class WorkingSetHessian implements ModelHessian {
        private final RowHessian rows;
        private final int[] entries;
        private final double[] diagonal;
        private final int width;
        private int products;

        WorkingSetHessian(RowHessian rows, int[] entries, int width) {
            this.rows = rows;
            this.width = width;
            this.entries = entries;
            diagonal = rows.diagonal(entries);
        }

        @Override
        public double diagonal(int place) {
            return diagonal[place];
        }

        @Override
        public double bound(int[] places) {
            return Vectors.sum(Vectors.pick(diagonal, places));
        }

        @Override
        public double[] multiply(double[] v) {
            return multiply(entries, v);
        }

        private double[] multiply(int[] some, double[] v) {
            products++;
            return rows.multiply(some, v);
        }

        /** Among several classes, each block of the solution sums to zero, and the preconditioner keeps it so. */
        @Override
        public double[] solve(int[] places, PenaltyHessian penalty, double[] b, double reduction) {
            int[] some = Vectors.pick(entries, places);
            UnaryOperator<double[]> inverse = preconditioner(penalty, Vectors.pick(diagonal, places));
            return ConjugateGradient.solve(
                    v -> penalty.multiply(v, multiply(some, v)),
                    width == 1
                            ? inverse
                            : r -> BlockVectors.centre(inverse.apply(BlockVectors.centre(r.clone(), width)), width),
                    b,
                    reduction,
                    k -> k < PRODUCTS);
        }
    }

    /**
     * Returns the product with the inverse of a diagonal D plus the penalty's curvature c across each group. With the
     * group's direction u and {@code E = D + c I}, that is {@code E - c u u'}, inverted as by Sherman and Morrison.
     */
    private static UnaryOperator<double[]> preconditioner(PenaltyHessian penalty, double[] diagonal) {
        Partition groups = penalty.groups();
        double[] inverse = new double[diagonal.length];
        double[] radial = new double[diagonal.length];
        double[] pivots = new double[groups.count()];
        for (int k = 0; k < diagonal.length; k++) {
            inverse[k] = 1 / (diagonal[k] + penalty.tangential(k));
            radial[k] = inverse[k] * penalty.slope(k);
            pivots[groups.groupOf(k)] += diagonal[k] * radial[k] * penalty.slope(k);
        }
        return residual -> {
            double[] shares = new double[pivots.length];
            for (int group = 0; group < shares.length; group++) {
                double tangential = penalty.tangential(groups.first(group));
                shares[group] =
                        pivots[group] > 0 ? tangential * groups.dot(group, radial, residual) / pivots[group] : 0;
            }
            double[] image = new double[residual.length];
            for (int k = 0; k < image.length; k++) {
                image[k] = inverse[k] * residual[k] + shares[groups.groupOf(k)] * radial[k];
            }
            return image;
        };
    }
}
