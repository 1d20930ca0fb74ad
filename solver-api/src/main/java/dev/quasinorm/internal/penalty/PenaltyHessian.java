package dev.quasinorm.internal.penalty;

import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The penalty's first two derivatives at a point on some entries, in the groups that are not zero.
 *
 * <p>A group of norm t and direction u has the gradient {@code slope u}. Its Hessian is the term's own curvature along
 * u, and {@code slope / t} across it.
 */
public final class PenaltyHessian {
    private final Partition groups;
    private final double[] directions;
    private final double[] slopes;
    private final double[] radial;
    private final double[] tangential;

    /** Differentiates at x, which holds the given entries alone. */
    public PenaltyHessian(Regularizer penalty, int[] entries, double[] x) {
        groups = penalty.partition(entries);
        directions = new double[x.length];
        slopes = new double[groups.count()];
        radial = new double[groups.count()];
        tangential = new double[groups.count()];
        for (int group = 0; group < groups.count(); group++) {
            int entry = entries[groups.first(group)];
            double t = groups.norm(group, x);
            if (t != 0) {
                slopes[group] = penalty.slope(entry, t);
                radial[group] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, penalty.curvature(entry, t)));
                tangential[group] = groups.size(group) == 1 ? 0 : slopes[group] / t;
                for (int k : groups.members(group)) {
                    directions[k] = x[k] / t;
                }
            }
        }
    }

    /** Returns the groups among the places. */
    public Partition groups() {
        return groups;
    }

    /** Returns the gradient's entry at a place. */
    public double slope(int place) {
        return slopes[groups.groupOf(place)] * directions[place];
    }

    /** Returns the curvature along the group of a place, which is negative for p below 1. */
    public double radial(int place) {
        return radial[groups.groupOf(place)];
    }

    /** Returns the curvature across the group of a place, or zero for a lone entry. */
    public double tangential(int place) {
        return tangential[groups.groupOf(place)];
    }

    /** Raises the curvature along each group to a floor, which is asked for by the group's first place. */
    public void limit(IntToDoubleFunction floor) {
        Arrays.setAll(radial, group -> Math.max(radial[group], floor.applyAsDouble(groups.first(group))));
    }

    /** Adds the Hessian times v to an image, and returns that. */
    public double[] multiply(double[] v, double[] image) {
        double[] radialExcess = new double[groups.count()];
        Arrays.setAll(radialExcess, group -> (radial[group] - tangential[group]) * groups.dot(group, directions, v));
        for (int k = 0; k < v.length; k++) {
            image[k] += tangential(k) * v[k] + radialExcess[groups.groupOf(k)] * directions[k];
        }
        return image;
    }

    /** Adds the Hessian to the lower triangle of a matrix. */
    public void addTo(HostMatrix matrix) {
        for (int group = 0; group < groups.count(); group++) {
            int[] places = groups.members(group);
            for (int j : places) {
                for (int i : places) {
                    double entry = (radial[group] - tangential[group]) * directions[i] * directions[j];
                    if (i >= j) {
                        matrix.set(i, j, matrix.get(i, j) + (i == j ? entry + tangential[group] : entry));
                    }
                }
            }
        }
    }
}
