package dev.quasinorm.property;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The conditions that the manual promises of a converged point, tested on the {@link PlainObjective}. */
final class Optimality {
    /** The documented stopping test: shares of the objective, and of f at zero for rounding. */
    private static final double RELATIVE = 1e-6;

    private static final double FLOOR = 1e-14;

    /** How many tolerances a move must gain to refute a point. A slope within one can gain several. */
    private static final double MARGIN = 100;

    /** The most groups to move, and the sizes that each is moved by, as powers of the root of two. */
    private static final int MOVED = 30;

    private static final int SHORTEST = -24;
    private static final int LONGEST = 24;

    private final Draw draw;
    private final PlainObjective f;
    private final PlainObjective.PointValues at;
    private final double[] slopeErrors;
    private final double rounding;
    private final double tolerance;

    Optimality(Draw draw, double lambda, double[][] point) {
        this.draw = draw;
        f = new PlainObjective(draw, lambda);
        at = f.at(point);
        slopeErrors = at.slopeErrors();
        rounding = at.objectiveError();
        tolerance = Math.max(RELATIVE * at.objective(), FLOOR * sizeAtZero());
    }

    /** With an intercept, targets far from zero must not loosen the test. */
    private double sizeAtZero() {
        DrawnData data = draw.data();
        if (!draw.terms().loss().isOfResiduals()) {
            return f.loss(data.offsets());
        }
        double squares = 0;
        for (int k = 0; k < data.width(); k++) {
            int side = k;
            IntToDoubleFunction target = i -> data.y()[i][side] - data.offsets()[i][side];
            double raw = data.mean(i -> Math.pow(target.applyAsDouble(i), 2));
            double variance = data.variance(target);
            squares += draw.terms().intercept() && variance > 0 ? Math.min(raw, 1e6 * variance) : raw;
        }
        return data.totalWeight() * squares;
    }

    PlainObjective.PointValues evaluation() {
        return at;
    }

    /** Returns how far rounding can move the objective. */
    double rounding() {
        return rounding;
    }

    /** Returns by how much another point must be lower to refute this one. */
    double margin() {
        return MARGIN * tolerance + 2 * rounding;
    }

    boolean isConvex() {
        return draw.sparsity().p() == 1 || f.groups().stream().allMatch(group -> f.weight(group[0]) == 0);
    }

    /** Tells whether rounding alone can come near the tolerance, so that a solve may stall. */
    boolean isLostInRounding() {
        return 10 * rounding > tolerance
                || f.groups().stream().anyMatch(group -> 100 * residualError(group) > tolerance);
    }

    private double residualError(int[] group) {
        return PlainObjective.norm(group, at.point())
                * Arrays.stream(group)
                        .mapToDouble(j -> at.gradientError(j, slopeErrors))
                        .sum();
    }

    /** The scales of a caller's own function are learnt near zero, where the Huber loss may be straight. */
    boolean isHidden(Quirk quirk) {
        return quirk == Quirk.SCALED_COLUMNS
                && draw.settings().form() == MatrixForm.CALLBACK
                && draw.terms().loss() == LossFormula.HUBER;
    }

    /** Requires the first-order residual to be within the tolerance. A column may have been centred. */
    void requireStationary() {
        // The l1 solver tests slopes instead, and on such data its allowance for rounding may be this much wider.
        double lenience =
                isConvex() && draw.quirks().stream().anyMatch(quirk -> quirk.isIllConditioned() || isHidden(quirk))
                        ? 1000
                        : 2;
        for (int[] group : f.groups()) {
            double residual = Math.min(
                    residual(group, false), residual(group, draw.terms().intercept()));
            Fault.unless(
                    f.weight(group[0]) == 0 || residual <= lenience * tolerance + residualError(group),
                    "not stationary",
                    group[0],
                    residual,
                    tolerance);
        }
    }

    private double residual(int[] group, boolean centred) {
        double size = PlainObjective.norm(group, at.point());
        double[] ofIntercept = at.gradient(draw.data().columns());
        double squares = 0;
        for (int j : size == 0 ? new int[0] : group) {
            double[] gradient = at.gradient(j);
            double mean = centred ? draw.data().mean(i -> f.entry(i, j)) : 0;
            for (int k = 0; k < gradient.length; k++) {
                double slope = gradient[k] - mean * ofIntercept[k];
                squares +=
                        Math.pow(size * slope + draw.sparsity().p() * f.term(group, size) * at.point()[j][k] / size, 2);
            }
        }
        return Math.sqrt(squares);
    }

    /**
     * Requires that no group gains by a move of any size down the slope of f, or by becoming zero.
     *
     * @param all whether that is promised of the groups whose penalty is not convex too
     */
    void requireNoBetterNeighbour(boolean all) {
        List<int[]> groups = f.groups().stream()
                .filter(group -> f.weight(group[0]) == 0 || all || isConvex())
                .toList();
        for (int g = 0; g < groups.size(); g += 1 + groups.size() / MOVED) {
            int[] group = groups.get(g);
            double[][] gradient = new double[at.point().length][];
            Arrays.stream(group).forEach(j -> gradient[j] = at.gradient(j));
            double reach = Math.sqrt(at.objective()
                            / Arrays.stream(group).mapToDouble(f::squaredNorm).sum())
                    / PlainObjective.norm(group, gradient);
            requireNoGain(group, at.point(), 1);
            for (int k = SHORTEST; k <= LONGEST && Double.isFinite(reach); k++) {
                requireNoGain(group, gradient, reach * Math.pow(2, k / 2.0));
            }
        }
    }

    private void requireNoGain(int[] group, double[][] uphill, double length) {
        double[][] point = at.point().clone();
        double[][] z = DrawnData.map(at.z(), double[]::clone);
        for (int j : group) {
            double floor = draw.terms().nonNegative() && j < draw.data().columns() ? 0 : Double.NEGATIVE_INFINITY;
            double[] from = point[j];
            point[j] = DrawnData.tabulate(from.length, k -> Math.max(floor, from[k] - length * uphill[j][k]));
            f.add(j, DrawnData.tabulate(from.length, k -> point[j][k] - from[k]), z);
        }
        if (at.objective() - f.loss(z) > margin()) {
            double gain = at.objective() - f.at(point).objective();
            Fault.unless(
                    !(gain > margin()),
                    "one group can gain",
                    group[0],
                    gain,
                    at.objective(),
                    Arrays.toString(at.point()[group[0]]),
                    Arrays.toString(point[group[0]]));
        }
    }

    /** Requires, of a convex problem, that some other point is no lower. */
    void requireNoHigherThan(double[][] other) {
        PlainObjective.PointValues there = f.at(other);
        Fault.unless(
                !(there.objective() + there.objectiveError() < at.objective() - margin()),
                "another point is lower",
                at.objective(),
                there.objective());
    }
}
