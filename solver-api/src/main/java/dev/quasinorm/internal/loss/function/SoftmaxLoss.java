package dev.quasinorm.internal.loss.function;

import dev.quasinorm.internal.math.Exponentials;
import dev.quasinorm.internal.math.Vectors;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The multinomial loss {@code log(sum_k exp(z_k)) - z_y}. A sample has a prediction for each class. */
public final class SoftmaxLoss extends LossFunction {
    /** The largest eigenvalue that {@code diag(p) - p p'} can have for probabilities p. */
    private static final double CURVATURE_BOUND = 0.5;

    private final int width;

    /** Takes the index of each sample's class, the number of classes, and the weights or null for ones. */
    public SoftmaxLoss(double[] indices, int classes, double @Nullable [] weights) {
        this(indices, classes, weights, null);
    }

    private SoftmaxLoss(double[] indices, int classes, double @Nullable [] weights, double @Nullable [] offsets) {
        super(indices, weights, offsets);
        width = classes;
    }

    /** Returns the logarithm of each class's probability. */
    public static double[] logarithms(double[] z, int width) {
        double[] logs = new double[z.length];
        for (int first = 0; first < z.length; first += width) {
            int top = first;
            for (int k = first + 1; k < first + width; k++) {
                top = z[k] > z[top] ? k : top;
            }
            double others = 0;
            for (int k = first; k < first + width; k++) {
                others += k == top ? 0 : Math.exp(z[k] - z[top]);
            }
            double log = Math.log1p(others);
            for (int k = first; k < first + width; k++) {
                logs[k] = (z[k] - z[top]) - log;
            }
        }
        return logs;
    }

    @Override
    LossFunction with(double[] targets, double @Nullable [] weights, double @Nullable [] offsets) {
        return new SoftmaxLoss(targets, width, weights, offsets);
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public double curvatureBound() {
        return CURVATURE_BOUND;
    }

    /** The conjugate at the slopes s is the negative entropy of the distribution {@code e_y + s}. */
    @Override
    public double dual(double[] predictions, double scale) {
        double[] offsets = Objects.requireNonNullElseGet(offsets(), () -> new double[predictions.length]);
        double[] logs = logarithms(Vectors.axpy(predictions, 1, offsets), width);
        double dual = 0;
        for (int k = 0; k < logs.length; k++) {
            double observed = k % width == targets()[k / width] ? 1 : 0;
            double slope = scale * (Math.exp(logs[k]) - observed);
            double share = observed + slope;
            dual -= weight(k / width) * ((share > 0 ? share * Math.log(share) : 0) - slope * offsets[k]);
        }
        return dual;
    }

    /** A sample's curvature is at most about its loss, so the mean loss stands in for the mean curvature. */
    @Override
    public double roundingShare(double meanLoss) {
        return Math.min(1, meanLoss / curvatureBound());
    }

    @Override
    public boolean mayLackMinimum() {
        return true;
    }

    @Override
    public boolean tendsToZero(double[] z, int sample) {
        int own = (int) targets()[sample];
        return IntStream.range(0, width).allMatch(k -> k == own || z[sample * width + k] < z[sample * width + own]);
    }

    @Override
    public boolean hasMargin(int sample, int margin) {
        return margin != targets()[sample];
    }

    @Override
    public LossEvaluator evaluator() {
        return new Softmax();
    }

    /** Keeps the probabilities of the last evaluation. */
    private final class Softmax extends LossEvaluator {
        private final double[] targets = targets();
        private final double[] probabilities = new double[targets.length * width];

        Softmax() {
            super(SoftmaxLoss.this);
        }

        @Override
        void compute(double[] z, int from, int to) {
            for (int i = from; i < to; i++) {
                terms[i] = subtractLargest(z, i * width) - z[i * width + (int) targets[i]];
            }
            for (int k = from * width; k < to * width; k++) {
                probabilities[k] = Math.max(-Exponentials.RANGE, probabilities[k]);
            }
            Exponentials.exp(probabilities, from * width, to * width);
            for (int i = from; i < to; i++) {
                double largest = terms[i] + z[i * width + (int) targets[i]];
                for (int k = i * width; k < (i + 1) * width; k++) {
                    if (z[k] - largest < -Exponentials.RANGE) {
                        probabilities[k] = Math.exp(z[k] - largest);
                    }
                }
                terms[i] = weights[i] * (terms[i] + normalize(i));
            }
        }

        @Override
        PredictionHessian differentiate(double[] z, double damping) {
            return new ClassHessian(width, weights, probabilities.clone(), damping * CURVATURE_BOUND);
        }

        /** Writes a sample's predictions less the largest, which it returns. */
        private double subtractLargest(double[] z, int first) {
            double top = z[first];
            for (int k = first + 1; k < first + width; k++) {
                top = Math.max(top, z[k]);
            }
            for (int k = first; k < first + width; k++) {
                probabilities[k] = z[k] - top;
            }
            return top;
        }

        /**
         * Divides a sample's exponentials by their sum, writes its slopes, and returns the logarithm of that sum. The
         * other classes are summed apart, since they are the whole loss of a sample that is fitted well.
         */
        private double normalize(int sample) {
            int first = sample * width;
            int own = first + (int) targets[sample];
            double held = probabilities[own];
            probabilities[own] = 0;
            double others = 0;
            for (int k = first; k < first + width; k++) {
                others += probabilities[k];
            }
            double sum = held + others;
            double inverse = 1 / sum;
            double weight = weights[sample];
            for (int k = first; k < first + width; k++) {
                probabilities[k] *= inverse;
                slopes[k] = weight * probabilities[k];
            }
            probabilities[own] = held * inverse;
            slopes[own] = -weight * others * inverse;
            return Math.log(sum) + (others - (sum - held)) * inverse; // The second term is what the sum rounded off.
        }
    }
}
