package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.Options;
import dev.quasinorm.Search;
import dev.quasinorm.cli.internal.common.BackendArguments;
import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.cli.internal.common.LossArguments;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.FitOptions;
import dev.quasinorm.fit.Measure;
import dev.quasinorm.fit.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to fit. */
final class FitArguments {
    private static final int LONGEST_PATH = 10_000;

    @Option(
            names = "--p",
            paramLabel = "P",
            split = ",",
            description = "The exponents to choose from, above 0 and at most 1. Default: 1,0.9,0.7,0.5.")
    private List<Double> exponents = new ArrayList<>();

    @Option(
            names = "--lambda",
            paramLabel = "L",
            split = ",",
            description = "The penalty's weights to choose from, in place of a path."
                    + " With one p and one lambda there is no cross-validation.")
    private List<Double> lambdas = new ArrayList<>();

    @Mixin
    private LossArguments loss = new LossArguments();

    @Option(
            names = "--penalty-factor",
            paramLabel = "NAME=VALUE",
            description = "A factor on the penalty of a column or a level; 0 lifts it. May be repeated.")
    private List<String> factors = new ArrayList<>();

    @Option(
            names = "--group",
            paramLabel = "NAME,...",
            description = "Columns or levels that enter and leave the model together. May be repeated.")
    private List<String> groups = new ArrayList<>();

    @Option(names = "--ridge", paramLabel = "G", description = "Add G/2 times the squared standardised coefficients.")
    private double ridge;

    @Option(names = "--non-negative", description = "Allow no negative coefficient.")
    private boolean nonNegative;

    @Option(names = "--folds", paramLabel = "K", description = "The number of folds. Default: ${DEFAULT-VALUE}.")
    private int folds = 10;

    @Option(names = "--seed", paramLabel = "S", description = "The seed of the folds. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(
            names = "--rule",
            paramLabel = "min|1se|least",
            completionCandidates = Rules.class,
            description = "For each p, min takes the lambda of least error, and 1se the largest within a standard error"
                    + " of it; both then prefer the smallest model. least takes the least error of all. Default: min.")
    private String rule = "min";

    @Option(
            names = "--measure",
            paramLabel = "loss|auc|error-rate",
            completionCandidates = Measures.class,
            description = "What cross-validation goes by. auc and error-rate need classes. Default: loss.")
    private String measure = "loss";

    @Option(names = "--max-features", paramLabel = "N", description = "Choose among models with at most N features.")
    private @Nullable Integer maxFeatures;

    @Option(
            names = {"--no-standardize", "--no-standardise"},
            description = "Penalise the coefficients in the features' own units.")
    private boolean unstandardized;

    @Option(
            names = "--path-length",
            paramLabel = "N",
            description = "The most values of lambda for each p. Default: ${DEFAULT-VALUE}.")
    private int pathLength = 100;

    @Option(
            names = "--whole-path",
            description = "Follow each path to its full length, even after the held-out error has turned upward.")
    private boolean wholePath;

    @Option(
            names = "--search",
            paramLabel = "off|normal|thorough",
            description = "How long the chosen model goes on looking for a lower objective. Default: off.")
    private Search search = Search.OFF;

    @Mixin
    private BackendArguments backend = new BackendArguments();

    /** The values of {@code --rule}, for completion. */
    static final class Rules implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("min", "1se", "least").iterator();
        }
    }

    /** The values of {@code --measure}, for completion. */
    static final class Measures implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("loss", "auc", "error-rate").iterator();
        }
    }

    /** Checks and returns all that does not depend on the table. */
    FitOptions options() {
        Flags.requireRange("--folds", folds, 2, Integer.MAX_VALUE);
        Flags.requireRange("--path-length", pathLength, 1, LONGEST_PATH);
        Flags.requireAtLeastZero("--ridge", ridge);
        FitOptions options = FitOptions.defaults()
                .withRidge(ridge)
                .withFolds(folds)
                .withSeed(seed)
                .withRule(rule())
                .withMeasure(measure())
                .withSearch(search)
                .withPathLength(pathLength)
                .withSolver(backend.applyTo(Options.defaults()));
        options = exponents.isEmpty() ? options : options.withExponents(unboxed(exponents));
        options = lambdas.isEmpty() ? options : options.withLambdas(unboxed(lambdas));
        options = wholePath ? options.withWholePath() : options;
        options = nonNegative ? options.withNonNegativity() : options;
        options = unstandardized ? options.withoutStandardization() : options;
        if (maxFeatures != null) {
            Flags.requireRange("--max-features", maxFeatures, 0, Integer.MAX_VALUE);
            options = options.withMaxFeatures(maxFeatures);
        }
        options = loss().map(options::withLoss).orElse(options);
        return loss.hasAutomaticDelta() ? options.withAutomaticHuberDelta() : options;
    }

    Optional<Loss> loss() {
        return loss.provisionalLoss();
    }

    List<PenaltyFactor> factors() {
        return factors.stream().map(PenaltyFactor::parse).toList();
    }

    /** Returns each {@code --group} as it was given. */
    List<String> groups() {
        return groups;
    }

    private Rule rule() {
        return switch (rule.toLowerCase(Locale.ROOT)) {
            case "min" -> Rule.MINIMUM;
            case "1se" -> Rule.ONE_STANDARD_ERROR;
            case "least" -> Rule.LEAST_ERROR;
            default -> throw new InvalidInputException("--rule is '" + rule + "', but must be least, min or 1se");
        };
    }

    private Measure measure() {
        return switch (measure.toLowerCase(Locale.ROOT)) {
            case "loss" -> Measure.LOSS;
            case "auc" -> Measure.AUC;
            case "error-rate" -> Measure.ERROR_RATE;
            default ->
                throw new InvalidInputException("--measure is '" + measure + "', but must be loss, auc or error-rate");
        };
    }

    /** Returns the settings, for a model's provenance. */
    Map<String, String> settings(Fit fit) {
        Map<String, String> settings = new HashMap<>(Map.of(
                "p",
                joined(fit.paths().stream().map(path -> path.get(0).p()).toList()),
                "lambda",
                joined(lambdas),
                "penalty_factor",
                joined(factors),
                "non_negative",
                Boolean.toString(nonNegative),
                "folds",
                Integer.toString(folds),
                "seed",
                Long.toString(seed),
                "rule",
                rule.toLowerCase(Locale.ROOT),
                "search",
                search.toString(),
                "path_length",
                Integer.toString(pathLength)));
        if (wholePath) {
            settings.put("whole_path", "true");
        }
        if (measure() != Measure.LOSS) {
            settings.put("measure", measure.toLowerCase(Locale.ROOT));
        }
        if (maxFeatures != null) {
            settings.put("max_features", maxFeatures.toString());
        }
        if (unstandardized) {
            settings.put("standardize", "false");
        }
        if (loss.hasAutomaticDelta()) {
            settings.put("huber_delta", "auto");
        }
        if (ridge > 0) {
            settings.put("ridge", Double.toString(ridge));
        }
        if (!groups.isEmpty()) {
            settings.put("group", String.join(";", groups));
        }
        return settings;
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static String joined(List<?> values) {
        return values.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
}
