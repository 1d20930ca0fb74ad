package dev.quasinorm.internal.loss.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SoftmaxLossTest {
    private final LossEvaluator loss = new SoftmaxLoss(new double[] {2}, 3, new double[] {2}).evaluator();

    /** The probabilities are 1/8, 2/8 and 5/8, whatever is added to all three predictions. */
    private final double[] z = {900, 900 + Math.log(2), 900 + Math.log(5)};

    @Test
    void theValueAndTheGradientFollowFromTheProbabilities() {
        assertThat(loss.evaluate(z)).isCloseTo(2 * Math.log(1.6), within(1e-12));
        assertThat(loss.slopes()).containsExactly(new double[] {0.25, 0.5, -0.75}, within(1e-12));
    }

    @Test
    void aSampleFarFromTheOtherClassesKeepsItsDigitsOnEitherSide() {
        assertThat(loss.evaluate(new double[] {0, 0, 100}) / Math.exp(-100)).isCloseTo(4, within(1e-12));
        assertThat(loss.evaluate(new double[] {0, 0, -1000})).isCloseTo(2 * (1000 + Math.log(2)), within(1e-9));
    }

    @Test
    void theHessianIsTheCovarianceOfTheClassIndicators() {
        loss.evaluate(z);
        PredictionHessian hessian = loss.hessian(z, 0);
        double[] v = {1, 0, 0};
        hessian.multiply(v, 0, 1);

        assertThat(v).containsExactly(new double[] {7 / 32.0, -2 / 32.0, -5 / 32.0}, within(1e-12));
        assertThat(hessian.diagonal()).containsExactly(new double[] {7 / 32.0, 12 / 32.0, 15 / 32.0}, within(1e-12));
    }
}
