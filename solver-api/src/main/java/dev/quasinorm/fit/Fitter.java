package dev.quasinorm.fit;

import dev.quasinorm.Certificate;
import dev.quasinorm.Status;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.validation.CountParts;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The course of a fit: the cross-validated paths, the choice among their points, and the completion of that choice. */
final class Fitter {
    private final FitProblem task;
    private final StandardizedProblem all;
    private final Set<String> notices;

    /** The points of every path, the one chosen, and what the folds say there if there were any. */
    private record Choice(List<List<PathPoint>> paths, PathPoint point, Optional<FoldEvidence> evidence) {}

    private Fitter(FitProblem task, StandardizedProblem all, Set<String> notices) {
        this.task = task;
        this.all = all;
        this.notices = notices;
    }

    static Fit fit(Dataset data, FitOptions options) {
        FitProblem task = FitProblem.of(data, options.values);
        Set<String> notices = new LinkedHashSet<>();
        Optional<CountParts> dealt = Folds.parts(task);
        if (dealt.isEmpty()) {
            return fit(task, UnaryOperator.identity(), notices);
        }
        CountParts parts = dealt.get();
        notices.add("the weights are taken as counts of independent observations,"
                + " and each fold holds out some of each row's");
        return fit(
                FitProblem.of(data.inParts(parts), options.withFoldLabels(parts.folds()).values),
                evidence -> evidence.withScores(
                        scores -> parts.means(scores, data.features().rows())),
                notices);
    }

    /** Runs the fit. {@code outward} maps the folds' results back to the caller's rows, if those were split. */
    private static Fit fit(FitProblem task, UnaryOperator<FoldEvidence> outward, Set<String> notices) {
        if (task.options().dropsMethodOrStart) {
            notices.add(
                    "a fit follows its paths by the default method, so the solver's method and start were not used");
        }
        try (LoadedTable table = LoadedTable.of(task, notices::add);
                StandardizedProblem all = new StandardizedProblem(table)) {
            Fitter fitter = new Fitter(task, all, notices);
            Choice choice = fitter.choose(table);
            HuberDelta.doubt(task, choice.evidence().map(FoldEvidence::scores)).ifPresent(notices::add);
            return fitter.complete(
                    new Choice(choice.paths(), choice.point(), choice.evidence().map(outward)));
        }
    }

    private Choice choose(LoadedTable table) {
        try (CrossValidation validation = new CrossValidation(table)) {
            List<ValidatedPath> validated = withinTheCap(validation.run());
            notices.addAll(validation.notices());
            List<List<PathPoint>> paths = validated.stream().map(this::points).toList();
            if (!task.hasChoice()) {
                PathPoint only = paths.get(0).get(0);
                return new Choice(List.of(List.of(only)), only, Optional.empty());
            }
            PathPoint choice = Selection.choose(paths, task.options().rule);
            int g = Vectors.where(paths.size(), k -> paths.get(k).contains(choice))[0];
            ValidatedPath path = validated.get(g);
            int place = paths.get(g).indexOf(choice);
            if (path.isHeldBack()) {
                notices.add("a model with more than " + cap() + " had a lower held-out error");
            } else if (place == paths.get(g).size() - 1 && path.isCutShort()) {
                notices.add("the error was still falling at the smallest lambda; a smaller one may predict better");
            }
            FoldEvidence evidence = validation.evidence(path, path.reported()[place]);
            notices.addAll(evidence.notices());
            long troubled = validated.stream()
                    .mapToLong(own -> Arrays.stream(own.reported())
                            .filter(k -> !own.hasConverged(k))
                            .count())
                    .sum();
            if (troubled > 0) {
                notices.add("at " + troubled + " points of the paths, a solve stopped before it converged");
            }
            return new Choice(paths, choice, Optional.of(evidence));
        }
    }

    private List<ValidatedPath> withinTheCap(List<ValidatedPath> paths) {
        List<ValidatedPath> kept =
                paths.stream().filter(path -> path.reported().length > 0).toList();
        if (kept.isEmpty()) {
            throw new InvalidInputException("at most " + cap()
                    + " may be used, but the model at the largest lambda has "
                    + paths.stream().mapToInt(path -> path.size(0)).min().orElseThrow()
                    + "; allow more, or penalise them more");
        }
        return kept;
    }

    private String cap() {
        return task.options().maxFeatures + (task.options().maxFeatures == 1 ? " feature" : " features");
    }

    private List<PathPoint> points(ValidatedPath path) {
        return Arrays.stream(path.reported())
                .mapToObj(k -> new PathPoint(path.p(), all.step(path.lambda(k), path.iterate(k)), path.error(k)))
                .toList();
    }

    private Fit complete(Choice choice) {
        double p = choice.point().p();
        FittedPoint completed = all.complete(p, choice.point().step());
        boolean allowed = completed.model().support().length <= task.options().maxFeatures;
        if (!allowed) {
            notices.add("a model with more than " + cap() + " has a lower objective at the chosen lambda");
        }
        PathPoint chosen = allowed ? new PathPoint(p, completed, choice.point().error()) : choice.point();
        List<List<PathPoint>> paths = choice.paths().stream()
                .map(path -> path.stream()
                        .map(point -> point.equals(choice.point()) ? chosen : point)
                        .toList())
                .toList();
        if (task.data().hasConstantTarget()) {
            notices.add("the target is constant, so the model is its intercept alone");
        }
        notices.addAll(chosen.step().notices());
        Certificate certificate = all.check(p, chosen.step());
        FitProblem.requireUninterrupted();
        if (chosen.status() == Status.CONVERGED && !certificate.holds()) {
            notices.add("the chosen model fails its certificate, so it is not quite a local minimum");
        }
        task.options().listener.accept(1);
        return new Fit(paths, chosen, task.options().measure, certificate, all, choice.evidence(), notices);
    }
}
