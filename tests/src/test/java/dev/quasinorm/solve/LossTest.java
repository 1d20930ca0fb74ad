package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Subproblem;
import dev.quasinorm.Tuning;
import dev.quasinorm.data.Matrix;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method on every loss and option. */
class LossTest {
    private static final String SCENARIOS = "dev.quasinorm.solve.Scenario#all";

    @ParameterizedTest
    @MethodSource(SCENARIOS)
    void theLassoIsOptimal(Scenario scenario) {
        Solution solution = scenario.solve(1, 0.7, Options.defaults());
        scenario.verify(1, 0.7, solution);
        assertThat(solution.dualityGap().isPresent()).isEqualTo(!scenario.intercept() && scenario.factors()[1] > 0);
        assertThat(solution.dualityGap().orElse(0)).isLessThan(1e-7 * solution.objective());
    }

    @ParameterizedTest
    @MethodSource(SCENARIOS)
    void everyMethodEndsSparseAndStationaryWithEitherSubproblem(Scenario scenario) {
        for (Method method : List.of(Method.IRL1_1, Method.IRL1_2, Method.IRL1_3, Method.IRL2_1, Method.IRL2_2)) {
            for (Subproblem subproblem : Subproblem.values()) {
                Tuning tuning = Tuning.paper().withSubproblem(subproblem);
                if (method == Method.IRL1_2 || method == Method.IRL2_2) {
                    tuning = tuning.withEpsilon(k -> Math.pow(0.8, k));
                }
                Solution solution = scenario.solve(
                        0.5, 2, Options.defaults().withMethod(method).withTuning(tuning));
                scenario.verify(0.5, 2, solution);
                assertThat(solution.nonzeros()).as("%s, %s", method, subproblem).isBetween(1, 15);
                assertThat(solution.notices()).noneMatch(notice -> notice.contains("accurately"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1.1, EXACT", "1.5, EXACT", "3, EXACT", "1.1, LINEARIZED", "1.5, LINEARIZED", "3, LINEARIZED"})
    void alphaMayBeAnyRealNumber(double alpha, Subproblem subproblem) {
        for (Loss loss : Scenario.LOSSES) {
            Scenario scenario = Scenario.of(loss, 40, 25, 15);
            Tuning tuning = Tuning.paper().withAlpha(alpha).withSubproblem(subproblem);
            Solution solution = scenario.solve(
                    0.5, 2, Options.defaults().withMethod(Method.IRL1_1).withTuning(tuning));
            scenario.verify(0.5, 2, solution);
            assertThat(solution.nonzeros()).isBetween(1, 15);
            assertThat(solution.notices()).noneMatch(notice -> notice.contains("accurately"));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, EXACT", "2, EXACT", "1.5, EXACT", "1, LINEARIZED", "2, LINEARIZED", "1.5, LINEARIZED"})
    void theSmoothedProblemIsSolvedWithAVectorOfEpsilonsFromZero(double alpha, Subproblem subproblem) {
        Instance instance = Instance.gaussian(30, 50, 4, 1);
        double[] factors = new Random(1).doubles(50, 0.5, 2).toArray();
        Tuning tuning = Tuning.paper()
                .withAlpha(alpha)
                .withSubproblem(subproblem)
                .withEpsilon(k -> 0.1)
                .withEpsilonFactors(factors);
        Solution solution = instance.solve(
                0.5,
                0.02,
                Options.defaults()
                        .withMethod(Method.SMOOTHED)
                        .withTuning(tuning)
                        .withStart(Start.zero())
                        .withTolerance(1e-10));
        assertThat(solution.converged()).isTrue();
        double[] x = solution.x();
        double[] g = instance.gradient(x);
        for (int j = 0; j < x.length; j++) {
            double size = Math.abs(x[j]);
            double slope = 0.01
                    * Math.pow(Math.pow(size, alpha) + 0.1 * factors[j], 0.5 / alpha - 1)
                    * Math.pow(size, alpha - 1);
            assertThat(size == 0 ? Math.abs(g[j]) - slope : Math.abs(g[j] + Math.signum(x[j]) * slope))
                    .isLessThan(1e-5);
        }
    }

    @Test
    void aWeightOfTwoIsARepeatedSample() {
        double[][] a = {{1, 0.5}, {-1, 2}, {0.3, -1}, {1, 0.5}};
        Problem repeated = Problem.linear(Matrix.of(a), new double[] {1, 0, 0, 1}, Loss.logistic());
        Problem weighted = repeated.withTargets(new double[] {1, -1, -1, -1}).withWeights(new double[] {2, 1, 1, 0});
        assertThat(Quasinorm.solve(weighted, Penalty.lp(1, 0.1)).x())
                .containsExactly(Quasinorm.solve(repeated, Penalty.lp(1, 0.1)).x(), within(1e-8));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "IRL1_3"})
    void theSizeOfAHuberOutlierDoesNotMatter(Method method) {
        Scenario scenario = Scenario.of(Loss.huber(0.4), 60, 10, 0);
        scenario.y()[3] = 100;
        double[] mild =
                scenario.solve(0.5, 2, Options.defaults().withMethod(method)).x();
        scenario.y()[3] = 1e9;
        assertThat(scenario.solve(0.5, 2, Options.defaults().withMethod(method)).x())
                .containsExactly(mild, within(1e-4));
    }

    @Test
    void aSlowScheduleOfTheFirstTypeStillConverges() {
        Tuning slow = Tuning.paper().withDelta(k -> 1.0 / (k + 1)).withEpsilon(k -> Math.pow(0.99, k));
        Options options =
                Options.defaults().withMethod(Method.IRL1_1).withTuning(slow).withTolerance(1e-9);
        assertThat(Instance.gaussian(30, 50, 4, 1).solve(0.5, 3e-3, options).converged())
                .isTrue();
    }

    @Test
    void separableClassesHaveAMinimumOnlyUnderAPenalty() {
        Problem problem =
                Problem.linear(Matrix.of(new double[][] {{1e4}, {2}, {-1}}), new double[] {1, 1, 0}, Loss.logistic());
        assertThat(Quasinorm.solve(problem, Penalty.lp(0.5, 1e-6)).status()).isEqualTo(Status.CONVERGED);
        assertThat(Quasinorm.solve(problem, Penalty.lp(0.5, 0)).status()).isEqualTo(Status.UNBOUNDED);
        Problem oneClass = problem.withTargets(new double[] {1, 1, 1}).withIntercept();
        assertThat(Quasinorm.solve(oneClass, Penalty.lp(0.5, 1)).status()).isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void refusesLabelsWeightsAndParametersThatDoNotFit() {
        Matrix a = Matrix.of(new double[][] {{1}, {2}});
        Problem problem = Problem.leastSquares(a, new double[2]);
        InputTest.assertRefused(() -> Problem.linear(a, new double[] {1, 2}, Loss.logistic()), "b[1] is 2.0");
        InputTest.assertRefused(() -> problem.withWeights(new double[] {1, -1}), "weights[1] is -1.0");
        InputTest.assertRefused(
                () -> Quasinorm.solve(problem, Penalty.lp(1, 1).withFactors(new double[2])), "2 entries");
        InputTest.assertRefused(() -> Tuning.paper().withAlpha(0.5), "alpha is 0.5");
        Options options = Options.defaults()
                .withMethod(Method.IRL1_3)
                .withTuning(Tuning.paper().withAlpha(2));
        InputTest.assertRefused(() -> Quasinorm.solve(problem, Penalty.lp(0.5, 1), options), "irl1-3 has no alpha");
    }

    @Test
    void manyLikeSamplesDoNotStallTheIntercept() {
        Random random = new Random(2);
        double[][] a = Instance.matrix(50_000, 2, random::nextGaussian);
        for (double rate : new double[] {0.1, 0.3, 0.45}) {
            double[] y = random.doubles(a.length).map(u -> u < rate ? 1 : 0).toArray();
            Problem problem = Problem.linear(Matrix.of(a), y, Loss.logistic()).withIntercept();
            assertThat(Quasinorm.solve(problem, Penalty.lp(1, 2000)).status()).isEqualTo(Status.CONVERGED);
        }
    }

    @Test
    void aHuberLossWithResidualsFarBeyondDeltaNeedsFewIterations() {
        Instance data = Instance.gaussian(200, 40, 5, 1).scaled(1, 1e7);
        Problem problem = Problem.linear(Matrix.of(data.a()), data.b(), Loss.huber(1));
        assertThat(Quasinorm.solve(
                                problem, Penalty.lp(1, 0.1), Options.defaults().withMaxIterations(60))
                        .status())
                .isEqualTo(Status.CONVERGED);
    }
}
