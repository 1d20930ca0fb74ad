package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.Loss;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.contract.PlainOperator;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.SolverChoice;
import dev.quasinorm.internal.penalty.Lp;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves by products alone, beside FISTA and beside solves that may factor the same matrix. */
class FirstOrderMethodTest {
    private static final Instance DATA = Instance.gaussian(80, 240, 12, 4);
    private static final double LAMBDA = 2e-3;

    /** A Gaussian blur of a few spikes, whose neighbouring columns are nearly equal. */
    private static Instance blurred(int n) {
        double[][] a = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                a[i][j] = Math.exp(-Math.pow((i - j) / 2.0, 2)) / (2 * Math.sqrt(Math.PI));
            }
        }
        Random random = new Random(2);
        double[] x = random.doubles(n).map(u -> u < 0.06 ? 1 + 20 * u : 0).toArray();
        return new Instance(
                a,
                Arrays.stream(Reference.apply(a, x))
                        .map(z -> z + 0.002 * random.nextGaussian())
                        .toArray());
    }

    /** Takes the step 1, which suits a blur that keeps the mean. */
    private static double[] fista(Instance data, double p, int products) {
        double[] x = new double[data.a()[0].length];
        double[] ahead = x;
        double t = 1;
        for (int k = 0; k < products / 2; k++) {
            double[] next = Arrays.stream(Vectors.axpy(ahead, -1, data.gradient(ahead)))
                    .map(v -> new Lp(p).prox(LAMBDA, v))
                    .toArray();
            double following = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
            ahead = Vectors.axpy(next, (t - 1) / following, Vectors.axpy(next, -1, x));
            x = next;
            t = following;
        }
        return x;
    }

    private static Matrix byProducts(double[][] a) {
        return Matrix.of(new PlainOperator(a));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void keepsUpWithFistaOnABlur(double p) {
        Instance data = blurred(300);

        Solution solution = Quasinorm.solve(
                Problem.leastSquares(byProducts(data.a()), data.b()),
                Penalty.lp(p, LAMBDA),
                Options.defaults().withMaxProducts(250));

        assertThat(solution.objective()).isLessThan(1.0005 * data.objective(p, LAMBDA, fista(data, p, 200)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void columnsOfVeryDifferentScaleCostLittleMore(double p) {
        double[] scales =
                new Random(1).doubles(240, -2, 2).map(t -> Math.pow(10, t)).toArray();
        double[][] a = Arrays.stream(DATA.a())
                .map(row -> IntStream.range(0, 240)
                        .mapToDouble(j -> row[j] * scales[j])
                        .toArray())
                .toArray(double[][]::new);
        Penalty same = Penalty.lp(p, LAMBDA)
                .withFactors(Arrays.stream(scales).map(s -> Math.pow(s, p)).toArray());

        Solution scaled = Quasinorm.solve(Problem.leastSquares(byProducts(a), DATA.b()), same);

        assertThat(scaled.converged()).isTrue();
        assertThat(scaled.objective())
                .isCloseTo(DATA.solve(p, LAMBDA, Options.defaults()).objective(), withinPercentage(1e-4));
        assertThat(scaled.products()).isLessThan(3000);
    }

    @ParameterizedTest
    @CsvSource({"squared, 1", "squared, 0.5", "huber, 1", "huber, 0.5", "logistic, 1", "poisson, 1"})
    void matchesTheFactoredSolveWithFreeEntriesAndAnIntercept(String name, double p) {
        Loss loss = switch (name) {
            case "huber" -> Loss.huber(0.05);
            case "logistic" -> Loss.logistic();
            case "poisson" -> Loss.poisson();
            default -> Loss.squared();
        };
        double[] b = Arrays.stream(DATA.b())
                .map(z -> switch (name) {
                    case "logistic" -> Math.signum(z);
                    case "poisson" -> Math.floor(Math.exp(2 + 3 * z));
                    default -> z + 1;
                })
                .toArray();
        double[] factors = Reference.filled(240, 1);
        factors[7] = 0;
        Penalty penalty = Penalty.lp(p, name.equals("squared") || name.equals("huber") ? LAMBDA : 0.2)
                .withFactors(factors);

        Solution stored =
                Quasinorm.solve(Problem.linear(Matrix.of(DATA.a()), b, loss).withIntercept(), penalty);
        Solution implicit =
                Quasinorm.solve(Problem.linear(byProducts(DATA.a()), b, loss).withIntercept(), penalty);

        assertThat(implicit.converged()).as("%s", implicit).isTrue();
        assertThat(implicit.objective()).isCloseTo(stored.objective(), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void aStoredSupportTooLargeToFactorReachesItsMinimum(double p) {
        // The pairs of a diagonal matrix separate, so the proximal map gives each one's minimum.
        int n = 1200;
        double[] scales = new Random(1).doubles(n / 2, 0.2, 5).toArray();
        double[] b = new Random(2).doubles(n, -3, 3).toArray();
        int[] pairs = IntStream.range(0, n).map(j -> j / 2).toArray();
        Matrix a = SparseMatrix.ofColumns(n, n, Vectors.range(n + 1), Vectors.range(n), Vectors.pick(scales, pairs));
        double[] expected = IntStream.range(0, n)
                .mapToDouble(j -> {
                    double size = Math.hypot(b[j], b[j ^ 1]);
                    return b[j] / size * new Lp(p).prox(0.02 / Math.pow(scales[j / 2], 2), size / scales[j / 2]);
                })
                .toArray();

        Solution solution =
                Quasinorm.solve(Problem.leastSquares(a, b), Penalty.lp(p, 0.02).withGroups(pairs));

        assertThat(solution.nonzeros()).isGreaterThan(SolverChoice.LARGEST_REFACTORED);
        assertThat(solution.x()).containsExactly(expected, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void aResidualBoundIsMetByProducts(double p) {
        double bound = 0.005 * Math.sqrt(80);
        Penalty penalty = Penalty.withinResidual(p, bound);

        Solution implicit = Quasinorm.solve(Problem.leastSquares(byProducts(DATA.a()), DATA.b()), penalty);

        assertThat(Vectors.norm(DATA.residual(implicit.x()))).isLessThanOrEqualTo(bound * (1 + 1e-9));
        assertThat(penalty(p, implicit.x()))
                .isLessThan(1.001
                        * penalty(p, Quasinorm.solve(DATA.problem(), penalty).x()));
    }

    @Test
    void anExactFitOfNoiseEndsNearItsMinimum() {
        Instance noise = new Instance(DATA.a(), new Random(3).doubles(80, -1, 1).toArray());
        Penalty exact = Penalty.withinResidual(1, 0);

        Solution implicit = Quasinorm.solve(Problem.leastSquares(byProducts(noise.a()), noise.b()), exact);

        assertThat(implicit.products()).isLessThan(200_000);
        assertThat(Vectors.norm(noise.residual(implicit.x()))).isLessThan(1e-8);
        assertThat(penalty(1, implicit.x()))
                .isLessThan(1.001
                        * penalty(1, Quasinorm.solve(noise.problem(), exact).x()));
    }

    private static double penalty(double p, double[] x) {
        return Arrays.stream(x).map(t -> Math.pow(Math.abs(t), p)).sum();
    }
}
