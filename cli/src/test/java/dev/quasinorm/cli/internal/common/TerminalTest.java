package dev.quasinorm.cli.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TerminalTest {
    @Test
    void theTimeLeftIsInProportionToTheWorkLeft() {
        assertThat(Terminal.timeLeft(0.25, Duration.ofSeconds(10))).isEqualTo("25%, about 30 s left");
        assertThat(Terminal.timeLeft(0.5, Duration.ofMinutes(7))).isEqualTo("50%, about 7 min left");
    }
}
