package dev.quasinorm.internal.loss.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.spi.SampleLoss;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SeparableLossTest {
    @ParameterizedTest
    @EnumSource(SampleLoss.Kind.class)
    void theVectorLoopsAgreeWithTheScalarDefinitions(SampleLoss.Kind kind) {
        SampleLoss loss = new SampleLoss(kind, 0.7);
        double[] z = DoubleStream.concat(
                        new Random(1).doubles(2000, -43, 43),
                        DoubleStream.of(0, 1e-310, -1e-20, 1, -1, 800, -800, 1e30))
                .toArray();
        double[] targets = switch (kind) {
            case POISSON -> new double[] {0, 1, 4.5, 240};
            case BINOMIAL -> new double[] {0, 0.17, 0.5, 1};
            default -> new double[] {-1, 1};
        };
        double[] y = IntStream.range(0, z.length)
                .mapToDouble(i -> targets[i % targets.length])
                .toArray();
        double[] weights = IntStream.range(0, z.length).mapToDouble(i -> i % 7).toArray();
        LossEvaluator losses = SeparableLoss.of(loss, y, weights).evaluator();

        for (int i = 0; i < z.length; i++) {
            double value = weights[i] * loss.value(z[i], y[i]);
            double slope = weights[i] * loss.slope(z[i], y[i]);
            boolean cancels = kind == SampleLoss.Kind.POISSON || kind == SampleLoss.Kind.BINOMIAL;
            double cancelled = cancels ? weights[i] * y[i] : 0;
            assertThat(losses.evaluate(z, i, i + 1)).isCloseTo(value, within(1e-18 + 2e-14 * (value + cancelled)));
            assertThat(losses.slopes()[i]).isCloseTo(slope, within(1e-18 + 2e-14 * (Math.abs(slope) + cancelled)));
        }
        double[] curvatures = losses.hessian(z, 0).diagonal();
        for (int i = 0; i < z.length; i++) {
            double curvature = weights[i] * loss.curvature(z[i], y[i]);
            assertThat(curvatures[i]).isCloseTo(curvature, within(1e-13 * (1 + Math.abs(y[i]) + curvature)));
        }
    }
}
