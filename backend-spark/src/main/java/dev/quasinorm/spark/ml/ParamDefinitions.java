package dev.quasinorm.spark.ml;

import dev.quasinorm.Loss;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.fit.FitOptions;
import dev.quasinorm.fit.Measure;
import dev.quasinorm.fit.Rule;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import scala.Function1;

/**
 * Each param's name, description, range and default, and the option that it stands for. Spark tells params apart by
 * their owner's uid and their name, so one that is made again equals the first.
 */
final class ParamDefinitions {
    static final List<String> REGRESSION_LOSSES = List.of("squared", "huber", "poisson", "logistic");
    static final List<String> CLASSIFICATION_LOSSES = List.of("logistic", "squared-hinge", "multinomial");

    private static final List<String> RULES = List.of("min", "1se", "least");
    private static final List<String> MEASURES = List.of("loss", "auc", "error-rate");

    private ParamDefinitions() {}

    /** Throws for a value out of range. It travels to the executors with a model. */
    private interface Check<T> extends Consumer<T>, Serializable {}

    private interface Validator<T> extends Function1<T, Object>, Serializable {}

    /** Throws where Spark expects false, since Spark's own message would not say what the range is. */
    private static <T> Validator<T> validator(String name, Check<T> check) {
        return value -> {
            try {
                check.accept(value);
                return true;
            } catch (InvalidInputException e) {
                throw new InvalidInputException("cannot set " + name + ": " + e.getMessage(), e);
            }
        };
    }

    private static Param<String> choice(Params owner, String name, String description, List<String> choices) {
        return new Param<>(owner, name, description + ", one of " + choices, validator(name, value -> {
            if (value == null || !choices.contains(value)) {
                throw new InvalidInputException("it is '" + value + "', but must be one of " + choices);
            }
        }));
    }

    static Param<String> weightCol(Params owner) {
        return new Param<>(owner, "weightCol", "the column of weights, which are all one if it is empty");
    }

    static DoubleArrayParam exponents(Params owner) {
        return new DoubleArrayParam(
                owner,
                "exponents",
                "the values of p to choose from, each in (0, 1]",
                validator("exponents", values -> FitOptions.defaults().withExponents(values)));
    }

    static DoubleArrayParam lambdas(Params owner) {
        return new DoubleArrayParam(
                owner,
                "lambdas",
                "the values of lambda to choose from, or none for a path",
                validator("lambdas", values -> withLambdas(FitOptions.defaults(), values)));
    }

    static IntParam pathLength(Params owner) {
        return new IntParam(
                owner,
                "pathLength",
                "the most values of lambda on a path, at least 1",
                validator("pathLength", value -> FitOptions.defaults().withPathLength((int) value)));
    }

    static Param<String> loss(Params owner, List<String> losses) {
        return choice(owner, "loss", "the loss", losses);
    }

    static DoubleParam huberDelta(Params owner) {
        return new DoubleParam(
                owner,
                "huberDelta",
                "the residual, in the label's units, beyond which the Huber loss is linear",
                validator("huberDelta", value -> Loss.huber((double) value)));
    }

    static IntParam numFolds(Params owner) {
        return new IntParam(
                owner,
                "numFolds",
                "the number of folds that choose p and lambda, at least 2",
                validator("numFolds", value -> FitOptions.defaults().withFolds((int) value)));
    }

    static LongParam seed(Params owner) {
        return new LongParam(owner, "seed", "the seed of the folds");
    }

    static Param<String> rule(Params owner) {
        return choice(owner, "rule", "the rule that chooses lambda", RULES);
    }

    static DoubleParam ridge(Params owner) {
        return new DoubleParam(
                owner,
                "ridge",
                "the multiplier of half the squared standardised coefficients, at least 0",
                validator("ridge", value -> FitOptions.defaults().withRidge((double) value)));
    }

    static BooleanParam nonNegative(Params owner) {
        return new BooleanParam(owner, "nonNegative", "whether negative coefficients are ruled out");
    }

    static BooleanParam automaticHuberDelta(Params owner) {
        return new BooleanParam(owner, "automaticHuberDelta", "whether the Huber loss takes its delta from the data");
    }

    static IntParam maxFeatures(Params owner) {
        return new IntParam(
                owner,
                "maxFeatures",
                "the most features that the chosen model may have, at least 0",
                validator("maxFeatures", value -> FitOptions.defaults().withMaxFeatures((int) value)));
    }

    static BooleanParam standardization(Params owner) {
        return new BooleanParam(owner, "standardization", "whether the penalty takes standardised coefficients");
    }

    static Param<String> measure(Params owner) {
        return choice(owner, "measure", "what cross-validation goes by", MEASURES);
    }

    static DoubleParam threshold(Params owner) {
        return new DoubleParam(
                owner,
                "threshold",
                "the probability above which the class 1 is predicted, in [0, 1]",
                validator("threshold", value -> {
                    if (!((double) value >= 0 && (double) value <= 1)) {
                        throw new InvalidInputException("it is " + value + ", but must be from 0 to 1");
                    }
                }));
    }

    static void setRegressionDefaults(QuasinormParams stage) {
        setDefaults(stage, REGRESSION_LOSSES);
        stage.setDefault(huberDelta(stage), 1.0);
        stage.setDefault(automaticHuberDelta(stage), false);
    }

    static void setClassificationDefaults(QuasinormParams stage) {
        setDefaults(stage, CLASSIFICATION_LOSSES);
        stage.setDefault(threshold(stage), 0.5);
        stage.setDefault(measure(stage), MEASURES.get(0));
    }

    private static void setDefaults(QuasinormParams stage, List<String> losses) {
        stage.setDefault(stage.weightCol(), "");
        stage.setDefault(stage.exponents(), new double[] {1, 0.9, 0.7, 0.5});
        stage.setDefault(stage.lambdas(), new double[0]);
        stage.setDefault(stage.pathLength(), 100);
        stage.setDefault(stage.loss(), losses.get(0));
        stage.setDefault(stage.numFolds(), 10);
        stage.setDefault(stage.seed(), 1L);
        stage.setDefault(stage.rule(), RULES.get(0));
        stage.setDefault(stage.ridge(), 0.0);
        stage.setDefault(stage.nonNegative(), false);
        stage.setDefault(stage.maxFeatures(), Integer.MAX_VALUE);
        stage.setDefault(stage.standardization(), true);
    }

    /** Returns the options that the params of both estimators stand for, but for the loss. */
    static FitOptions options(QuasinormParams stage) {
        FitOptions options = withLambdas(FitOptions.defaults(), stage.getLambdas())
                .withExponents(stage.getExponents())
                .withPathLength(stage.getPathLength())
                .withFolds(stage.getNumFolds())
                .withSeed(stage.getSeed())
                .withRule(ruleNamed(stage.getRule()))
                .withRidge(stage.getRidge());
        options =
                stage.getMaxFeatures() < Integer.MAX_VALUE ? options.withMaxFeatures(stage.getMaxFeatures()) : options;
        options = stage.getStandardization() ? options : options.withoutStandardization();
        return stage.getNonNegative() ? options.withNonNegativity() : options;
    }

    private static Rule ruleNamed(String name) {
        return switch (name) {
            case "1se" -> Rule.ONE_STANDARD_ERROR;
            case "least" -> Rule.LEAST_ERROR;
            default -> Rule.MINIMUM;
        };
    }

    static Measure measureNamed(String name) {
        return switch (name) {
            case "auc" -> Measure.AUC;
            case "error-rate" -> Measure.ERROR_RATE;
            default -> Measure.LOSS;
        };
    }

    private static FitOptions withLambdas(FitOptions options, double[] lambdas) {
        return lambdas.length == 0 ? options : options.withLambdas(lambdas);
    }
}
