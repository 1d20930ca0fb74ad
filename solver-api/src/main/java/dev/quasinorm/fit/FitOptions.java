package dev.quasinorm.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Search;
import dev.quasinorm.Start;
import dev.quasinorm.Tuning;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.runtime.Require;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How to fit. Immutable: each {@code with} method checks its argument, throws {@link InvalidInputException} if it is
 * out of range, and returns a changed copy.
 */
public final class FitOptions {
    private static final FitOptions DEFAULTS = new FitOptions(new FitValues());

    /** Never changed once it is here, so the final field publishes it safely. */
    final FitValues values;

    /** The settings, with their defaults. */
    static final class FitValues {
        Optional<Loss> loss = Optional.empty();
        double[] exponents = {1, 0.9, 0.7, 0.5};
        double @Nullable [] lambdas;
        int pathLength = 100;
        int folds = 10;
        int @Nullable [] assignment;
        int @Nullable [] foldLabels;
        long seed = 1;
        Measure measure = Measure.LOSS;
        int maxFeatures = Integer.MAX_VALUE;
        boolean standardizes = true;
        boolean automaticDelta;
        Rule rule = Rule.MINIMUM;
        Search search = Search.OFF;
        double @Nullable [] factors;
        int @Nullable [] groups;
        double ridge;
        boolean nonNegative;
        boolean wholePath;
        Options solver = Options.defaults();
        boolean dropsMethodOrStart;
        DoubleConsumer listener = share -> {};

        private FitValues copy() {
            FitValues copy = new FitValues();
            copy.loss = loss;
            copy.exponents = exponents;
            copy.lambdas = lambdas;
            copy.pathLength = pathLength;
            copy.folds = folds;
            copy.assignment = assignment;
            copy.foldLabels = foldLabels;
            copy.seed = seed;
            copy.measure = measure;
            copy.maxFeatures = maxFeatures;
            copy.standardizes = standardizes;
            copy.automaticDelta = automaticDelta;
            copy.rule = rule;
            copy.search = search;
            copy.factors = factors;
            copy.groups = groups;
            copy.ridge = ridge;
            copy.nonNegative = nonNegative;
            copy.wholePath = wholePath;
            copy.solver = solver;
            copy.dropsMethodOrStart = dropsMethodOrStart;
            copy.listener = listener;
            return copy;
        }
    }

    private FitOptions(FitValues values) {
        this.values = values;
    }

    /** Returns the defaults: ten folds choose p from a short list, and lambda from a path for each. */
    public static FitOptions defaults() {
        return DEFAULTS;
    }

    FitOptions with(Consumer<FitValues> change) {
        FitValues copy = values.copy();
        change.accept(copy);
        return new FitOptions(copy);
    }

    /**
     * Chooses the loss. The default is the squared one for a regression, the logistic one for two classes, and the
     * multinomial one for more.
     */
    public FitOptions withLoss(Loss loss) {
        return with(next -> {
            next.loss = Optional.of(loss);
            next.automaticDelta = false;
        });
    }

    /**
     * Chooses the Huber loss, with a delta of 1.345 times a robust standard deviation of the residuals. Those come from
     * a few short lasso fits. The model's {@link Model#loss} holds that delta.
     */
    public FitOptions withAutomaticHuberDelta() {
        return withLoss(Loss.huber(1)).with(next -> next.automaticDelta = true);
    }

    /** Sets the values of p to choose from. The default is 1, 0.9, 0.7 and 0.5. */
    public FitOptions withExponents(double... exponents) {
        Arrays.stream(exponents).forEach(p -> Penalty.lp(p, 1));
        return with(next -> next.exponents = falling("p", exponents));
    }

    /** Sets the values of lambda to choose from. With one p and one lambda there is no cross-validation. */
    public FitOptions withLambdas(double... lambdas) {
        Arrays.stream(lambdas).forEach(lambda -> Penalty.lp(1, lambda));
        return with(next -> next.lambdas = falling("lambda", lambdas));
    }

    private static double[] falling(String name, double[] values) {
        if (values.length == 0) {
            throw new InvalidInputException("at least one value of " + name + " is needed");
        }
        return Arrays.stream(values)
                .boxed()
                .distinct()
                .sorted(Comparator.reverseOrder())
                .mapToDouble(value -> value)
                .toArray();
    }

    /** Sets the most values of lambda on a path that the library lays out. The default is 100. */
    public FitOptions withPathLength(int length) {
        return with(next -> next.pathLength = Require.count("the path's length", length, 1));
    }

    /**
     * Follows each path to its full length. By default a path ends once its held-out error has clearly turned upward.
     */
    public FitOptions withWholePath() {
        return with(next -> next.wholePath = true);
    }

    /**
     * Sets the number of folds. The default is 10. They are drawn at random and stratified by class, and rows with
     * equal or nearly equal features share one where that is sound.
     */
    public FitOptions withFolds(int folds) {
        return with(next -> {
            next.folds = Require.count("the number of folds", folds, 2);
            next.assignment = null;
        });
    }

    /** Gives each sample's fold, counted from zero, in place of drawing them. */
    public FitOptions withFolds(int[] assignment) {
        Arrays.stream(assignment).forEach(fold -> Require.count("a fold's number", fold, 0));
        return with(next -> {
            next.assignment = assignment.clone();
            next.foldLabels = null;
        });
    }

    /** Gives each sample a label, such as its patient. The folds are drawn so that samples with one label share one. */
    public FitOptions withFoldLabels(int[] labels) {
        return with(next -> {
            next.foldLabels = labels.clone();
            next.assignment = null;
        });
    }

    /** Sets the seed of the folds. The default is 1. */
    public FitOptions withSeed(long seed) {
        return with(next -> next.seed = seed);
    }

    /** Chooses the rule for p and lambda. The default is {@link Rule#MINIMUM}. */
    public FitOptions withRule(Rule rule) {
        return with(next -> next.rule = Objects.requireNonNull(rule, "rule"));
    }

    /** Chooses the held-out error that the rule goes by. The default is {@link Measure#LOSS}. */
    public FitOptions withMeasure(Measure measure) {
        return with(next -> next.measure = Objects.requireNonNull(measure, "measure"));
    }

    /** Allows no model with more features than this. The paths end there, and hold no larger one. */
    public FitOptions withMaxFeatures(int count) {
        return with(next -> next.maxFeatures = Require.count("the most features", count, 0));
    }

    /** Puts the penalty and any ridge term on the coefficients in the features' own units. */
    public FitOptions withoutStandardization() {
        return with(next -> next.standardizes = false);
    }

    /**
     * Lets the chosen model go on to a lower objective by a search over supports. The default is {@link Search#OFF},
     * since the cross-validated error is that of the paths, and a lower objective need not predict better.
     */
    public FitOptions withSearch(Search search) {
        return with(next -> next.search = Objects.requireNonNull(search, "search"));
    }

    /** Sets a factor on each feature's penalty. As in glmnet, they are rescaled to a mean of one. */
    public FitOptions withPenaltyFactors(double[] factors) {
        return with(next -> next.factors = Require.nonNegative("penalty factors", factors));
    }

    /** Gives each feature a label. Features with equal labels are a group, and enter and leave together. */
    public FitOptions withGroups(int[] labels) {
        return with(next -> next.groups = labels.clone());
    }

    /** Adds {@code ridge / 2} times the squared standardised coefficients to the mean loss. The default is 0. */
    public FitOptions withRidge(double ridge) {
        return with(next -> next.ridge = Require.atLeast("the ridge term", ridge, 0));
    }

    /** Allows no negative coefficient. */
    public FitOptions withNonNegativity() {
        return with(next -> next.nonNegative = true);
    }

    /**
     * Sets the backend, and the tolerance and limits of each solve. Their method, search, start and listener do not
     * apply, and a method or a start is pointed out in the fit's notices.
     */
    public FitOptions withSolver(Options solver) {
        if (solver.maxProducts().isPresent()) {
            throw new InvalidInputException("a fit cannot limit its products, since many solves share each one");
        }
        return with(next -> {
            next.dropsMethodOrStart =
                    solver.method() != Method.AUTO || !solver.start().equals(Start.l1());
            next.solver = solver.withMethod(Method.AUTO)
                    .withTuning(Tuning.paper())
                    .withStart(Start.l1())
                    .withListener(progress -> {});
        });
    }

    /** Sends the share of the work done, from 0 to 1, to a listener. It is called by one thread at a time. */
    public FitOptions withListener(DoubleConsumer listener) {
        return with(next -> next.listener = Objects.requireNonNull(listener, "listener"));
    }
}
