package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Search;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.contract.PlainOperator;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Signals with too many spikes for the l1 starts, under each option that the further starts must serve. */
class RecoveryTest {
    private static final int M = 100;
    private static final int N = 256;
    private static final Penalty PENALTY = Penalty.lp(0.5, 1e-6);
    private static final double[][] A = Instance.gaussian(M, N, 1, 2).a();

    private static double[] planted(int spikes) {
        Random random = new Random(5);
        return Arrays.copyOf(
                DoubleStream.generate(random::nextGaussian)
                        .map(z -> z + Math.copySign(0.1, z))
                        .limit(spikes)
                        .toArray(),
                N);
    }

    private static void assertOnlyFurtherStartsRecover(Problem problem, Penalty penalty, double[] planted) {
        Solution plain = Quasinorm.solve(problem, penalty, Options.defaults().withSearch(Search.OFF));
        Solution solution = Quasinorm.solve(problem, penalty);

        assertThat(solution.converged()).isTrue();
        assertThat(solution.x()).containsExactly(planted, within(0.02));
        assertThat(solution.notices()).isEmpty();
        assertThat(solution.objective()).isLessThan(0.95 * plain.objective());
    }

    @Test
    void anOperatorIsServedByProducts() {
        double[] x = planted(50);
        assertOnlyFurtherStartsRecover(
                Problem.leastSquares(Matrix.of(new PlainOperator(A)), Reference.apply(A, x)), PENALTY, x);
    }

    @Test
    void anInterceptAndRowsOfZeroWeightAreServed() {
        double[] x = planted(45);
        double[] b = Arrays.stream(Reference.apply(A, x)).map(z -> z + 3).toArray();
        double[] weights = new Random(1).doubles(M, 0.5, 2).toArray();
        weights[7] = 0;
        b[7] = 1e6;
        assertOnlyFurtherStartsRecover(
                Problem.leastSquares(A, b).withIntercept().withWeights(weights), PENALTY, x);
    }

    @Test
    void factorsAreServed() {
        double[] x = planted(48);
        double[] factors = new Random(1).doubles(N, 0.8, 1.25).toArray();
        factors[0] = 0;
        assertOnlyFurtherStartsRecover(Problem.leastSquares(A, Reference.apply(A, x)), PENALTY.withFactors(factors), x);
    }

    @Test
    void nonNegativityLetsMoreSpikesBeFound() {
        double[] x = Arrays.stream(planted(60)).map(Math::abs).toArray();
        assertOnlyFurtherStartsRecover(
                Problem.leastSquares(A, Reference.apply(A, x)).withNonNegativity(), PENALTY, x);
    }

    @Test
    void underTheHuberLossOutliersDoNotKeepItAboveThePlantedSignal() {
        double[] x = planted(34);
        double[] b = Reference.apply(A, x);
        b[3] += 3;
        b[50] -= 2;
        b[70] += 3;
        Problem problem = Problem.linear(Matrix.of(A), b, Loss.huber(0.003));
        Penalty penalty = Penalty.lp(0.3, 5e-4);
        Options plain = Options.defaults().withSearch(Search.OFF);
        double planted =
                Quasinorm.solve(problem, penalty, plain.withStart(Start.at(x))).objective();

        assertThat(Quasinorm.solve(problem, penalty).objective())
                .isLessThan(planted)
                .isLessThan(Quasinorm.solve(problem, penalty, plain).objective());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-40, 1e40})
    void theUnitsOfTheDataDoNotMatter(double scale) {
        double[] x = planted(46);
        Instance instance = new Instance(A, Reference.apply(A, x)).scaled(scale, scale);
        assertOnlyFurtherStartsRecover(instance.problem(), Penalty.lp(0.5, 1e-6 * scale * scale), x);
    }

    @Test
    void anIterationLimitAmongTheFurtherStartsLeavesTheLowestPointThatConverged() {
        Instance instance = new Instance(A, Reference.apply(A, planted(80)));
        Solution first = instance.solve(0.5, 1e-6, Options.defaults().withSearch(Search.OFF));

        Solution solution = instance.solve(0.5, 1e-6, Options.defaults().withMaxIterations(first.iterations() + 3));

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.objective()).isLessThanOrEqualTo(first.objective());
        assertThat(solution.notices()).anyMatch(notice -> notice.contains("a limit cut short"));
        assertThat(Quasinorm.check(instance.problem(), Penalty.lp(0.5, 1e-6), solution)
                        .holds())
                .isTrue();
    }

    @Test
    void aSolutionAsFullAsTheRowsGetsANoticeFromEveryMethod() {
        Instance instance = Instance.uniform(12, 40, 1);
        for (Solution solution : List.of(
                instance.solve(0.9, 1e-7, Options.defaults()),
                instance.solve(1, 1e-7, Options.defaults()),
                instance.solve(0.9, 1e-7, Options.defaults().withMethod(Method.IRL1_3)))) {
            assertThat(solution.notices())
                    .singleElement()
                    .asString()
                    .contains("12 nonzeros for 12 rows", "not a sparse explanation", "larger lambda");
        }
        assertThat(instance.solve(0.9, 0, Options.defaults()).notices()).isEmpty();
    }
}
