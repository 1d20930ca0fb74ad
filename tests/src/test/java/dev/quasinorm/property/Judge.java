package dev.quasinorm.property;

import dev.quasinorm.Method;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.data.InvalidInputException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides whether a solve ended in a right result, an honest status or a clear refusal. */
final class Judge {
    private final Draw draw;
    private final Solution solution;
    private final double[][] point;
    private final Optimality optimality;
    private final SeparationCheck separation;

    Judge(Draw draw, Solution solution) {
        this.draw = draw;
        this.solution = solution;
        point = draw.point(solution);
        optimality = new Optimality(draw, solution.lambda(), point);
        separation = new SeparationCheck(draw, solution.lambda());
    }

    /** Solves and judges a scenario. Returns empty if it was rightly refused. */
    static Optional<Judge> solve(Draw draw, Start start) {
        return unlessRefused(
                        draw,
                        () -> Quasinorm.solve(
                                draw.problem(),
                                draw.sparsity().penalty(),
                                draw.options().withStart(start)))
                .map(solution -> new Judge(draw, solution).judge(draw.settings().method() == Method.AUTO));
    }

    static <T> Optional<T> unlessRefused(Draw draw, Supplier<T> work) {
        T result;
        try {
            result = work.get();
        } catch (InvalidInputException refusal) {
            Fault.unless(
                    draw.isUnsupported() || hasGrounds(draw, refusal.getMessage()),
                    "refused without grounds",
                    refusal.getMessage());
            return Optional.empty();
        }
        Fault.unless(!draw.isUnsupported(), "an unsupported combination is accepted");
        return Optional.of(result);
    }

    private static boolean hasGrounds(Draw draw, String message) {
        if (message.startsWith("no x has a residual within")) {
            double least = Double.parseDouble(message.substring(message.lastIndexOf(' ') + 1));
            double planted =
                    Math.sqrt(2 * new PlainObjective(draw, 0).at(draw.planted()).loss());
            return least > draw.sparsity().level() && least <= planted * (1 + 1e-6);
        }
        if (message.startsWith("f is Infinity at the given point")) {
            return draw.settings().form() == MatrixForm.CALLBACK
                    && draw.terms().loss() == LossFormula.POISSON
                    && !draw.quirks().isEmpty();
        }
        return message.contains("does not cover setting up")
                ? draw.settings().limits().products().orElse(Integer.MAX_VALUE) < 100
                : message.contains("too like the intercept")
                        && draw.terms().intercept()
                        && (!draw.settings().form().isStored()
                                || draw.settings().venue().storage().isPresent());
    }

    Solution solution() {
        return solution;
    }

    double[][] point() {
        return point;
    }

    Optimality optimality() {
        return optimality;
    }

    /**
     * Applies every check.
     *
     * @param scanned whether the method looks at every single entry, where the problem allows that
     */
    Judge judge(boolean scanned) {
        Fault.within(solution + " " + solution.notices(), () -> {
            requireTrueFigures();
            requireHonestStatus();
            if (solution.converged()) {
                requireOptimal(scanned);
            }
        });
        return this;
    }

    private void requireTrueFigures() {
        PlainObjective.PointValues at = optimality.evaluation();
        double allowed = 1e-9 * at.objective() + optimality.rounding() + 1e-6 * optimality.margin();
        Fault.unless(
                Math.abs(solution.objective() - at.objective()) <= allowed,
                "wrong objective",
                at.objective(),
                solution.objective());
        Fault.unless(Math.abs(solution.loss() - at.loss()) <= allowed, "wrong loss", at.loss(), solution.loss());
        Fault.unless(
                !draw.terms().nonNegative() || Arrays.stream(solution.x()).allMatch(t -> t >= 0), "negative entry");
        Fault.unless(
                draw.sparsity().kind() != Draw.LevelKind.LAMBDA
                        || solution.lambda() == draw.sparsity().level(),
                "wrong lambda");
        Fault.unless(
                solution.iterations() <= draw.options().maxIterations()
                        && solution.products() <= draw.options().maxProducts().orElse(Long.MAX_VALUE),
                "a limit is passed",
                solution.products());
        double planted =
                new PlainObjective(draw, solution.lambda()).at(draw.planted()).objective();
        solution.dualityGap()
                .ifPresent(gap -> Fault.unless(
                        solution.objective() - gap <= planted + optimality.margin(), "wrong gap", gap, planted));
    }

    private void requireHonestStatus() {
        boolean limited = !draw.settings().limits().equals(Draw.WorkLimits.NONE);
        switch (solution.status()) {
            case CONVERGED ->
                Fault.unless(
                        limited
                                || SeparationCheck.isReported(solution.notices())
                                || !separation.isEvident()
                                || draw.settings().form() == MatrixForm.CALLBACK,
                        "separation passes unnoticed");
            case UNBOUNDED -> separation.requireUnbounded(point);
            case ITERATION_LIMIT -> Fault.unless(limited || isHard(), "crawls");
            case STALLED ->
                Fault.unless(
                        isHard() || optimality.isLostInRounding() || SeparationCheck.isReported(solution.notices()),
                        "stalls");
            default -> throw new Fault(solution.status().toString(), "");
        }
    }

    /** Steps by gradients alone cannot be expected to finish on an ill-conditioned problem. */
    private boolean isHard() {
        MatrixForm form = draw.settings().form();
        return draw.settings().method() != Method.AUTO
                || draw.quirks().stream().anyMatch(optimality::isHidden)
                || (!form.isStored()
                        && (isCrowded() || isFlat() || draw.quirks().stream().anyMatch(Quirk::isIllConditioned)));
    }

    /**
     * Tells whether the support is large beside the distinct rows, of which only some curve another loss than the
     * squared one.
     */
    private boolean isCrowded() {
        DrawnData data = draw.data();
        long rows = Arrays.stream(data.counted())
                .mapToObj(i -> Arrays.toString(data.a()[i]))
                .distinct()
                .count();
        return (draw.terms().loss() == LossFormula.SQUARED ? 2 : 3) * solution.nonzeros() > rows * data.width();
    }

    /**
     * The other losses are flat in most directions once they are small or far out, and a tiny exponent adds almost no
     * slope.
     */
    private boolean isFlat() {
        return draw.terms().loss() != LossFormula.SQUARED
                && (draw.sparsity().p() <= 0.1
                        || solution.loss()
                                < 0.1
                                        * new PlainObjective(draw, 0)
                                                .loss(draw.data().offsets())
                        || separation.isEvident()
                        || SeparationCheck.isReported(solution.notices())
                        || (!draw.terms().loss().isOfResiduals()
                                && Arrays.stream(DrawnData.flat(
                                                optimality.evaluation().z()))
                                        .anyMatch(z -> Math.abs(z) > 20)));
    }

    private void requireOptimal(boolean scanned) {
        boolean bounded = draw.sparsity().kind() == Draw.LevelKind.RESIDUAL;
        optimality.requireStationary();
        optimality.requireNoBetterNeighbour(scanned
                && !bounded
                && draw.settings().form().isStored()
                && draw.data().width() == 1
                && !draw.sparsity().isGrouped());
        if (optimality.isConvex()) {
            optimality.requireNoHigherThan(draw.planted());
        }
        if (SeparationCheck.isReported(solution.notices())) {
            separation.requireGrounds(point);
        }
        if (bounded) {
            requireTightBound();
        }
    }

    private void requireTightBound() {
        PlainObjective unit = new PlainObjective(draw, 1);
        double bound = draw.sparsity().level();
        double exact = 2e-9 * Math.sqrt(2 * unit.loss(draw.data().offsets()));
        double loss = optimality.evaluation().loss();
        Fault.unless(
                loss <= Math.pow(Math.max(bound, exact), 2) / 2 + optimality.rounding(),
                "the bound is not met",
                Math.sqrt(2 * loss));
        if (draw.sparsity().p() == 1 && unit.penalty(point) > 0) {
            Fault.unless(
                    Math.sqrt(2 * (loss + optimality.rounding())) >= 0.999 * bound - exact,
                    "the bound is slack",
                    Math.sqrt(2 * loss));
            Fault.unless(
                    Math.sqrt(2 * unit.at(draw.planted()).loss()) > Math.max(bound, 1e-3 * exact)
                            || unit.penalty(point) <= 1.01 * unit.penalty(draw.planted()) + 1e-6,
                    "a feasible point has less penalty",
                    unit.penalty(point),
                    unit.penalty(draw.planted()));
        }
    }
}
