package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.penalty.Partition;
import dev.quasinorm.internal.runtime.Require;
import org.jspecify.annotations.Nullable;

/**
 * The penalty {@code lambda sum c_g |x_g|^p}. Unless they are set, each entry is a group of its own and the factors c
 * are one. Immutable.
 */
public final class Penalty {
    private final double p;
    private final Strength strength;
    private final double level;
    private final double @Nullable [] factors;
    private final int @Nullable [] labels;

    /** What decides lambda. */
    enum Strength {
        LAMBDA,
        NOISE,
        RESIDUAL
    }

    private Penalty(double p, Strength strength, double level, double @Nullable [] factors, int @Nullable [] labels) {
        if (!(p > 0 && p <= 1)) {
            throw new InvalidInputException("p is " + p + ", but must be above 0 and at most 1");
        }
        this.p = p;
        this.strength = strength;
        this.level = level;
        this.factors = factors;
        this.labels = labels;
        if (factors != null && labels != null) {
            requireOneFactorPerGroup(factors, labels);
        }
    }

    private static void requireOneFactorPerGroup(double[] factors, int[] labels) {
        if (factors.length != labels.length) {
            throw new InvalidInputException(
                    "there are " + factors.length + " penalty factors, but " + labels.length + " group labels");
        }
        Partition groups = Partition.of(labels.length, j -> labels[j]);
        for (int j = 0; j < labels.length; j++) {
            int first = groups.first(groups.groupOf(j));
            if (factors[j] != factors[first]) {
                throw new InvalidInputException("penalty factors[" + j + "] differs from penalty factors[" + first
                        + "], but a group has one factor");
            }
        }
    }

    /**
     * Returns {@code lambda sum |x_i|^p}. With p = 1 this is the lasso; a smaller p gives sparser solutions.
     *
     * @throws InvalidInputException unless {@code 0 < p <= 1} and lambda is finite and not negative
     */
    public static Penalty lp(double p, double lambda) {
        return new Penalty(p, Strength.LAMBDA, Require.atLeast("lambda", lambda, 0), null, null);
    }

    /**
     * Returns the penalty whose lambda just keeps noise out of a least-squares solution. {@link Solution#lambda}
     * reports it.
     *
     * @param noise the standard deviation of an entry of b, or for complex data the root of its mean squared modulus
     */
    public static Penalty forNoise(double p, double noise) {
        return new Penalty(p, Strength.NOISE, Require.positive("the noise", noise), null, null);
    }

    /**
     * Asks for the least {@code sum |x_i|^p} with {@code |A x - b| <= residual}, in a least-squares problem. For p
     * below 1 the result is the best such point that the default method meets. If there is none, the solve throws
     * {@link InvalidInputException} with the least residual possible.
     *
     * @param residual the bound. Zero means {@code A x = b}, to a billionth of the norm of b
     */
    public static Penalty withinResidual(double p, double residual) {
        return new Penalty(p, Strength.RESIDUAL, Require.atLeast("the residual", residual, 0), null, null);
    }

    /**
     * Returns the penalty with a factor for each column of A. A factor of zero leaves its entry unpenalised.
     *
     * @throws InvalidInputException if a factor is negative or not finite, or differs from another in its group
     */
    public Penalty withFactors(double[] factors) {
        double[] checked = Require.nonNegative("penalty factors", factors);
        Require.each("penalty factors", checked, c -> Double.isFinite(level * c), "finite when multiplied by lambda");
        return new Penalty(p, strength, level, checked, labels);
    }

    /**
     * Returns the penalty on the Euclidean norms of groups, which enter and leave whole. A group's size gives it no
     * weight; factors can.
     *
     * @param labels one for each column of A. Equal labels make a group, in any order
     * @throws InvalidInputException if the factors differ within a group
     */
    public Penalty withGroups(int[] labels) {
        return new Penalty(p, strength, level, factors, labels.clone());
    }

    /** Returns the penalty with the same exponent, factors and groups, at a lambda. */
    public Penalty withLambda(double lambda) {
        Penalty plain = new Penalty(p, Strength.LAMBDA, Require.atLeast("lambda", lambda, 0), null, labels);
        return factors == null ? plain : plain.withFactors(factors);
    }

    double @Nullable [] factors() {
        return factors;
    }

    int @Nullable [] labels() {
        return labels;
    }

    Strength strength() {
        return strength;
    }

    /** Returns lambda, the noise or the residual. */
    double level() {
        return level;
    }

    /** Returns the exponent. */
    public double p() {
        return p;
    }

    /** Returns the multiplier, or NaN if a solve is to find it. */
    public double lambda() {
        return strength == Strength.LAMBDA ? level : Double.NaN;
    }

    @Override
    public String toString() {
        String sum = "sum " + (factors == null ? "|x_i|^" : "c_i |x_i|^").replace('i', labels == null ? 'i' : 'g') + p;
        return switch (strength) {
            case LAMBDA -> level + " * " + sum;
            case NOISE -> sum + " for a noise of " + level;
            case RESIDUAL -> sum + " within a residual of " + level;
        };
    }
}
