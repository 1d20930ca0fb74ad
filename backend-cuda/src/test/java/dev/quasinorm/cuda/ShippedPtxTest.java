package dev.quasinorm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the text of the PTX in the jar must say. None of this needs a compiler. */
class ShippedPtxTest {
    private static final Path NATIVE = Path.of("..", "native");

    private final String ptx = KernelModule.ptx();

    @Test
    void wasGeneratedFromTheCurrentSources() throws IOException, NoSuchAlgorithmException {
        List<String> sources = new ArrayList<>(List.of("ptx/generate", "ptx/prelude.cuh"));
        try (Stream<Path> kernels = Files.list(NATIVE.resolve("kernels"))) {
            kernels.map(file -> "kernels/" + file.getFileName())
                    .filter(name -> name.matches(".*\\.cuh?"))
                    .forEach(sources::add);
        }
        List<String> digests = new ArrayList<>();
        for (String source : sources) {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(NATIVE.resolve(source)));
            digests.add(HexFormat.of().formatHex(digest) + "  " + source);
        }

        assertThat(captures("// sha256 (.*)"))
                .as("the digests in the PTX; if they differ it is stale, so run native/ptx/generate")
                .containsExactlyInAnyOrderElementsOf(digests);
    }

    @Test
    void asksForNoMoreThanCuda12AndPascal() {
        assertThat(Double.parseDouble(captures("\\.version (.*)").get(0))).isLessThanOrEqualTo(8.0);
        assertThat(captures("\\.target (.*)")).containsExactly("sm_60");
    }

    @Test
    void hasExactlyTheKernelsThatTheBackendLaunches() {
        assertThat(captures("\\.entry (\\w+)"))
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(Kernel.values()).map(Kernel::entry).toList());
    }

    @Test
    void callsNoOutsideCode() {
        assertThat(ptx).doesNotContain(".extern", "__nv_");
    }

    /** The assembler may fuse an operation that names no rounding mode, and an approximate one differs by GPU. */
    @Test
    void fixesTheRoundingOfEveryOperation() {
        assertThat(captures("\\s(?:add|sub|mul|div|fma|rcp|r?sqrt)([.a-z]*)\\.f64"))
                .containsOnly(".rn");
    }

    private List<String> captures(String pattern) {
        return Pattern.compile(pattern)
                .matcher(ptx)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
