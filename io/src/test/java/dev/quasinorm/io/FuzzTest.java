package dev.quasinorm.io;

import static dev.quasinorm.io.Binaries.join;
import static dev.quasinorm.io.Binaries.row;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.signal.SignalReader;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.ModelColumns;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.table.prediction.FeatureReader;
import dev.quasinorm.io.internal.table.prediction.PredictionRules;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Damages valid files at random. The system properties below give a longer or a different run. */
@Tag("slow")
class FuzzTest extends FileFixtures {
    private static final int ROUNDS = Integer.getInteger("quasinorm.fuzz.rounds", 100);
    private static final long SEED = Long.getLong("quasinorm.fuzz.seed", 1);

    private static final List<String> TOKENS = List.of(
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\"",
            "\"\"",
            "#",
            "%",
            ":",
            "-",
            ".",
            "0",
            "1",
            "e999",
            "NA",
            "y",
            "ZZZZZ",
            "sep=;\n",
            "/",
            "$",
            "(",
            "T",
            " PM",
            "|",
            "<",
            "&",
            "[",
            "2147483647",
            "99999999999999999999",
            "\0\0\0\0",
            "\377\377\377\377",
            "\377\377\377\177",
            "\377\376");

    /** Makes a file, in which one layer has passed through the given damage. */
    private interface Sample {
        byte[] with(Function<byte[], byte[]> damage) throws IOException;
    }

    private static Sample text(String lines) {
        return damage -> damage.apply(lines.getBytes(UTF_8));
    }

    /** Damages one member before it is packed, so that the checksum does not give it away. */
    private static Sample archive(Map<String, byte[]> members) {
        Random choice = new Random(SEED);
        return damage -> {
            Map<String, byte[]> copy = new TreeMap<>(members);
            String name = List.copyOf(copy.keySet()).get(choice.nextInt(copy.size()));
            copy.put(name, damage.apply(copy.get(name)));
            return Binaries.zip(copy);
        };
    }

    static Stream<Arguments> samples() {
        byte[] array = npy(false, "(2, 2)", 1, 2, 3, 4);
        byte[] dense = Binaries.dense("A", 2, 1, 2, 3, 4);
        byte[] sparse = Binaries.sparse("A", new int[] {0, 1, 2}, new int[] {1, 0}, 5, 6);
        Map<String, byte[]> rows = Binaries.sparseNpz("csr", new int[] {0, 2, 3}, new int[] {0, 2, 2}, 1, 2, 3);
        Map<String, Sample> samples = new TreeMap<>();
        samples.put("numbers", text("1,2.5\n3,4\n"));
        samples.put("table", text("Title\n# note\n\"\";y;a;c\nr1;1,5;2;\"u\"\nr2;3;NA;v\n"));
        samples.put("spaces", text("y a c\n\"1\" 1 2 u\n\"2\" 3 4 v\n"));
        samples.put("libsvm", text("+1 1:0.5 3:2 # note\n-1 qid:1 2:4 0:1\n"));
        samples.put("coordinates", text("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 6\n"));
        samples.put("array", text("%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n"));
        samples.put("npy", damage -> damage.apply(array));
        samples.put("gzip", damage -> damage.apply(Binaries.gzip(array)));
        samples.put("gzip content", damage -> Binaries.gzip(damage.apply(array)));
        samples.put("mat", damage -> Binaries.mat(damage.apply(dense)));
        samples.put("sparse mat", damage -> Binaries.mat(Binaries.compressed(damage.apply(sparse))));

        samples.put("zip", damage -> damage.apply(Binaries.zip(rows)));
        samples.put("csr", archive(rows));
        samples.put("coo", archive(Binaries.sparseNpz("coo", new int[] {1, 0}, new int[] {2, 0}, 1, 2)));
        samples.put("xlsx", archive(Binaries.workbook(row("y", "a", "c") + row(1, 2, "u") + row(3, 4.5, "v"))));
        String cells = row("<c r='A1' t='s'><v>000000000</v></c>", "<c r='B1'><v>2</v></c>");
        samples.put(
                "xlsx references",
                damage -> Binaries.zip(Binaries.workbook(new String(damage.apply(cells.getBytes(UTF_8)), UTF_8))));
        samples.put("xlsx zip", damage -> damage.apply(Binaries.zip(Binaries.workbook(row(1, 2)))));
        samples.putAll(level4Samples());
        samples.putAll(tableSamples());
        samples.putAll(complexSamples());
        samples.putAll(pngSamples());
        return samples.entrySet().stream().map(sample -> arguments(sample.getKey(), sample.getValue()));
    }

    private static Map<String, Sample> level4Samples() {
        byte[] dense = Binaries.level4("A", 0, 2, false, 1, 2, 3, 4);
        byte[] text = Binaries.level4("T", 1, 1, false, 'a');
        return Map.of(
                "mat 4", damage -> damage.apply(dense),
                "mat 4 after text", damage -> damage.apply(join(text, dense)),
                "sparse mat 4", damage -> damage.apply(Binaries.level4("A", 2, 2, false, 1, 2, 2, 2, 5, 0)),
                "complex mat 4", damage -> damage.apply(Binaries.level4("A", 0, 2, true, 1, 2, 3, 4)),
                "complex sparse mat 4",
                        damage -> damage.apply(Binaries.level4("A", 2, 2, false, 1, 2, 2, 2, 5, 0, 6, 0)));
    }

    /** Tables that only preparation makes numbers of, or that are saved in an unusual way. */
    private static Map<String, Sample> tableSamples() {
        String accented = "y,a,c,\u00e9\n1,2,\u0161,5\n3,4,u,7\n";
        String dated = row("y", "a", "c")
                + row(1, "<c s='1'><v>45292.5</v></c>", "<c t='b'><v>1</v></c>")
                + row(2, "<c t='d'><v>2024-01-05T08:30:00</v></c>", "<c t='b'><v>0</v></c>");
        String styles = "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]d\\-mmm [h]:mm'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>";
        Map<String, Sample> samples = new TreeMap<>();
        samples.put(
                "dates", text("y,a,c\n1,31/01/2024,5 Jan 24\n2,1/2/24 6:30 PM,Feb 2024\n3,3/2/24,\"Mar 3, 2024\"\n"));
        samples.put("times", text("y,a,c\n1,2024-01-31T06:00:01.5+01:00,08:30\n2,20240201T120000,36:00:00\n"));
        samples.put("amounts", text("y;a;c\n1;$1,200.50;12%\n2;($4);0,5 %\n3;-$7;NA\n"));
        samples.put("gaps", text("y,a,c\n1,,True\n2,3,\nNA,4,false\n4,?,FALSE\n5,6,true\n"));
        samples.put("long cells", text("# y,a,c\n1,2,\"u\nv\"\n\n3,4,\"\"\"\"\n"));
        samples.put("bars", text("y|a|c\n1|2|u\n3|4|v\n"));
        samples.put("tabs and spaces", text("y a\tc\n1\t2  3\n4 5\t6\n"));
        samples.put("utf-16", damage -> damage.apply(accented.getBytes(UTF_16)));
        samples.put("code page", damage -> damage.apply(accented.getBytes(Charset.forName("windows-1250"))));
        samples.put(
                "xlsx dates",
                damage -> Binaries.zip(Binaries.workbook(new String(damage.apply(dated.getBytes(UTF_8)), UTF_8))));
        samples.put("xlsx styles", damage -> {
            Map<String, byte[]> members = Binaries.workbook(dated);
            members.put("xl/styles.xml", damage.apply(styles.getBytes(UTF_8)));
            return Binaries.zip(members);
        });
        return samples;
    }

    private static Map<String, Sample> complexSamples() {
        byte[] array = Binaries.complexArray("(2, 2)", 1, 2, 3, 4, 5, 6, 7, 8);
        byte[] dense = Binaries.complexDense(new double[] {1, 2}, 3, 4);
        byte[] sparse = Binaries.complexSparse(new int[] {0, 1, 2}, new int[] {1, 0}, new double[] {5, 6}, 7, 8);
        Map<String, Sample> samples = new TreeMap<>();
        samples.put("complex npy", damage -> damage.apply(array));
        samples.put("complex gzip content", damage -> Binaries.gzip(damage.apply(array)));
        samples.put("complex mat", damage -> Binaries.mat(damage.apply(dense)));
        samples.put("complex sparse mat", damage -> Binaries.mat(Binaries.compressed(damage.apply(sparse))));
        samples.put(
                "complex csr",
                archive(Binaries.complexSparseNpz("csr", new int[] {0, 1, 2}, new int[] {2, 0}, 1, 2, 3, 4)));
        samples.put("complex array", text("%%MatrixMarket matrix array complex symmetric\n2 2\n1 2\n3 4\n5 6\n"));
        samples.put(
                "complex coordinates",
                text("%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 5 0\n2 1 6 7\n"));
        return samples;
    }

    /** All but the first damage a part before its checksum is taken. */
    private static Map<String, Sample> pngSamples() {
        byte[] header = Pngs.header(2, 2, 8, Pngs.GREY, false);
        byte[] lines = Pngs.bytes(1, 10, 20, 4, 30, 40);
        return Map.of(
                "png", damage -> damage.apply(Pngs.png(header, Pngs.packed(lines))),
                "png header", damage -> Pngs.png(damage.apply(header), Pngs.packed(lines)),
                "png data", damage -> Pngs.png(header, damage.apply(Pngs.packed(lines))),
                "png lines",
                        damage -> Pngs.png(Pngs.header(1, 2, 16, Pngs.GREY, true), Pngs.packed(damage.apply(lines))),
                "png palette",
                        damage -> Pngs.row(
                                2,
                                4,
                                Pngs.PALETTE,
                                Pngs.bytes(1),
                                Pngs.chunk("PLTE", damage.apply(new byte[6])),
                                Pngs.chunk("tRNS", damage.apply(Pngs.bytes(255)))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("samples")
    void everyDamagedFileEndsInAResultOrARefusal(String name, Sample sample) throws IOException {
        assertThat(readings(file(sample.with(bytes -> bytes))))
                .as("the sound file is read")
                .anyMatch(reading -> catchThrowable(reading) == null);
        Random random = new Random(SEED + name.hashCode());
        for (int round = 0; round < ROUNDS; round++) {
            byte[] content = sample.with(bytes -> damaged(bytes, random));
            Path file = Files.write(folder.resolve("case" + round), content);
            for (ThrowingCallable reading : readings(file)) {
                Throwable failure = catchThrowable(reading);
                if (failure != null) {
                    assertThat(failure)
                            .as(() -> HexFormat.of().formatHex(content))
                            .isInstanceOf(InvalidInputException.class)
                            .hasMessageStartingWith(file + ": ")
                            .hasMessageNotContaining("does not fit in Java's heap");
                }
            }
            file.toFile().delete();
        }
    }

    private static List<ThrowingCallable> readings(Path file) {
        TableRequest named =
                TableRequest.forTarget("y").withCategorical(List.of("c")).withDropMissing(true);
        TableRequest prepared = TableRequest.forTarget("y").withPreparation(Preparation.AUTOMATIC);
        TableRequest withRoles =
                prepared.withOffset("a").withFoldBy("c").withDayFirst(true).withEncoding("cp1250");
        List<Feature> wanted = List.of(Feature.of("a"), Feature.indicator("c", "u"));
        ModelColumns dated = new ModelColumns(
                List.of(new FeatureTerm("a", Optional.empty())),
                Map.of("a", Notation.DAY_FIRST),
                Set.of("a"),
                Optional.empty(),
                Optional.empty());
        return List.of(
                () -> MatrixFiles.readMatrix(file),
                () -> MatrixFiles.readVector(file),
                () -> MatrixFiles.readColumns(file, notice -> {}),
                () -> MatrixFiles.readComplexMatrix(file, Precision.AS_STORED, notice -> {}),
                () -> MatrixFiles.readComplexColumns(file, notice -> {}),
                () -> SignalReader.read(file, 64, notice -> {}),
                () -> TableFiles.read(file, named, notice -> {}),
                () -> TableFiles.read(file, prepared, notice -> {}),
                () -> TableFiles.read(file, withRoles, notice -> {}),
                () -> TableFiles.read(file, TableRequest.forTarget("1"), notice -> {}),
                () -> TableFiles.readFeatures(file, wanted, notice -> {}),
                () -> FeatureReader.read(
                        file, dated, new PredictionRules(false, List.of("c"), Conventions.NONE), notice -> {}));
    }

    private static byte[] damaged(byte[] original, Random random) {
        byte[] bytes = original;
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int from = random.nextInt(bytes.length + 1);
            byte[] insert = switch (random.nextInt(4)) {
                case 0 -> new byte[0];
                case 1 -> new byte[] {(byte) random.nextInt(256)};
                default -> TOKENS.get(random.nextInt(TOKENS.size())).getBytes(ISO_8859_1);
            };
            int removed = switch (random.nextInt(8)) {
                case 0 -> random.nextInt(bytes.length + 1);
                case 1, 2 -> random.nextInt(3);
                default -> insert.length;
            };
            bytes = join(
                    Arrays.copyOf(bytes, from),
                    insert,
                    Arrays.copyOfRange(bytes, Math.min(from + removed, bytes.length), bytes.length));
        }
        return bytes;
    }
}
