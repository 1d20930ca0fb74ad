package dev.quasinorm.cli.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeldOutAgreementTest {
    private static double area(double... scoreTruthAndWeight) {
        List<Agreement.HeldOutRow> samples = IntStream.range(0, scoreTruthAndWeight.length / 3)
                .mapToObj(i -> new Agreement.HeldOutRow(
                        scoreTruthAndWeight[3 * i], scoreTruthAndWeight[3 * i + 1], scoreTruthAndWeight[3 * i + 2]))
                .toList();
        return Agreement.area(new Agreement(samples, true).curve());
    }

    @Test
    void theAreaUnderTheCurveCountsATieAsHalf() {
        assertThat(area(3, 1, 1, 2, 1, 1, 2, 0, 1, 1, 0, 1)).isEqualTo(3.5 / 4);
    }

    @Test
    void theAreaUnderTheCurveCountsARowByItsWeight() {
        assertThat(area(3, 1, 3, 2, 0, 1, 1, 1, 1)).isEqualTo(0.75);
    }
}
