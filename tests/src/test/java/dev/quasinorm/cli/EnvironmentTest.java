package dev.quasinorm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command line in a process of its own, under settings that come from outside. */
class EnvironmentTest {
    @TempDir
    private Path folder;

    private Run solve(Map<String, String> variables, String... flags) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("a.csv"), "1,0,0\n0,1,0\n0,0,1\n");
        Files.writeString(folder.resolve("b.csv"), "3,1,0,2\n0,2,4,2\n4,0,0,2\n");
        Stream<String> command = Stream.of(
                "dev.quasinorm.cli.Main",
                "solve",
                folder.resolve("a.csv").toString(),
                folder.resolve("b.csv").toString(),
                "--p",
                "1",
                "--lambda",
                "1",
                "--json");
        return Run.forked(
                folder, variables, Stream.concat(Stream.of(flags), command).toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ND4J_SKIP_BLAS_THREADS | 1 | 2",
                "OMP_NUM_THREADS | 0 | 2",
                "OMP_NUM_THREADS | 1,2 | 1",
                "OPENBLAS_NUM_THREADS | 32 | 2"
            })
    void anyThreadSettingSolvesWithinTheProcessorsAllowed(String name, String value, int threads) throws Exception {
        Map<String, String> variables = new HashMap<>(Map.of("OMP_NUM_THREADS", "", "OPENBLAS_NUM_THREADS", ""));
        variables.put(name, value);
        JsonNode first = solve(variables, "-XX:ActiveProcessorCount=2").json().at("/solutions/0");

        assertThat(first.get("objective").asDouble()).isCloseTo(6, within(1e-9));
        assertThat(first.at("/backend/detail").asText()).contains("on " + threads + " thread");
    }

    @Test
    void aJarThatLostItsServiceFilesIsToldToMergeThem() throws Exception {
        // A class loader that sees the classes of the class path, and none of its service files.
        URL[] path = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(EnvironmentTest::url)
                .toArray(URL[]::new);
        try (URLClassLoader shaded = new URLClassLoader(path, ClassLoader.getPlatformClassLoader()) {
            @Override
            public Enumeration<URL> findResources(String name) throws IOException {
                return name.contains("dev.quasinorm.spi") ? Collections.emptyEnumeration() : super.findResources(name);
            }
        }) {
            Runnable solve = (Runnable)
                    shaded.loadClass(Solve.class.getName()).getConstructor().newInstance();

            assertThatThrownBy(solve::run)
                    .hasMessageContainingAll("cpu backend is on the class path", "ServicesResourceTransformer");
        }
    }

    private static URL url(String entry) {
        try {
            return Path.of(entry).toUri().toURL();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The smallest solve. */
    public static final class Solve implements Runnable {
        @Override
        public void run() {
            Quasinorm.solve(Problem.leastSquares(new double[][] {{1}}, new double[] {1}), Penalty.lp(1, 0.1));
        }
    }

    /** The table's columns take more room than the smaller heap has. */
    @Test
    void theHeapsSizeDoesNotChangeAFit() throws Exception {
        Random random = new Random(0);
        String header = "%-117s\n".formatted("{'descr': '<f8', 'fortran_order': False, 'shape': (10000, 401), }");
        ByteBuffer bytes =
                ByteBuffer.allocate(128 + 10_000 * 401 * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(("\u0093NUMPY\1\0v\0" + header).getBytes(StandardCharsets.ISO_8859_1));
        while (bytes.hasRemaining()) {
            double[] row = random.doubles(400).toArray();
            bytes.putDouble(Arrays.stream(row).sum() + 10 * random.nextGaussian());
            Arrays.stream(row).forEach(bytes::putDouble);
        }
        Path table = Files.write(folder.resolve("table.npy"), bytes.array());
        List<String> errors = new ArrayList<>();
        for (String heap : List.of("-Xmx24m", "-Xmx1g")) {
            String[] flags = "--target 1 --p 0.5 --folds 3 --lambda 0.1,0.03,0.01 --json".split(" ");
            Stream<String> command =
                    Stream.of(heap, "-XX:MaxDirectMemorySize=1g", "dev.quasinorm.cli.Main", "fit", table.toString());
            Run run =
                    Run.forked(folder, Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
            assertThat(run.status()).as(run.err()).isZero();
            errors.add(run.json().get("cv_error").toString());
        }
        assertThat(errors.get(0)).isEqualTo(errors.get(1));
    }
}
