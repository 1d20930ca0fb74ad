package dev.quasinorm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
    private static final Path A = Run.ROOT.resolve("examples/A.csv");
    private static final Path B = Run.ROOT.resolve("examples/b.csv");

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"x.csv", "x.npy", "x.mtx"})
    void writesTheSolutionThatItReportsAndCanStartFromIt(String name) throws IOException {
        Path out = folder.resolve(name);
        JsonNode report = Run.of("solve", A, B, "--p 0.5 --lambda 0.003 --json --out", out)
                .json();
        assertThat(report.get("status").asText()).isEqualTo("converged");
        assertThat(report.get("columns").toString()).isEqualTo("[7,31,58,89,112]");
        assertThat(report.at("/backend/used").asText()).isEqualTo("cpu");
        assertThat(MatrixFiles.readVector(out)[6])
                .isEqualTo(report.at("/values/0").asDouble());

        JsonNode again = Run.of("solve", A, B, "--p 0.5 --lambda 0.003 --method irl1-3 --json --start", out)
                .json();
        assertThat(again.get("iterations").asInt()).isZero();
    }

    @Test
    void solvesEachColumnOfB() throws IOException {
        Path two = folder.resolve("two.csv");
        Path out = folder.resolve("x.npy");
        Files.write(
                two,
                Arrays.stream(MatrixFiles.readVector(B))
                        .mapToObj(b -> b + "," + -b)
                        .toList());
        JsonNode report = Run.of("solve", A, two, "--p 0.5 --lambda 0.003 --json --out", out)
                .json();
        assertThat(report.at("/solutions/1/columns").toString()).isEqualTo("[7,31,58,89,112]");
        Matrix x = MatrixFiles.readMatrix(out);
        assertThat(x.get(6, 0))
                .isEqualTo(report.at("/solutions/0/values/0").asDouble())
                .isCloseTo(-x.get(6, 1), within(1e-12));
        assertThat(Run.of("bench solve", A, two, "--p 0.5 --lambda 0.003").err())
                .contains("b has 2 columns");
    }

    @Test
    void reportsTheDualityGapOfTheLasso() {
        assertThat(Run.of("solve", A, B, "--p 1 --lambda 0.003").out()).contains("converged", "duality gap");
    }

    @Test
    void stoppingEarlyExitsWithThreeAndStillWrites() {
        Path out = folder.resolve("x.csv");
        Run run = Run.of("solve", A, B, "--p 0.5 --lambda 0.003 --method irl1-3 --max-iterations 0 --out", out);
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("iteration_limit");
        assertThat(MatrixFiles.readVector(out)).hasSize(120);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,2;3,NaN | 1;2   | --p 0.5 --lambda 1              | NaN",
                "1,2;3     | 1;2   | --p 0.5 --lambda 1              | line 2",
                "1,2;3,4   | 1;2;3 | --p 0.5 --lambda 1              | b.csv has 3 values",
                "1,2;3,4   | 1;2   | --p 2 --lambda 1                | p is 2.0",
                "1,2;3,4   | 1;2   | --p 0.5 --lambda -1             | lambda is -1.0",
                "1,2;3,4   | 1;2   | --p 0.5                         | --lambda",
                "1,2;3,4   | 1;2   | --p 0.5 --lambda 1 --method x   | --method",
                "1,2;3,4   | 1;2   | --p 0.5 --lambda 1 --backend x  | backend is 'x'",
                "1,2;3,4   | 1;2   | --p 0.5 --lambda 1 --start none | none"
            })
    void badInputExitsWithTwoAndWritesNothing(String a, String b, String flags, String message) throws IOException {
        Path matrix = Files.writeString(folder.resolve("A.csv"), a.replace(';', '\n') + "\n");
        Path targets = Files.writeString(folder.resolve("b.csv"), b.replace(';', '\n') + "\n");
        Run run = Run.of("solve", matrix, targets, flags, "--out", folder.resolve("x.csv"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).containsSubsequence("error: ", message).doesNotContain("\tat ");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("A.csv", "b.csv");
    }

    @Test
    void aBenchmarkReportsTheSameSolveWithTheTimeOfOnePass() throws IOException {
        JsonNode once = Run.of("solve", A, B, "--p 0.5 --lambda 0.003 --json").json();
        JsonNode bench = Run.of("bench solve", A, B, "--p 0.5 --lambda 0.003 --json --repeat 2")
                .json();
        assertThat(bench.get("values")).isEqualTo(once.get("values"));
        assertThat(bench.get("seconds").fieldNames()).toIterable().contains("start", "iterate", "total", "pass");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--lambda 0.003 --method irl1-3", "--lambda 0.003", "--lambda 1000"})
    void theReportShowsConvergenceAndTheSolution(String flags) throws IOException {
        Path page = folder.resolve("report.html");
        assertThat(Run.of("solve", A, B, "--p 0.5", flags, "--report", page).status())
                .isZero();
        assertThat(Files.readString(page))
                .contains("converged", "tolerance", "<svg", flags.endsWith("1000") ? "x is zero" : "<td>112</td>")
                .doesNotContain("NaN");
    }

    @Test
    void singlePrecisionRoundsTheMatrix() throws IOException {
        Path a = Files.writeString(folder.resolve("A.csv"), "0.1\n0\n");
        Path b = Files.writeString(folder.resolve("b.csv"), "1\n0\n");
        JsonNode report = Run.of("solve", a, b, "--p 1 --lambda 0 --tolerance 1e-13 --precision single --json")
                .json();
        assertThat(report.at("/values/0").asDouble()).isCloseTo(1.0 / 0.1f, within(1e-10));
    }

    @Test
    void theCompletionScriptKnowsTheCommandsAndTheirFlags() {
        assertThat(Run.of("generate-completion").out()).contains("recovery", "--penalty-factor", "--precision");
    }

    @Test
    void listsTheCpuBackend() {
        assertThat(Run.of("backends").out()).containsPattern("cpu +available +ND4J");
    }

    @Test
    void swappedFilesAreRefused() {
        Run run = Run.of("solve", B, A, "--p 0.5 --lambda 0.003");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("give the matrix first");
    }
}
