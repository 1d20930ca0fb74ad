package dev.quasinorm.cpu.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The reuse of freed chunks. */
class NativeMemoryTest {
    @Test
    void aFreedChunkComesBackAsZerosAndItsOldOwnerCannotReachIt() {
        try (NativeMemory memory = new NativeMemory()) {
            NativeMemory.Chunk old = memory.allocate(100);
            long address = old.pointer().address();
            old.window(0, 100).put(89, 1);
            old.close();

            assertThat(memory.allocate(3).pointer().address()).isNotEqualTo(address);
            NativeMemory.Chunk reused = memory.allocate(90);
            old.close();

            assertThat(reused.pointer().address()).isEqualTo(address);
            assertThat(reused.window(0, 90).get(89)).isZero();
            assertThat(memory.idleLength()).isZero();
            assertThatThrownBy(old::pointer).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void idleMemoryIsBoundedAndGoesWithTheBackend() {
        NativeMemory memory = new NativeMemory();
        long length = NativeMemory.IDLE_LENGTH / 2 + 1;
        Stream.generate(() -> memory.allocateUnset(length)).limit(2).toList().forEach(NativeMemory.Chunk::close);
        assertThat(memory.idleLength()).isEqualTo(length);
        memory.close();
        assertThat(memory.idleLength()).isZero();
    }
}
