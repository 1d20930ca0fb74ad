package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.irl.Variant;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.optimality.EntryLambda;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.solve.Plan;
import dev.quasinorm.spi.Workload;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a solve, checked against each other and translated for the algorithms.
 *
 * @param unit the penalty at a lambda of one
 */
record Request(Problem problem, Penalty penalty, Regularizer unit, Plan plan, Options.Values options) {
    static Request of(Problem problem, Penalty penalty, Options options) {
        Options.Values values = options.values;
        Regularizer unit = problem.regularizer(penalty);
        Variant variant = values.tuning.variant(values.method, problem);
        if (variant != null && unit.isGrouped()) {
            requireGroupSupport(variant);
        }
        boolean bounded = penalty.strength() == Penalty.Strength.RESIDUAL;
        if (penalty.strength() != Penalty.Strength.LAMBDA) {
            requireLeastSquares(problem, bounded ? "a bound on the residual" : "a noise level", bounded);
        }
        if (bounded && variant != null) {
            throw new InvalidInputException("a bound on the residual needs the method auto, not " + values.method);
        }
        if (options.maxProducts().isPresent()) {
            problem.requireLinear("a limit on the products");
        }
        Plan plan = new Plan(
                variant,
                efforts(values),
                values.start.unknowns(problem),
                values.tolerance,
                bounded ? OptionalDouble.of(penalty.level()) : OptionalDouble.empty());
        return new Request(problem, penalty, unit, plan, values);
    }

    private static void requireGroupSupport(Variant variant) {
        if (variant.smoothing() != null || (variant.exact() && variant.alpha() > 1)) {
            throw new InvalidInputException("groups, complex data and joint sparsity cannot be combined with "
                    + (variant.smoothing() != null ? "epsilon factors" : "exact subproblems for alpha above 1"));
        }
    }

    private static void requireLeastSquares(Problem problem, String feature, boolean withoutRidge) {
        Problem.Linear linear = problem.requireLinear(feature);
        if (!linear.loss().equals(Loss.squared())) {
            throw new InvalidInputException(feature + " needs the squared loss, not the "
                    + linear.loss().name() + " one");
        }
        if (withoutRidge && linear.ridge() > 0) {
            throw new InvalidInputException(feature + " cannot be combined with a ridge term");
        }
    }

    /** Returns the penalty as far as it is known without f. A lambda that is still to be found is one. */
    Regularizer regularizer() {
        return penalty.strength() == Penalty.Strength.LAMBDA ? unit.withLambda(penalty.level()) : unit;
    }

    /** Returns the penalty with the lambda for any noise level. */
    Regularizer regularizer(Scope scope, Smooth f) {
        if (penalty.strength() != Penalty.Strength.NOISE) {
            return regularizer();
        }
        Smooth centred =
                problem.hasSingleIntercept() ? ((LinearModel) f).centred(scope).model() : f;
        double perPart = problem.layout().complex() ? penalty.level() / Math.sqrt(2) : penalty.level();
        return unit.withLambda(
                Require.atLeast("the lambda for that noise", EntryLambda.forNoise(centred, unit, perPart), 0));
    }

    private static int[] efforts(Options.Values options) {
        if (options.method != Method.AUTO && options.search.isPresent() && options.search.get() != Search.OFF) {
            throw new InvalidInputException("the method " + options.method + " has no search; choose the method auto");
        }
        return switch (options.search.orElse(Search.NORMAL)) {
            case OFF -> new int[0];
            case NORMAL -> new int[] {1};
            case THOROUGH -> new int[] {1, 20};
        };
    }

    /** Returns the plan with its start moved by a centring. The start at zero stays zero. */
    Plan planIn(Centring centring) {
        double[] start = plan.start();
        return start == null || Vectors.support(start).length == 0
                ? plan
                : new Plan(plan.variant(), plan.efforts(), centring.inward(start), plan.tolerance(), plan.residual());
    }

    /**
     * Returns the passes that such a solve takes on an easy problem. Only the default method and IRL1-3 keep to a
     * support, and a bound on the residual takes several solves.
     */
    Workload workload() {
        boolean convex = unit.shape().isLinear();
        double passes =
                options.method == Method.AUTO && !convex ? 9 : options.method == Method.IRL1_3 || convex ? 20 : 500;
        return new Workload(
                passes
                        * (plan.residual().isPresent() ? 5 : 1)
                        * Math.min(4, problem.layout().width()),
                0);
    }

    boolean allowsEstimates() {
        return plan.allowsEstimates(regularizer(), problem.size());
    }

    /** Starts the solve's clock. */
    Monitor startMonitor() {
        return new Monitor(
                options.maxIterations, options.timeLimit, new ProductBudget(options.maxProducts), this::report);
    }

    private void report(Monitor monitor, double objective, double residual, @Nullable Supplier<double[]> x) {
        Progress progress = new Progress(
                monitor, objective, residual, x == null ? null : () -> Arrays.copyOf(x.get(), problem.size()));
        try {
            options.listener.accept(progress);
        } finally {
            progress.expire();
        }
    }
}
