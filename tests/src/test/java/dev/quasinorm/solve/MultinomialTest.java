package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.LambdaPath;
import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Single solves under the multinomial loss. */
class MultinomialTest {
    private static final ClassSample SAMPLE = ClassSample.of(80, 12, 4, 1, 1);

    @ParameterizedTest
    @CsvSource({
        "1, 4, 0, AUTO, ARRAY_OF_ROWS",
        "1, 4, 2, AUTO, SPARSE",
        "0.5, 4, 0, AUTO, NATIVE_BY_COLUMNS",
        "0.1, 4, 2, AUTO, ARRAY_OF_ROWS",
        "0.5, 4, 0, IRL1_3, ARRAY_OF_ROWS",
        "0.5, 4, 0, AUTO, OPERATOR"
    })
    void aFeatureEntersForAllClassesAtAStationaryPoint(
            double p, double lambda, double ridge, Method method, Layout layout) {
        Problem problem = SAMPLE.problem(layout).withRidge(ridge);
        Penalty penalty = Penalty.lp(p, lambda);
        Solution solution = Quasinorm.solve(problem, penalty, Options.defaults().withMethod(method));
        int[] coefficients =
                Arrays.stream(solution.support()).filter(entry -> entry < 48).toArray();

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(Vectors.sum(solution.x(), 48, 52)).as("the intercepts").isCloseTo(0, within(1e-12));
        assertThat(solution.objective())
                .isCloseTo(SAMPLE.verify(p, lambda, ridge, solution.x(), 4e-6), withinPercentage(1e-9));
        assertThat(coefficients)
                .hasSize(4 * BlockVectors.of(coefficients, 4).length)
                .hasSizeBetween(8, 44);
        assertThat(Quasinorm.check(problem, penalty, solution.x(), 0, Options.defaults())
                        .holds())
                .isTrue();
        assertThat(Quasinorm.check(problem, penalty, solution.x()).holds()).isTrue();
    }

    @Test
    void anOffsetForEachClassMovesItsIntercept() {
        double[] shift = {1, -2, 0.5, 0.5};
        Problem problem = SAMPLE.problem(Layout.ARRAY_OF_ROWS);
        double[] offsets = IntStream.range(0, 4 * SAMPLE.y().length)
                .mapToDouble(i -> shift[i % 4])
                .toArray();
        double[] expected = Quasinorm.solve(problem, Penalty.lp(1, 4)).x();
        Arrays.setAll(expected, j -> j < 48 ? expected[j] : expected[j] - shift[j - 48]);

        assertThat(Quasinorm.solve(problem.withOffsets(offsets), Penalty.lp(1, 4))
                        .x())
                .containsExactly(expected, within(1e-6));
    }

    @Test
    void twoClassesAreTheLogisticProblem() {
        ClassSample two = ClassSample.of(60, 8, 2, 1, 2);
        Matrix a = Matrix.of(two.a());
        Solution classes = Quasinorm.solve(Problem.linear(a, two.y(), Loss.multinomial()), Penalty.lp(1, 3));
        Solution logistic =
                Quasinorm.solve(Problem.linear(a, two.y(), Loss.logistic()), Penalty.lp(1, 3 / Math.sqrt(2)));

        assertThat(classes.objective()).isCloseTo(logistic.objective(), withinPercentage(1e-9));
        assertThat(classes.dualityGap().orElseThrow()).isLessThan(1e-7 * classes.objective());
    }

    @Test
    void aPathBeginsWithTheInterceptsAloneAndStaysOptimal() {
        Problem problem = SAMPLE.problem(Layout.ARRAY_OF_ROWS);
        try (Workspace workspace = Quasinorm.open(problem, Options.defaults());
                LambdaPath path = workspace.path(problem, Penalty.lp(1, 1), Options.defaults())) {
            double top = path.largestLambda();

            assertThat(path.solve(1.0001 * top).support()).containsExactly(48, 49, 50, 51);
            assertThat(path.solve(0.99 * top).support()).hasSize(8);
            assertThat(path.solve(0.5 * top).products()).isPositive();
            SAMPLE.verify(1, 0.1 * top, 0, path.solve(0.1 * top).x(), 1e-6);
        }
    }

    @Test
    void withoutAPenaltyOnlySeparableClassesHaveNoMinimum() {
        Solution overlapping =
                Quasinorm.solve(ClassSample.of(200, 5, 3, 1, 3).problem(Layout.ARRAY_OF_ROWS), Penalty.lp(1, 0));
        Problem apart = Problem.linear(
                        Matrix.of(new double[][] {{-2}, {-1.5}, {0}, {2}}),
                        new double[] {0, 0, 1, 2},
                        Loss.multinomial())
                .withIntercept();

        assertThat(overlapping.status()).isEqualTo(Status.CONVERGED);
        ClassSample.of(200, 5, 3, 1, 3).verify(1, 0, 0, overlapping.x(), 1e-8);
        assertThat(Quasinorm.solve(apart, Penalty.lp(1, 0)).status()).isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void refusesWhatItCannotMean() {
        Matrix a = Matrix.of(new double[][] {{1}, {2}, {3}});
        Problem problem = Problem.linear(a, new double[] {0, 1, 1}, Loss.multinomial());

        InputTest.assertRefused(() -> Problem.linear(a, new double[] {0, 1.5, 2}, Loss.multinomial()), "b[1] is 1.5");
        InputTest.assertRefused(() -> Problem.linear(a, new double[] {0, 1, 1e9}, Loss.multinomial()), "from 0 to 2");
        InputTest.assertRefused(() -> Problem.joint(a, new double[2][3], Loss.multinomial()), "joint sparsity");
        InputTest.assertRefused(problem::withNonNegativity, "multinomial");
        InputTest.assertRefused(() -> problem.withTargets(new double[] {0, 1, 2}), "only 2 classes");
        InputTest.assertRefused(
                () -> Quasinorm.check(problem.withIntercept(), Penalty.lp(1, 1), new double[4], 1, Options.defaults()),
                "beside those in x");
        assertThatThrownBy(() -> Loss.multinomial().value(0, 1)).hasMessageContaining("each class");
        assertThat(Loss.named("multinomial")).isEqualTo(Loss.multinomial()).isNotEqualTo(Loss.poisson());
    }
}
