package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Certificate;
import dev.quasinorm.LambdaPath;
import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.contract.PlainOperator;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With an intercept, shifting a column or the targets must change the intercept alone. */
class FarDataTest {
    private static final Instance NEAR = Instance.gaussian(40, 12, 3, 1);
    private static final Penalty PENALTY = Penalty.lp(0.5, 0.01);

    private static double[][] shifted(double shift, int columns) {
        return Arrays.stream(NEAR.a())
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] + (j < columns ? shift : 0))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[] raised(double shift) {
        return Arrays.stream(NEAR.b()).map(y -> y + shift).toArray();
    }

    @ParameterizedTest
    @CsvSource({"1e2, 12, 0", "1e4, 12, 0", "1e5, 1, 0", "1.7e9, 1, 0", "0, 0, 1e8", "-1e7, 5, 1e7"})
    void everyMethodAndLossFindsTheSameEntries(double shift, int columns, double rise) {
        double[][] a = shifted(shift, columns);
        for (Loss loss : List.of(Loss.squared(), Loss.huber(0.1))) {
            Problem near = Problem.linear(Matrix.of(NEAR.a()), NEAR.b(), loss).withIntercept();
            Problem far = Problem.linear(Matrix.of(a), raised(rise), loss).withIntercept();
            for (Penalty penalty : List.of(PENALTY, Penalty.lp(1, 0.01))) {
                for (Method method : List.of(Method.AUTO, Method.IRL1_3)) {
                    Solution solution =
                            Quasinorm.solve(far, penalty, Options.defaults().withMethod(method));
                    assertThat(solution.converged()).as("%s", solution).isTrue();
                    assertThat(solution.x())
                            .containsExactly(Quasinorm.solve(near, penalty).x(), within(1e-4));
                    assertThat(Reference.apply(a, solution.x())[7] + solution.intercept() - rise)
                            .isCloseTo(NEAR.b()[7], within(0.05));
                }
            }
        }
    }

    @Test
    void aRowOfWeightZeroDoesNotHideAFarColumn() {
        double[][] a = shifted(1e6, 1);
        a[0][0] = 0;
        double[] weights = Reference.filled(40, 1);
        weights[0] = 0;
        assertThat(Quasinorm.solve(
                                Problem.leastSquares(a, NEAR.b())
                                        .withWeights(weights)
                                        .withIntercept(),
                                PENALTY)
                        .support())
                .containsExactly(0, 4, 8);
    }

    @Test
    void aLargeConstantColumnDoesNotSetTheUnitsOfThePapersMethods() {
        double[][] a = shifted(0, 0);
        Arrays.stream(a).forEach(row -> row[1] = 1000);
        assertThat(Quasinorm.solve(
                                Problem.leastSquares(a, NEAR.b()).withIntercept(),
                                PENALTY,
                                Options.defaults().withMethod(Method.IRL1_3))
                        .support())
                .containsExactly(0, 4, 8);
    }

    @Test
    void anImprovementGainsWhatItPromisesOnTheDataAsGiven() {
        Problem far = Problem.leastSquares(shifted(1000, 12), NEAR.b()).withIntercept();
        double[] x = new double[12];
        Certificate before = Quasinorm.check(far, PENALTY, x, 0, Options.defaults());
        Certificate.Improvement change = before.improvement().orElseThrow();
        x[change.entry()] = change.value();
        assertThat(Quasinorm.check(far, PENALTY, x, change.intercept(), Options.defaults())
                        .objective())
                .isCloseTo(before.objective() - change.gain(), within(1e-9));
    }

    @Test
    void aSparseMatrixIsCentredToo() {
        double[][] a = shifted(1e6, 1);
        int[] starts = IntStream.rangeClosed(0, 40).map(i -> 12 * i).toArray();
        Matrix sparse = SparseMatrix.ofRows(
                40,
                12,
                starts,
                IntStream.range(0, 480).map(k -> k % 12).toArray(),
                Arrays.stream(a).flatMapToDouble(Arrays::stream).toArray());
        assertThat(Quasinorm.solve(Problem.leastSquares(sparse, NEAR.b()).withIntercept(), PENALTY)
                        .support())
                .containsExactly(0, 4, 8);
    }

    @Test
    void startsChecksAndPathsSpeakOfTheDataAsGiven() {
        Problem far = Problem.leastSquares(shifted(1e4, 12), raised(1e8)).withIntercept();
        Solution solution = Quasinorm.solve(far, PENALTY);
        assertThat(Quasinorm.check(far, PENALTY, solution).holds()).isTrue();
        assertThat(Quasinorm.check(
                                far,
                                PENALTY,
                                new double[12],
                                1e8 + Arrays.stream(NEAR.b()).average().orElseThrow(),
                                Options.defaults())
                        .holds())
                .isFalse();
        assertThat(Quasinorm.check(far, PENALTY, solution.x(), solution.intercept() + 5, Options.defaults())
                        .improvement())
                .hasValueSatisfying(change -> assertThat(change.value()).isCloseTo(solution.intercept(), within(1e-3)));

        Options resumed = Options.defaults().withMethod(Method.IRL1_3).withStart(Start.at(solution));
        assertThat(Quasinorm.solve(far, PENALTY, resumed).iterations()).isZero();
        try (Workspace workspace = Quasinorm.open(far, Options.defaults());
                LambdaPath path = workspace.path(far, PENALTY, Options.defaults())) {
            assertThat(path.solve(PENALTY.lambda()).intercept()).isCloseTo(solution.intercept(), within(0.1));
        }
    }

    /**
     * These columns are too near zero to be centred in a copy, and a path for p below 1 centres them in its products.
     */
    @ParameterizedTest
    @ValueSource(doubles = {10, 50, 90})
    void aPathIsJudgedAndFinishedOnTheColumnsAsGiven(double mean) {
        Random random = new Random(1);
        double[][] a = Instance.matrix(24, 45, () -> mean + random.nextGaussian());
        double[] b = Arrays.stream(a)
                .mapToDouble(row -> row[0] - mean + random.nextGaussian())
                .toArray();
        Problem problem = Problem.linear(Matrix.of(a), b, Loss.huber(1)).withIntercept();
        try (Workspace workspace = Quasinorm.open(problem, Options.defaults());
                LambdaPath path = workspace.path(problem, Penalty.lp(0.5, 1), Options.defaults())) {
            Solution exact = path.solve(0);
            assertThat(exact.status()).isEqualTo(Status.CONVERGED);
            assertThat(exact.objective()).isLessThan(1e-12);

            Solution sparse = path.solve(1);
            Certificate certificate =
                    workspace.check(problem, Penalty.lp(0.5, 1), sparse.x(), sparse.intercept(), Options.defaults());
            assertThat(certificate.firstOrderHolds()).isTrue();
            assertThat(sparse.stationarity()).isCloseTo(certificate.stationarity(), within(1e-10));
        }
    }

    @Test
    void anOperatorCannotBeCentredAndIsRefused() {
        Problem far = Problem.leastSquares(Matrix.of(new PlainOperator(shifted(1e5, 1))), NEAR.b());
        InputTest.assertRefused(() -> Quasinorm.solve(far.withIntercept(), PENALTY), "A[*][0] has a mean so large");
    }
}
