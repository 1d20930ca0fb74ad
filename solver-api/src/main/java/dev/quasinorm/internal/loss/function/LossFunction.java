package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.SampleLoss;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A convex loss with its data, as a function of all the predictions. Immutable.
 *
 * <p>A sample has {@link #width} predictions. A vector of predictions holds one sample's after another's, and never
 * includes the offsets. The algorithms learn everything about a loss from the methods here, so a new loss is one
 * subclass.
 */
public abstract class LossFunction {
    /** The share of the targets' typical size up to which a residual always counts toward a tolerance. */
    public static final double COUNTED_RESIDUAL = 1e-3;

    /** The damping of {@link #curvatureForMoves}, which keeps the curvature positive where the loss is linear. */
    static final double MOVE_DAMPING = 1e-3;

    private final double[] targets;
    private final double @Nullable [] weights;
    private final double @Nullable [] offsets;

    /**
     * The curvature that predicts a long move of one entry.
     *
     * @param range the change in a prediction over which that curvature changes by about its own size
     */
    public record MoveCurvature(PredictionHessian hessian, double range) {}

    LossFunction(double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        this.targets = targets;
        this.weights = weights;
        this.offsets = offsets;
    }

    /** Returns the same kind of loss on other data. */
    abstract LossFunction with(double[] targets, double @Nullable [] weights, double @Nullable [] offsets);

    /** Returns a new evaluator, which serves one thread. */
    public abstract LossEvaluator evaluator();

    /** Returns an upper bound on the eigenvalues of an unweighted sample's Hessian, or infinity if there is none. */
    public abstract double curvatureBound();

    /** Returns the dual objective {@code -sum_i w_i conjugate(scale * slope_i)}, at the slopes of some predictions. */
    public abstract double dual(double[] predictions, double scale);

    /** Returns the targets, which among several classes are their indices. */
    public final double[] targets() {
        return targets;
    }

    /** Returns the samples' weights, or null for ones. */
    public final double @Nullable [] weights() {
        return weights;
    }

    /** Returns what is added to each prediction, or null for nothing. */
    public final double @Nullable [] offsets() {
        return offsets;
    }

    /** Returns the number of predictions for each sample. */
    public int width() {
        return 1;
    }

    /** Returns this loss with other weights. */
    public final LossFunction withWeights(double @Nullable [] others) {
        return with(targets, others, offsets);
    }

    /** Returns this loss with offsets added to any that it has. */
    public LossFunction withOffsets(double @Nullable [] more) {
        return more == null ? this : with(targets, weights, offsets == null ? more : Vectors.axpy(offsets, 1, more));
    }

    /** Returns the loss of some samples alone. */
    public final LossFunction pick(int[] samples) {
        return with(
                Vectors.pick(targets, samples),
                weights == null ? null : Vectors.pick(weights, samples),
                offsets == null ? null : Vectors.pick(offsets, BlockVectors.entries(samples, width())));
    }

    /** Returns the weight of a sample. */
    public final double weight(int sample) {
        return weights == null ? 1 : weights[sample];
    }

    /** Returns the weight of each prediction, or null for ones. */
    public final double @Nullable [] predictionWeights() {
        return weights == null || width() == 1 ? weights : Vectors.repeatEach(weights, width());
    }

    /** Returns the sum of the weights. */
    public final double totalWeight() {
        return weights == null ? targets.length : Vectors.sum(weights);
    }

    /** Returns the number of predictions whose weight is not zero. */
    public final int count() {
        return width() * (weights == null ? targets.length : Vectors.support(weights).length);
    }

    /** Returns the loss where every prediction is zero. */
    public final double valueAtZero() {
        return evaluator().evaluate(new double[targets.length * width()]);
    }

    /** Returns the loss where every prediction is perfect. */
    public double saturated() {
        return 0;
    }

    /** Returns the formula by which a backend's kernel can evaluate this loss. Otherwise the host does. */
    public Optional<SampleLoss> kernel() {
        return Optional.empty();
    }

    /** Tells whether the Hessian is constant. */
    public boolean isQuadratic() {
        return false;
    }

    /** Tells whether the loss depends on the difference between prediction and target alone. */
    public boolean isOfResiduals() {
        return false;
    }

    /** Tells whether the targets are counts. */
    public boolean isOfCounts() {
        return false;
    }

    /** Tells whether a quadratic with the {@link #typicalCurvature} lies above the loss. */
    public final boolean hasCurvatureBound() {
        return Double.isFinite(curvatureBound());
    }

    /** Returns the bound on a sample's curvature or, where there is none, its usual size. */
    public double typicalCurvature() {
        return curvatureBound();
    }

    /** Returns the largest useful damping: one if the curvature is bounded, since the model then majorises the loss. */
    public final double fullDamping() {
        return hasCurvatureBound() ? 1 : 1e12;
    }

    /** Returns the curvature for long moves, from an evaluator that has just evaluated the predictions. */
    public MoveCurvature curvatureForMoves(LossEvaluator evaluator, double[] predictions) {
        return new MoveCurvature(evaluator.hessian(predictions, MOVE_DAMPING), 1);
    }

    /**
     * Returns the width of the band of predictions in which a sample's loss curves, if it is straight outside that
     * band. Newton's method then needs an exact line search.
     */
    public OptionalDouble curvedBand() {
        return OptionalDouble.empty();
    }

    /** Returns the most that the loss counts for in a relative tolerance. */
    public double ceiling() {
        return Double.POSITIVE_INFINITY;
    }

    /** Returns the mean curvature as a share of its bound, over residuals up to a share of the targets' size. */
    public double flatness(double share) {
        return 1;
    }

    /**
     * Returns the share of an error in the predictions that reaches the slopes, given the samples' mean loss. It is
     * their mean curvature over the typical one, or a bound on that.
     */
    public double roundingShare(double meanLoss) {
        return 1;
    }

    /** Returns the intercept that fits best alone, if it is so far from zero that a solve should begin there. */
    public double distantIntercept() {
        return 0;
    }

    /** Tells whether the loss can fall for ever along a direction, so that it has no minimum. */
    public boolean mayLackMinimum() {
        return false;
    }

    /** Tells whether a sample's loss tends to zero as its predictions are scaled up. */
    public boolean tendsToZero(double[] predictions, int sample) {
        return false;
    }

    /**
     * Tells whether a sample's loss rises without limit as one of its margins falls. With one prediction z, the
     * margins 0 and 1 are z and -z. With several, margin k is the lead of the sample's own class over class k.
     */
    public boolean hasMargin(int sample, int margin) {
        return true;
    }

    /** Returns the median size of the targets that count. */
    public final double typicalSize() {
        double[] sizes = sortedSample(i -> Math.abs(targets[i]));
        return sizes[sizes.length / 2];
    }

    /** Returns the sorted values of up to a thousand of the samples that count, evenly spaced among them. */
    final double[] sortedSample(IntToDoubleFunction value) {
        int[] rows = Vectors.where(targets.length, i -> weight(i) > 0);
        double[] sample = new double[Math.min(1000, rows.length)];
        Arrays.setAll(sample, k -> value.applyAsDouble(rows[(int) ((long) k * rows.length / sample.length)]));
        Arrays.sort(sample);
        return sample;
    }
}
