package dev.quasinorm.internal.multistart.search;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.model.Cholesky;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;

/**
 * A quadratic model over a pool of entries, kept by the sweep operator of stepwise regression. The <em>members</em> are
 * the entries in the support, and the <em>outsiders</em> are the rest of the pool.
 *
 * <p>With Hessian H, members S and {@code M = H_SS^-1}, the table has one row for each member. An outsider's column
 * holds {@code M H_Sj}, and a member's holds {@code -M_i}. Beside it is each outsider's curvature once the members have
 * adjusted, {@code H_jj - H_jS M H_Sj}. From these, the effect of dropping, adding or swapping any entries is read off
 * at once, and making such a change is one rank-one update.
 *
 * <p>Rounding errors grow with the updates. They can only mislead the search, whose finds are all checked against f.
 */
final class Tableau {
    private final DenseAlgebra algebra;
    private final HostMatrix hessian;
    private final HostMatrix table;
    private final HostMatrix vectors;
    private final int[] members;
    private final int[] rows;
    private final double[] curvatures;
    private final double[] x;
    private final double[] gradient;
    private final Point base;
    private int size;

    /** Builds the table for a point on the pool, whose first {@code count} entries are the members. */
    Tableau(Scope scope, HostMatrix hessian, Point base, int count) {
        int n = hessian.rows();
        this.algebra = scope.backend().algebra();
        this.hessian = hessian;
        this.base = base;
        x = base.x().clone();
        gradient = base.gradient().clone();
        size = count;
        members = Vectors.range(n);
        rows = new int[n];
        Arrays.setAll(rows, j -> j < count ? j : -1);
        curvatures = new double[n];
        table = scope.matrix(Math.min(n, count + count / 2 + 32), n);
        vectors = scope.matrix(n, 2);
        try (Scope inner = new Scope(scope.backend())) {
            Cholesky factor = new Cholesky(inner, hessian.corner(count, count));
            factor.reset(Vectors.range(count));
            fill(factor.lower());
        }
    }

    private void fill(HostMatrix lower) {
        for (int j = 0; j < x.length; j++) {
            for (int i = 0; i < size; i++) {
                table.set(i, j, j >= size ? hessian.get(j, i) : i == j ? -1 : 0);
            }
        }
        algebra.solve(lower, active());
        for (int j = size; j < x.length; j++) {
            double[] column = column(j);
            curvatures[j] = hessian.get(j, j) - Vectors.dot(column, column);
        }
        algebra.solveTransposed(lower, active());
    }

    private HostMatrix active() {
        return table.corner(size, x.length);
    }

    /** Returns the number of members. */
    int size() {
        return size;
    }

    int member(int row) {
        return members[row];
    }

    boolean isMember(int entry) {
        return rows[entry] >= 0;
    }

    /** Tells whether the table has a row for one more member. */
    boolean hasRoom() {
        return size < table.rows();
    }

    /** Returns the current point. The array is live. */
    double[] x() {
        return x;
    }

    /** Returns the model's gradient at the current point. The array is live. */
    double[] gradient() {
        return gradient;
    }

    /** Returns the model's value at the current point. */
    double value() {
        double value = base.value();
        for (int j = 0; j < x.length; j++) {
            value += 0.5 * (x[j] - base.x()[j]) * (gradient[j] + base.gradient()[j]);
        }
        return value;
    }

    /** Returns an outsider's reduced curvature, the Schur complement {@code H_jj - H_jS M H_Sj}. */
    double curvature(int outsider) {
        return curvatures[outsider];
    }

    /** Returns the reduced curvature above which an entry counts as linearly independent of the members. */
    double dependence(int entry) {
        return Cholesky.DEPENDENT * hessian.get(entry, entry);
    }

    /** Returns {@code M_ii}: the inverse of a member's curvature when the other members follow. */
    double compliance(int row) {
        return -table.get(row, members[row]);
    }

    /** Returns a member's variance inflation factor, {@code M_ii H_ii}. */
    double inflation(int row) {
        return compliance(row) * hessian.get(members[row], members[row]);
    }

    /** Returns a copy of an entry's column, by row. */
    double[] column(int entry) {
        double[] column = new double[size];
        active().readColumn(entry, column);
        return column;
    }

    /**
     * Returns the response to a change s in the members' gradient: {@code -(M s)_i} for a member, which is minus its
     * step, and {@code H_jS M s} for an outsider, which is the change in its gradient.
     */
    double[] respond(double[] slopes) {
        double[] response = new double[x.length];
        if (size > 0) {
            vectors.corner(size, 1).writeColumn(0, slopes);
            algebra.multiplyTransposed(active(), vectors.corner(size, 1), vectors.view(0, 1, x.length, 1));
            vectors.readColumn(1, response);
        }
        return response;
    }

    /** Changes the members' gradient by {@code share * slopes}, given the {@link #respond response} to the slopes. */
    void shift(double share, double[] slopes, double[] response) {
        for (int j = 0; j < x.length; j++) {
            if (rows[j] >= 0) {
                x[j] -= share * response[j];
                gradient[j] += share * slopes[rows[j]];
            } else {
                gradient[j] += share * response[j];
            }
        }
    }

    /** Moves a member to zero, with the others following, and makes it an outsider. */
    void drop(int row) {
        int entry = members[row];
        double[] pivots = new double[x.length];
        Arrays.setAll(pivots, j -> table.get(row, j));
        shift(x[entry] / pivots[entry], Vectors.spread(new double[] {1}, new int[] {row}, size), pivots);
        x[entry] = 0;
        size--;
        for (int j = 0; j < x.length; j++) {
            table.set(row, j, table.get(size, j));
        }
        members[row] = members[size];
        rows[members[row]] = row;
        rows[entry] = -1;
        sweep(entry, pivots, -1);
        curvatures[entry] = -1 / pivots[entry];
    }

    /** Moves an outsider to a value, with the members following, and makes it a member. */
    void add(int entry, double value) {
        double[] coupling = new double[size];
        Arrays.setAll(coupling, row -> -hessian.symmetric(members[row], entry));
        double[] pivots = respond(coupling);
        for (int j = 0; j < x.length; j++) {
            if (rows[j] >= 0) {
                x[j] -= value * pivots[j];
            } else {
                pivots[j] = j == entry ? curvatures[j] : pivots[j] + hessian.symmetric(j, entry);
                gradient[j] += value * pivots[j];
            }
        }
        x[entry] = value;
        sweep(entry, pivots, 1);
        for (int j = 0; j < x.length; j++) {
            table.set(size, j, (j == entry ? -1 : pivots[j]) / pivots[entry]);
        }
        members[size] = entry;
        rows[entry] = size++;
    }

    /**
     * Subtracts {@code t t' / t_entry} for the entry's column t of the full symmetric table, and rewrites that column.
     */
    private void sweep(int entry, double[] pivots, int sign) {
        double pivot = pivots[entry];
        double[] scaled = new double[size];
        Arrays.setAll(scaled, row -> -pivots[members[row]] / pivot);
        vectors.corner(size, 1).writeColumn(0, scaled);
        vectors.writeColumn(1, pivots);
        algebra.addOuter(vectors.corner(size, 1), vectors.view(0, 1, x.length, 1), active());
        for (int row = 0; row < size; row++) {
            table.set(row, entry, -sign * scaled[row]);
        }
        for (int j = 0; j < x.length; j++) {
            curvatures[j] -= pivots[j] * pivots[j] / pivot;
        }
    }
}
