package dev.quasinorm.internal.loss.function;

import dev.quasinorm.spi.SampleLoss;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A weighted sum of one {@link SampleLoss} over the predictions. */
public abstract class SeparableLoss extends LossFunction {
    private final SampleLoss formula;

    SeparableLoss(SampleLoss formula, double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        super(targets, weights, offsets);
        this.formula = formula;
    }

    /** Returns the loss with a formula, for targets and weights. Null stands for weights of one. */
    public static LossFunction of(SampleLoss formula, double[] targets, double @Nullable [] weights) {
        return of(formula, targets, weights, null);
    }

    private static LossFunction of(
            SampleLoss formula, double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        return switch (formula.kind()) {
            case SQUARED -> new SquaredLoss(formula, targets, weights);
            case HUBER -> new HuberLoss(formula, targets, weights);
            case SQUARED_HINGE -> new SquaredHingeLoss(formula, targets, weights, offsets);
            case LOGISTIC, BINOMIAL -> new LogisticLoss(formula, targets, weights, offsets);
            case POISSON -> new PoissonLoss(formula, targets, weights, offsets);
        };
    }

    /** Returns the logistic loss for proportions from 0 to 1. */
    public static LossFunction ofProportions(double[] proportions, double @Nullable [] weights) {
        return of(new SampleLoss(SampleLoss.Kind.BINOMIAL, 0), proportions, weights);
    }

    /** Returns a formula, from the name and the delta that callers know it by. */
    public static SampleLoss formula(String name, OptionalDouble delta) {
        return new SampleLoss(
                SampleLoss.Kind.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')), delta.orElse(0));
    }

    final SampleLoss formula() {
        return formula;
    }

    /**
     * Returns each prediction's weighted curvature, damped as {@link LossEvaluator#hessian} describes.
     *
     * @param z the predictions with their offsets
     * @param slopes the weighted derivatives there
     */
    abstract double[] curvatures(double[] z, double[] slopes, double[] weights, double damping);

    @Override
    final LossFunction with(double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        return of(formula, targets, weights, offsets);
    }

    @Override
    public final Optional<SampleLoss> kernel() {
        return offsets() == null ? Optional.of(formula) : Optional.empty();
    }

    @Override
    public final double curvatureBound() {
        return formula.maxCurvature();
    }

    @Override
    public final double dual(double[] predictions, double scale) {
        double[] offsets = offsets();
        double dual = 0;
        for (int i = 0; i < predictions.length; i++) {
            double offset = offsets == null ? 0 : offsets[i];
            double slope = scale * formula.slope(predictions[i] + offset, targets()[i]);
            dual -= weight(i) * (formula.conjugate(slope, targets()[i]) - slope * offset);
        }
        return dual;
    }

    @Override
    public final LossEvaluator evaluator() {
        return new LossEvaluator(this) {
            @Override
            void compute(double[] z, int from, int to) {
                formula.evaluate(z, targets(), weights, slopes, terms, from, to);
            }

            @Override
            PredictionHessian differentiate(double[] z, double damping) {
                return new DiagonalHessian(curvatures(z, slopes, weights, damping));
            }
        };
    }
}
