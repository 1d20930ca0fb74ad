package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.penalty.PenaltyHessian;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Optional;

/** A Hessian that is stored, with both its triangles. Each system is factored afresh. */
final class StoredHessian implements ModelHessian {
    private final DenseAlgebra algebra;
    private final HostMatrix hessian;
    private final HostMatrix system;
    private final HostMatrix pair;
    private boolean indefinite;

    StoredHessian(Scope scope, HostMatrix hessian) {
        algebra = scope.backend().algebra();
        this.hessian = hessian;
        system = scope.matrix(hessian.rows(), hessian.rows());
        pair = scope.matrix(hessian.rows(), 2);
    }

    @Override
    public double diagonal(int place) {
        return hessian.get(place, place);
    }

    /** The bound is Gershgorin's. */
    @Override
    public double bound(int[] places) {
        double bound = 0;
        for (int i : places) {
            double sum = 0;
            for (int j : places) {
                sum += Math.abs(hessian.get(j, i));
            }
            bound = Math.max(bound, sum);
        }
        return bound;
    }

    @Override
    public double[] multiply(double[] v) {
        return Symmetric.multiply(algebra, hessian, v, pair);
    }

    /** If the sum is not positive definite, drops the penalty's negative curvature along each group and solves that. */
    @Override
    public double[] solve(int[] places, PenaltyHessian penalty, double[] b, double reduction) {
        HostMatrix lower = system.corner(places.length, places.length);
        indefinite = !factor(lower, places, penalty, Symmetric.RIDGE);
        if (indefinite) {
            penalty.limit(place -> 0);
            if (Symmetric.leastRidge(Symmetric.RIDGE, 1, ridge -> factor(lower, places, penalty, ridge))
                    .isEmpty()) {
                return new double[b.length];
            }
        }
        return Symmetric.solve(algebra, lower, b, pair);
    }

    @Override
    public Optional<double[]> negativeCurvature(int[] places, PenaltyHessian penalty) {
        int k = places.length;
        if (!indefinite || k == 0) {
            return Optional.empty();
        }
        HostMatrix sum = write(system.corner(k, k), places, penalty, Symmetric.RIDGE);
        double[] scales = new double[k];
        Arrays.setAll(
                scales,
                j -> 1
                        / Math.sqrt(
                                diagonal(places[j]) + penalty.tangential(j) - penalty.radial(j) + Double.MIN_NORMAL));
        Symmetric.Eigenpair least = Symmetric.leastEigenpair(algebra, Symmetric.scaled(sum, scales));
        return least.value() < 0 ? Optional.of(Vectors.times(scales, least.vector())) : Optional.empty();
    }

    private boolean factor(HostMatrix lower, int[] places, PenaltyHessian penalty, double ridge) {
        return algebra.factor(write(lower, places, penalty, ridge));
    }

    private HostMatrix write(HostMatrix lower, int[] places, PenaltyHessian penalty, double ridge) {
        Symmetric.submatrix(hessian, places, null, lower);
        Partition groups = penalty.groups();
        for (int group = 0; group < groups.count(); group++) {
            int[] members = groups.members(group);
            double raise = ridge * (bound(Vectors.pick(places, members)) + penalty.tangential(members[0]));
            Arrays.stream(members).forEach(j -> lower.set(j, j, lower.get(j, j) + raise));
        }
        penalty.addTo(lower);
        return lower;
    }
}
