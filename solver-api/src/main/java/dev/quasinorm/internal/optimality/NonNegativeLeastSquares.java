package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.RatioTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Minimises {@code |c + G u|} over {@code u >= 0} by the method of Lawson and Hanson, as G gains columns. It keeps only
 * those with a positive u, as {@code Q R}. At the minimum no column has a negative product with the residual.
 */
final class NonNegativeLeastSquares {
    private final double[] c;

    /** The columns of Q, and those of R down to its diagonal. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<double[]> triangle = new ArrayList<>();
    private double[] u = {};

    NonNegativeLeastSquares(double[] c) {
        this.c = c;
    }

    /** Returns {@code c + G u}. */
    double[] residual() {
        return orthogonalize(c, new double[basis.size()]);
    }

    /** Takes a column whose product with the residual is negative. */
    void add(double[] column) {
        double[] shares = new double[basis.size() + 1];
        double[] rest = orthogonalize(column, shares);
        shares[basis.size()] = Vectors.norm(rest);
        basis.add(Vectors.axpy(new double[rest.length], 1 / shares[basis.size()], rest));
        triangle.add(shares);
        u = Arrays.copyOf(u, shares.length);
        while (!approach(unconstrained())) {
            remove(Vectors.where(u.length, k -> u[k] <= 0)[0]);
        }
    }

    /**
     * Returns the part of a vector orthogonal to Q, and adds its coefficients in Q to {@code shares}. Gram-Schmidt runs
     * twice, for accuracy.
     */
    private double[] orthogonalize(double[] vector, double[] shares) {
        double[] rest = vector.clone();
        for (int step = 0; step < 2 * basis.size(); step++) {
            double[] q = basis.get(step % basis.size());
            double share = Vectors.dot(q, rest);
            shares[step % basis.size()] += share;
            for (int i = 0; i < rest.length; i++) {
                rest[i] -= share * q[i];
            }
        }
        return rest;
    }

    /** Solves {@code R u = -Q' c}. */
    private double[] unconstrained() {
        double[] solution = basis.stream().mapToDouble(q -> -Vectors.dot(q, c)).toArray();
        for (int j = solution.length - 1; j >= 0; j--) {
            double[] column = triangle.get(j);
            solution[j] /= column[j];
            for (int i = 0; i < j; i++) {
                solution[i] -= solution[j] * column[i];
            }
        }
        return solution;
    }

    /** Moves u toward a target until an entry reaches zero, and tells whether it arrived first. */
    private boolean approach(double[] target) {
        double[] direction = Vectors.axpy(target, -1, u);
        double[] from = u;
        RatioTest step = RatioTest.of(
                u.length, 1, k -> target[k] < 0 ? RatioTest.ratio(from[k], direction[k]) : Double.POSITIVE_INFINITY);
        u = Vectors.axpy(u, step.length(), direction);
        if (step.isBlocked()) {
            u[step.blocker()] = 0;
        }
        return !step.isBlocked();
    }

    /** Drops a column, and makes R triangular again by Givens rotations. */
    private void remove(int place) {
        u = Vectors.pick(u, Vectors.where(u.length, k -> k != place));
        triangle.remove(place);
        for (int j = place; j < triangle.size(); j++) {
            double size = Math.hypot(triangle.get(j)[j], triangle.get(j)[j + 1]);
            double cos = triangle.get(j)[j] / size;
            double sin = triangle.get(j)[j + 1] / size;
            for (double[] column : triangle.subList(j, triangle.size())) {
                double upper = column[j];
                column[j] = cos * upper + sin * column[j + 1];
                column[j + 1] = cos * column[j + 1] - sin * upper;
            }
            double[] first = basis.get(j);
            double[] second = basis.get(j + 1);
            for (int i = 0; i < first.length; i++) {
                double upper = first[i];
                first[i] = cos * upper + sin * second[i];
                second[i] = cos * second[i] - sin * upper;
            }
        }
        basis.remove(triangle.size());
    }
}
