package dev.quasinorm.solve;

import static dev.quasinorm.solve.InputTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.Run;
import dev.quasinorm.contract.PlainOperator;
import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrices that are known only by their products. */
class OperatorTest {
    private static final Instance PLAIN = Instance.gaussian(30, 80, 4, 1);

    @Test
    void theDctExampleRecoversItsSpikes(@TempDir Path folder) throws Exception {
        Run run = Run.forked(folder, "examples/SubsampledDct.java", "4096");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).contains("converged", "found 16 of 16 spikes and 0 others");
    }

    @Test
    void askingForCudaFallsBackToTheCpu() {
        Problem problem = Problem.leastSquares(Matrix.of(new PlainOperator(PLAIN.a())), PLAIN.b());
        Solution fit = Quasinorm.solve(
                problem, Penalty.lp(0.5, 3e-3), Options.defaults().withBackend("cuda"));
        assertThat(fit.backend().used()).isEqualTo("cpu");
        assertThat(fit.support()).containsExactly(0, 20, 40, 60);
    }

    @Test
    void anExceptionMidSolveNamesTheProductAndKeepsItsCause() {
        RuntimeException fault = new IllegalStateException("out of plans");
        assertThatThrownBy(() -> solve(failing(image -> {
                    throw fault;
                })))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("the operator's apply threw", "out of plans")
                .hasCause(fault);
    }

    @Test
    void nanMidSolveIsRefusedWithItsIndex() {
        assertRefused(() -> solve(failing(image -> image[7] = Double.NaN)), "apply gave NaN at index 7");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1 / 30.0, -1, 1.01})
    void aTransposeThatIsWronglyScaledIsRefused(double scale) {
        Operator wrong = new PlainOperator(PLAIN.a()) {
            @Override
            public void applyTransposed(double[] y, double[] image) {
                super.applyTransposed(Instance.times(scale, y), image);
            }
        };
        assertRefused(() -> Matrix.of(wrong), "not each other's transposes");
    }

    @Test
    void givenNormsAreUsedAndChecked() {
        double[] given = new double[80];
        Arrays.fill(given, 2);
        assertThat(norms(withNorms(given), null)).containsOnly(2);
        given[5] = -1;
        assertRefused(() -> solve(withNorms(given)), "-1.0 as the squared norm of column 5");
        assertRefused(() -> solve(withNorms(new double[3])), "3 column norms, but has 80 columns");
    }

    @Test
    void normsOfALargeOperatorAreEstimatedWithoutBiasAndRepeat() {
        int n = 5000;
        double[] weights = new double[n];
        Arrays.fill(weights, 3);

        double[] estimates = norms(new MovingSum(n), weights);

        assertThat(Arrays.stream(estimates).average().orElseThrow()).isCloseTo(12, within(0.1));
        assertThat(Math.sqrt(
                        Arrays.stream(estimates).map(t -> Math.pow(t - 12, 2)).sum() / n))
                .isBetween(0.05 * 12, 0.18 * 12);
        assertThat(norms(new MovingSum(n), weights)).isEqualTo(estimates);
    }

    /** Each column has four ones. */
    private record MovingSum(int rows) implements Operator {
        @Override
        public int columns() {
            return rows;
        }

        @Override
        public void apply(double[] x, double[] image) {
            Arrays.setAll(image, i -> sum(x, i + rows - 3));
        }

        @Override
        public void applyTransposed(double[] y, double[] image) {
            Arrays.setAll(image, j -> sum(y, j));
        }

        private double sum(double[] v, int from) {
            return v[from % rows] + v[(from + 1) % rows] + v[(from + 2) % rows] + v[(from + 3) % rows];
        }
    }

    private static Operator withNorms(double[] norms) {
        return new PlainOperator(PLAIN.a()) {
            @Override
            public Optional<double[]> squaredColumnNorms() {
                return Optional.of(norms);
            }
        };
    }

    /** Returns an operator whose fifth product goes wrong. */
    private static Operator failing(Consumer<double[]> fault) {
        return new PlainOperator(PLAIN.a()) {
            private int calls;

            @Override
            public void apply(double[] x, double[] image) {
                super.apply(x, image);
                if (++calls == 5) {
                    fault.accept(image);
                }
            }
        };
    }

    private static void solve(Operator operator) {
        Quasinorm.solve(Problem.leastSquares(Matrix.of(operator), PLAIN.b()), Penalty.lp(0.5, 3e-3));
    }

    private static double[] norms(Operator operator, double[] weights) {
        try (Backend backend = new CpuProvider().open(0)) {
            DeviceVector norms = backend.allocate(operator.columns());
            DeviceVector rowWeights = weights == null ? null : backend.allocate(weights.length);
            if (weights != null) {
                rowWeights.write(weights);
            }
            backend.load(Matrix.of(operator)).squaredColumnNorms(rowWeights, norms);
            return norms.read();
        }
    }
}
