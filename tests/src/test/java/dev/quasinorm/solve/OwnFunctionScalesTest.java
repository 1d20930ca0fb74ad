package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.SmoothFunction;
import dev.quasinorm.Solution;
import dev.quasinorm.Status;
import dev.quasinorm.data.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The caller's own function, whose entries may have any units. */
class OwnFunctionScalesTest {
    private static final int N = 12;
    private static final Options OPTIONS = Options.defaults().withMaxIterations(2000);

    private final double[][] a = new double[80][N];
    private final double[] b = new double[a.length];

    OwnFunctionScalesTest() {
        Random random = new Random(3);
        for (int i = 0; i < a.length; i++) {
            Arrays.setAll(a[i], j -> random.nextGaussian());
            b[i] = 1 + a[i][0] - a[i][3] + a[i][7] + random.nextGaussian();
        }
    }

    private double leastSquares(double[] x, double[] gradient) {
        double value = 0;
        for (int i = 0; i < a.length; i++) {
            double[] row = a[i];
            double residual =
                    IntStream.range(0, N).mapToDouble(j -> row[j] * x[j]).sum() - b[i];
            value += residual * residual / 2;
            Arrays.setAll(gradient, j -> gradient[j] + residual * row[j]);
        }
        return value;
    }

    private void requireAsStored(UnaryOperator<Problem> form, SmoothFunction function) {
        double[] factors =
                IntStream.range(0, N).mapToDouble(j -> j == 0 || j == 3 ? 0 : 1).toArray();
        Penalty penalty = Penalty.lp(1, 2).withFactors(factors);
        Solution own = Quasinorm.solve(form.apply(Problem.of(N, function)), penalty, OPTIONS);
        Solution stored = Quasinorm.solve(form.apply(Problem.leastSquares(Matrix.of(a), b)), penalty);
        assertThat(own.status()).isEqualTo(Status.CONVERGED);
        assertThat(own.objective()).isCloseTo(stored.objective(), withinPercentage(1e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e2, 1e4, 1e7})
    void aFreeEntryInTinyUnitsReachesItsMinimum(double ratio) {
        for (double[] row : a) {
            row[0] /= ratio;
            row[5] *= ratio;
        }
        requireAsStored(problem -> problem, this::leastSquares);
    }

    @Test
    void columnsFarFromZeroNeedNoHessian() {
        for (double[] row : a) {
            row[0] += 1e4;
            row[3] += 3e3;
        }
        requireAsStored(problem -> problem, this::leastSquares);
    }

    @Test
    void noProbeLeavesTheConstraint() {
        Arrays.stream(a).forEach(row -> row[0] /= 1e5);
        requireAsStored(Problem::withNonNegativity, (x, gradient) -> {
            assertThat(Arrays.stream(x).min().orElseThrow()).isGreaterThanOrEqualTo(-0.0);
            return leastSquares(x, gradient);
        });
    }

    @Test
    void aLossThatIsStraightAtZeroIsNotTakenForOneInTinyUnits() {
        AtomicInteger calls = new AtomicInteger();
        SmoothFunction logCosh = (x, gradient) -> {
            calls.incrementAndGet();
            Arrays.setAll(gradient, j -> Math.tanh(x[j] - j));
            return IntStream.range(0, x.length)
                    .mapToDouble(j -> Math.abs(x[j] - j) + Math.log1p(Math.exp(-2 * Math.abs(x[j] - j))))
                    .sum();
        };
        Solution solution = Quasinorm.solve(Problem.of(30, logCosh), Penalty.lp(1, Math.tanh(0.05)));
        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.x()[29]).isCloseTo(28.95, within(1e-6));
        assertThat(calls.get()).isLessThan(500);
    }
}
