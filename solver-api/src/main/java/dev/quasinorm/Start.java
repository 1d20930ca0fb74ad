package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.runtime.Require;
import org.jspecify.annotations.Nullable;

/** The point that a method starts from. Immutable. */
public final class Start {
    private static final Start L1 = new Start(null, 0);
    private static final Start ZERO = new Start(null, 0);

    private final double @Nullable [] x;
    private final double intercept;

    private Start(double @Nullable [] x, double intercept) {
        this.x = x;
        this.intercept = intercept;
    }

    /** Returns the default: the solution for p = 1, which the library computes. */
    public static Start l1() {
        return L1;
    }

    /** Returns the start at zero. */
    public static Start zero() {
        return ZERO;
    }

    /**
     * Returns the start at a copy of x.
     *
     * @throws InvalidInputException if an entry is not finite
     */
    public static Start at(double[] x) {
        return at(x, 0);
    }

    /** Returns the start at a copy of x, for a problem with an intercept. */
    public static Start at(double[] x, double intercept) {
        return new Start(Require.finite("start", x), intercept);
    }

    /** Returns the start at an earlier solution, with its intercept. */
    public static Start at(Solution solution) {
        return at(solution.x(), solution.intercept());
    }

    /** Returns the unknowns for a problem, or null for the l1 start. */
    double @Nullable [] unknowns(Problem problem) {
        double[] point = equals(ZERO) ? new double[problem.size()] : x;
        return point == null ? null : problem.unknowns("start", point, intercept);
    }
}
