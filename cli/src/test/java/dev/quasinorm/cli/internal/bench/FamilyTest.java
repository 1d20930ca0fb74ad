package dev.quasinorm.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Search;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.internal.bench.Recovery.TrialResult;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class FamilyTest {
    private static TrialResult trial(Recovery recovery, int trial, Search search) {
        Synthetic instance = recovery.problem(1, trial);
        Penalty penalty = recovery.penalty(recovery.p());
        Solution solution = Quasinorm.solve(
                instance.problem(),
                penalty,
                Options.defaults().withBackend("cpu").withSearch(search));
        return recovery.judge(instance, penalty, solution);
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void theDefaultMethodMostlyGetsAsLowAsThePlantedSignal(Family family) {
        List<TrialResult> trials = IntStream.range(0, 6)
                .mapToObj(k -> trial(family.standard(), k, Search.NORMAL))
                .toList();

        assertThat(trials).allMatch(TrialResult::converged);
        assertThat(trials).filteredOn(TrialResult::reached).hasSizeGreaterThanOrEqualTo(4);
    }

    @Test
    void theThoroughSearchRecoversSignalsThatTheNormalOneMisses() {
        Recovery hard = new Recovery(Ensemble.GAUSSIAN, 40, 100, 0.5, Signal.of(21));
        List<Integer> missed = IntStream.range(0, 8)
                .filter(k -> !trial(hard, k, Search.NORMAL).recovered())
                .boxed()
                .toList();

        assertThat(missed).anyMatch(k -> trial(hard, k, Search.THOROUGH).recovered());
    }

    @Test
    void spikesKeepTheirGapEvenWhenTheyOnlyJustFit() {
        Signal signal = Signal.of(4).apart(3).spanning(0);

        assertThat(signal.most(10)).isEqualTo(4);
        assertThat(Arrays.stream(signal.draw(10, new SplittableRandom(1))).map(Math::abs))
                .containsExactly(1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0);
    }
}
