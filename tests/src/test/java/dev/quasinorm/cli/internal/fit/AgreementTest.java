package dev.quasinorm.cli.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cli.internal.report.Series.Point;
import java.util.List;
import org.junit.jupiter.api.Test;

class AgreementTest {
    @Test
    void theAreaUnderTheCurveCountsATieAsHalf() {
        List<Point> pairs = List.of(new Point(3, 1), new Point(2, 1), new Point(2, 0), new Point(1, 0));
        assertThat(Agreement.area(new Agreement(pairs, List.of("a", "b"), true).curve()))
                .isEqualTo(3.5 / 4);
    }
}
