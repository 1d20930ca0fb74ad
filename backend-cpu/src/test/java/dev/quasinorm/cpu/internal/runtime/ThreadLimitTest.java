package dev.quasinorm.cpu.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.cpu.internal.blas.OpenBlas;
import dev.quasinorm.spi.Backend;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadLimitTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'' | '' | -1 | 8",
                "'' | 0 | -1 | 8",
                "'' | 2,1 | -1 | 2",
                "'' | many | 0 | 8",
                "3 | 5 | -1 | 3",
                "-2 | 5 | -1 | 5",
                "32 | '' | -1 | 8",
                "99999999999 | '' | -1 | 8",
                "3 | '' | 6 | 6"
            })
    void takesTheLeastOfTheLimitsThatMakeSense(String openBlas, String openMp, int set, int expected) {
        assertThat(ThreadLimit.of(8, set, Map.of("OPENBLAS_NUM_THREADS", openBlas, "OMP_NUM_THREADS", openMp)))
                .isEqualTo(expected);
    }

    @Test
    void aLowerLimitLastsUntilItsBackendClosesAndTheHostsSettingComesBack() {
        OpenBlas.load();
        int before = openblas_nolapack.blas_get_num_threads();
        try {
            openblas_nolapack.blas_set_num_threads(3);
            try (Backend backend = new CpuProvider().open(0)) {
                backend.limitThreads(1);
                assertThat(List.of(backend.threads(), openblas_nolapack.blas_get_num_threads()))
                        .containsOnly(1);
                try (Backend other = new CpuProvider().open(0)) {
                    assertThat(other.threads())
                            .isEqualTo(Math.min(3, Runtime.getRuntime().availableProcessors()));
                }
                assertThat(openblas_nolapack.blas_get_num_threads()).isOne();
            }
            assertThat(openblas_nolapack.blas_get_num_threads()).isEqualTo(3);
        } finally {
            openblas_nolapack.blas_set_num_threads(before);
        }
    }

    @Test
    void onlyAnOldOpenBlasIsWarnedOf() {
        assertThat(OpenBlas.warning("0.3.19-1.5.7"))
                .hasValueSatisfying(text -> assertThat(text).contains("0.3.19", "declare"));
        assertThat(Stream.of("0.3.26-1.5.10", "0.3.31-1.5.13", "0.3.100", "")
                        .flatMap(version -> OpenBlas.warning(version).stream()))
                .isEmpty();
    }

    @Test
    void aSecondOpenBlasIsWarnedOfAndALaterOneIsPointedAtOurs() {
        OpenBlas.load();

        assertThat(OpenBlas.clash(List.of("7f-8f r-xp 0 fe:00 1  /usr/lib/libopenblasp-r0.3.21.so")))
                .hasValueSatisfying(text -> assertThat(text).contains("(/usr/lib/libopenblasp-r0.3.21.so)"));
        assertThat(OpenBlas.clash(List.of("7f-8f r-xp 0 fe:00 1  /cache/org/bytedeco/openblas/libopenblas.so.0")))
                .isEmpty();
        assertThat(System.getProperty("dev.ludovic.netlib.blas.nativeLib"))
                .isEqualTo(System.getProperty("os.name").equals("Linux") ? "libopenblas.so.0" : null);
    }
}
