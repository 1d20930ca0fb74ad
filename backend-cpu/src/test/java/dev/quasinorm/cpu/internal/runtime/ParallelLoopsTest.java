package dev.quasinorm.cpu.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Loops that end badly. The caller frees their memory next, so no part may still be running. */
class ParallelLoopsTest {
    private final ParallelLoops loops = new ParallelLoops(new NativeMemory(), () -> 4);
    private final AtomicInteger done = new AtomicInteger();

    @Test
    void aFailureIsThrownOnlyOnceEveryOtherPartHasEnded() {
        assertThatThrownBy(() -> loops.forRanges(1000, 10, (from, to) -> done.addAndGet(from / from * (to - from))))
                .isInstanceOf(ArithmeticException.class);
        assertThat(done).hasValue(990);
    }

    @Test
    void anInterruptedCallerFinishesTheLoopAndStaysInterrupted() {
        Thread.currentThread().interrupt();
        loops.forRanges(1003, 10, (from, to) -> done.addAndGet(to - from));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(done).hasValue(1003);
    }
}
