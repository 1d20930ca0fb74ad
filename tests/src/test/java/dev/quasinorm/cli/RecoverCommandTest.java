package dev.quasinorm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.io.internal.output.OutputFile;
import dev.quasinorm.io.internal.signal.SignalArray;
import dev.quasinorm.io.internal.signal.SignalArray.Form;
import dev.quasinorm.io.internal.signal.SignalFile;
import dev.quasinorm.io.internal.signal.SignalReader;
import dev.quasinorm.operators.Operators;
import dev.quasinorm.operators.SignalShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code quasinorm recover}, on signals whose answer is known. */
class RecoverCommandTest {
    private static final int ROWS = 16;
    private static final int COLUMNS = 24;
    private static final SignalShape SHAPE = SignalShape.of(ROWS, COLUMNS);
    private static final double[] KERNEL = {0.1, 0, 0.05, 0.05, 0.7, 0.1};

    /** Flat blocks of 8 x 8, with six Haar coefficients. */
    private static final double[] BLOCKS = IntStream.range(0, ROWS * COLUMNS)
            .mapToDouble(i -> (20 + 90 * (i / COLUMNS / 8) + 50 * (i % COLUMNS / 8)) / 255.0)
            .toArray();

    @TempDir
    private Path folder;

    private Path save(String name, int rows, int columns, double... values) throws IOException {
        Form form = name.endsWith(".png") ? Form.PNG_8 : columns == 1 ? Form.ONE_DIMENSION : Form.TWO_DIMENSIONS;
        SignalFile.of(OutputFile.at(folder.resolve(name)))
                .write(new SignalArray(rows, columns, values.length > rows * columns, values, form), notice -> {});
        return folder.resolve(name);
    }

    private Path image(String name, double[] values) throws IOException {
        return save(name, ROWS, COLUMNS, values);
    }

    private static SignalArray load(Path file) {
        return SignalReader.read(file, 16, notice -> {});
    }

    private static double[] halfMask() {
        Random random = new Random(1);
        return IntStream.range(0, BLOCKS.length)
                .mapToDouble(i -> random.nextBoolean() || i == 0 ? 1 : 0)
                .toArray();
    }

    /** The convolution by its definition, with the centre at row 1 and column 1 of the 2 x 3 kernel. */
    private static double[] blurred() {
        return IntStream.range(0, BLOCKS.length)
                .mapToDouble(i -> IntStream.range(0, KERNEL.length)
                        .mapToDouble(k -> KERNEL[k]
                                * BLOCKS[
                                        Math.floorMod(i / COLUMNS - k / 3 + 1, ROWS) * COLUMNS
                                                + Math.floorMod(i % COLUMNS - k % 3 + 1, COLUMNS)])
                        .sum())
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"true,false,false", "false,false,true", "false,true,true", "true,false,true", "true,true,true"})
    void eachKindOfMeasurementIsUndone(boolean blur, boolean fourier, boolean mask) throws IOException {
        double[] seen = blur ? blurred() : BLOCKS;
        SignalArray truth = new SignalArray(ROWS, COLUMNS, false, BLOCKS, Form.TABLE);
        double[] data = fourier
                ? Operators.fourier(SHAPE).apply(truth.with(seen).asComplex().values())
                : seen.clone();
        double[] kept = halfMask();
        Arrays.setAll(data, i -> mask && kept[fourier ? i / 2 : i] == 0 ? Double.NaN : data[i]);
        List<Object> flags = new ArrayList<>(
                List.of("recover", image("data.npy", data), "--basis haar --levels 3 --p 0.5 --lambda 1e-5 --json"));
        flags.addAll(blur ? List.of("--blur", save("kernel.csv", 2, 3, KERNEL)) : List.of());
        flags.addAll(mask ? List.of("--mask", image("mask.png", kept)) : List.of());
        flags.addAll(List.of(
                fourier ? "--fourier" : "",
                "--out",
                folder.resolve("x.npy"),
                "--reference",
                image("truth.png", BLOCKS)));
        Run run = Run.of(flags.toArray());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(load(folder.resolve("x.npy")).values())
                .containsExactly((fourier ? truth.asComplex() : truth).values(), within(1e-4));
        JsonNode json = run.json();
        assertThat(json.get("nonzeros").asInt()).isEqualTo(6);
        assertThat(json.get("measured").asDouble())
                .isEqualTo(mask ? Arrays.stream(kept).sum() : kept.length);
        assertThat(json.get("psnr").asDouble()).isGreaterThan(80);
        assertThat(json.get("data_psnr").asDouble()).isBetween(1.0, 40.0);
    }

    @Test
    void theCoarsestScaleCanStayUnpenalised() throws IOException {
        Path data = save("data.npy", 5, 1, 1, 3, 6, 10, 7);
        Path out = folder.resolve("x.npy");
        Run.of("recover", data, "--basis haar --levels 1 --p 1 --lambda 100 --out", out);
        assertThat(load(out).values()).containsOnly(0);
        Run run = Run.of(
                "recover",
                data,
                "--basis haar --levels 1 --p 1 --lambda 100 --keep-coarse --json --reference",
                data,
                "--out",
                out);
        assertThat(load(out).form()).isEqualTo(Form.ONE_DIMENSION);
        assertThat(load(out).values()).containsExactly(new double[] {2, 2, 8, 8, 7}, within(1e-6));
        assertThat(run.json().get("psnr").asDouble()).isCloseTo(10 * Math.log10(100 / 2.0), within(1e-5));
        assertThat(run.json().get("data_psnr").isNull()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"db4", "dct", "fourier", "hadamard", "identity"})
    void aResidualBoundIsMetInEveryBasis(String basis) throws IOException {
        double[] data = new Random(2).doubles(32).toArray();
        Path out = folder.resolve("x.npy");
        Run run = Run.of("recover", save("data.npy", 4, 8, data), "--p 1 --residual 0.5 --basis", basis, "--out", out);
        assertThat(run.status()).as(run.err()).isZero();
        double[] x = load(out).asComplex().values();
        assertThat(IntStream.range(0, x.length)
                        .mapToDouble(i -> x[i] - (i % 2 == 0 ? data[i / 2] : 0))
                        .reduce(0, Math::hypot))
                .isBetween(0.5 * (1 - 1e-4), 0.5 + 1e-12);
    }

    @Test
    void aNoiseLevelGivesLambda() throws IOException {
        Run run = Run.of("recover", image("data.png", BLOCKS), "--p 1 --noise 0.01 --json");
        assertThat(run.json().get("lambda").asDouble())
                .isCloseTo(0.01 * Math.sqrt(2 * Math.log(BLOCKS.length)), within(1e-9));
    }

    @Test
    void aLimitStillWritesTheBestPointAndTheReport() throws IOException {
        Path page = folder.resolve("report.html");
        Run run = Run.of(
                "recover",
                image("<b>.png", blurred()),
                "--blur",
                image("kernel.png", halfMask()),
                "--p 0.5 --lambda 1e-9 --max-products 20 --json --out",
                folder.resolve("x.png"),
                "--report",
                page);
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.json().get("products").asInt()).isBetween(1, 20);
        assertThat(load(folder.resolve("x.png")).form()).isEqualTo(Form.PNG_8);
        String html = Files.readString(page);
        assertThat(html).contains("&lt;b&gt;.png", "Objective", "stopped early").doesNotContain("<b>", "<script");
        List<String> pictures = Pattern.compile("src='data:image/png;base64,([^']*)'")
                .matcher(html)
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(pictures).hasSize(2);
        for (int k = 0; k < 2; k++) {
            Path shown =
                    Files.write(folder.resolve("shown.png"), Base64.getDecoder().decode(pictures.get(k)));
            assertThat(load(shown).values())
                    .isEqualTo(
                            load(folder.resolve(k == 0 ? "<b>.png" : "x.png")).values());
        }
    }

    @Test
    void theReportOfASignalDrawsOnlyItsMeasuredSamples() throws IOException {
        Path page = folder.resolve("report.html");
        Path data = save("data.npy", 6, 1, 5, Double.NaN, 6, 7, Double.NaN, 8);
        Run.of("recover", data, "--mask", save("mask.npy", 6, 1, 1, 0, 1, 1, 0, 1), "--p 1 --lambda 1 --report", page);
        String html = Files.readString(page);
        assertThat(html.substring(0, html.indexOf("The measured samples.")).split("\\dh0"))
                .hasSize(1 + 4);
    }

    @Test
    void badInputIsNamedAndNothingIsWritten() throws IOException {
        Path data = image("data.png", BLOCKS);
        Path gap = save("gap.npy", 2, 2, 1, 2, Double.NaN, 4);
        Path cut = Files.write(folder.resolve("cut.png"), Arrays.copyOf(Files.readAllBytes(data), 50));
        Map<String, List<Object>> faults = Map.ofEntries(
                Map.entry(
                        "turned.npy is 24 x 16, but " + data + " is 16 x 24",
                        List.of(data, "--mask", save("turned.npy", COLUMNS, ROWS, BLOCKS))),
                Map.entry("gap.npy: row 2, column 1 is NaN", List.of(gap)),
                Map.entry(
                        "tall.csv: the kernel is 17 x 2, which is larger",
                        List.of(data, "--blur", save("tall.csv", 17, 2, new double[34]))),
                Map.entry("flat.npy has one dimension", List.of(data, "--blur", save("flat.npy", 3, 1, 1, 1, 1))),
                Map.entry(
                        "the kernel is all zeros",
                        List.of(data, "--blur", image("zeros.npy", new double[BLOCKS.length]))),
                Map.entry(
                        "black.png: the mask is empty",
                        List.of(data, "--mask", image("black.png", new double[BLOCKS.length]))),
                Map.entry("--levels is 5, but a signal of 16 x 24 allows at most 4", List.of(data, "--levels 5")),
                Map.entry("--levels needs a wavelet", List.of(data, "--levels 2 --basis dct")),
                Map.entry("--basis is db21", List.of(data, "--basis db21")),
                Map.entry("powers of two", List.of(data, "--basis hadamard")),
                Map.entry("cannot hold a Fourier transform", List.of(data, "--fourier")),
                Map.entry("CSV cannot hold complex numbers", List.of(data, "--basis fourier")),
                Map.entry("give only one", List.of(data, "--noise 1")),
                Map.entry("cut.png: the file is truncated", List.of(cut)));
        Path out = folder.resolve("x.csv");
        faults.forEach((message, flags) -> {
            Run run = Run.of(Stream.concat(Stream.of("recover --p 1 --lambda 1 --out", out), flags.stream())
                    .toArray());
            assertThat(run.err()).contains(message);
            assertThat(run.status()).isEqualTo(2);
            assertThat(out).doesNotExist();
        });
        assertThat(Run.of("recover --p 1 --lambda 1", data, "--out", data).err())
                .contains("would replace the input");
    }

    @Test
    void aSolvesLimitOnThreadsReachesItsOperator() {
        List<Integer> limits = new ArrayList<>();
        Operator recording = new Operator() {
            @Override
            public int rows() {
                return 1;
            }

            @Override
            public int columns() {
                return 1;
            }

            @Override
            public void apply(double[] x, double[] image) {
                image[0] = x[0];
            }

            @Override
            public void applyTransposed(double[] y, double[] image) {
                image[0] = y[0];
            }

            @Override
            public Operator withThreads(int threads) {
                limits.add(threads);
                return this;
            }
        };
        Problem problem = Problem.leastSquares(Matrix.of(Operators.stack(recording, recording)), new double[] {1, 2});
        Quasinorm.solve(
                problem.withIntercept(), Penalty.lp(1, 0.1), Options.defaults().withThreads(1));
        assertThat(limits).last().isEqualTo(1);
    }
}
