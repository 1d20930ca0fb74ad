package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Search;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Tuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits, interruption and honest statuses. */
class StoppingTest {
    private static final Instance HARD = Instance.uniform(30, 100, 1);

    @ParameterizedTest
    @EnumSource(names = {"IRL1_1", "IRL1_2", "IRL1_3"})
    void anIterationLimitReturnsTheLowestPointMet(Method method) {
        List<Double> seen = new ArrayList<>();
        Options options =
                Options.defaults().withMethod(method).withMaxIterations(25).withListener(Instance.recording(seen));
        Solution solution = HARD.solve(0.5, 3e-3, options);
        assertThat(solution.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(solution.iterations()).isEqualTo(25);
        assertThat(solution.objective()).isEqualTo(Collections.min(seen));
        assertThat(HARD.objective(0.5, 3e-3, solution.x())).isCloseTo(solution.objective(), withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1})
    void aTimeLimitIsReportedEvenDuringTheStart(double p) {
        assertThat(HARD.solve(p, 3e-3, Options.defaults().withTimeLimit(Duration.ZERO))
                        .status())
                .isEqualTo(Status.TIME_LIMIT);
    }

    @Test
    void anInterruptEndsTheSolveAndStaysSet() {
        Options options = Options.defaults().withListener(progress -> {
            if (progress.iteration() == 3) {
                Thread.currentThread().interrupt();
            }
        });
        Solution solution = HARD.solve(0.5, 3e-3, options);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(solution.status()).isEqualTo(Status.INTERRUPTED);
        assertThat(solution.iterations()).isEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SMOOTHED")
    void anImpossibleToleranceEndsInAStallAtRoundingLevel(Method method) {
        Solution solution = Instance.gaussian(30, 80, 4, 1)
                .solve(0.5, 3e-3, Options.defaults().withMethod(method).withTolerance(1e-30));
        assertThat(solution.status()).isEqualTo(Status.STALLED);
        assertThat(solution.stationarity()).isLessThan(1e-8);
    }

    @Test
    void theLineSearchWorksBelowTheResolutionOfTheObjective() {
        Options options = Options.defaults().withMethod(Method.IRL1_3).withTolerance(1e-12);
        assertThat(HARD.solveAndVerify(0.5, 3e-3, options).stationarity()).isLessThanOrEqualTo(1e-12);
    }

    @Test
    void theConstantsOfTheLineSearchCanBeSet() {
        // With f = (x - 2)^2 / 2 and a curvature held at 4, one step from 1 has the length (1 - lambda p) / 4.
        Options options = Options.defaults()
                .withMethod(Method.IRL1_3)
                .withStart(Start.at(new double[] {1}))
                .withMaxIterations(1)
                .withTuning(Tuning.paper().withLineSearch(4, 4, 4, 2, 1e-4));
        Solution solution = new Instance(new double[][] {{1}}, new double[] {2}).solve(0.5, 0.4, options);
        assertThat(solution.x()).containsExactly(new double[] {1.2}, within(1e-12));
        InputTest.assertRefused(() -> Tuning.paper().withLineSearch(5, 1, 4, 2, 1e-4), "must be from 1.0 to 4.0");
        InputTest.assertRefused(() -> Tuning.paper().withLineSearch(1, 1, 4, 1, 1e-4), "tau is 1.0");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5})
    void aLimitThatCutsShortTheFurtherStartsKeepsAPointThatConverged(double p) {
        Instance instance = Instance.uniform(100, 500, 1);
        Solution single = instance.solveAndVerify(p, 3e-3, Options.defaults().withSearch(Search.OFF));
        Solution whole = instance.solveAndVerify(p, 3e-3, Options.defaults());
        assertThat(whole.iterations()).isGreaterThan(single.iterations() + 1);

        Solution cut = instance.solveAndVerify(p, 3e-3, Options.defaults().withMaxIterations(single.iterations() + 1));

        assertThat(cut.objective()).isLessThanOrEqualTo(single.objective());
        assertThat(cut.notices()).anyMatch(notice -> notice.contains("a limit cut short the search"));
    }
}
