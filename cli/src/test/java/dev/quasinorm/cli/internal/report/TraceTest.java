package dev.quasinorm.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TraceTest {
    @Test
    void aMillionIterationsLeaveAFewEvenlySpacedSamplesAndAllOfAShortStart() {
        Trace trace = new Trace();
        for (int step = 0; step < 1_000_003; step++) {
            trace.add(step < 3, step, 1, 1);
        }
        assertThat(trace.start()).hasSize(3);
        assertThat(trace.iterations().stream().map(Trace.Sample::step))
                .isEqualTo(Stream.iterate(3L, step -> step < 1_000_003, step -> step + 1024)
                        .toList());
    }
}
