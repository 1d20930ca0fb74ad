package dev.quasinorm.io.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.Feature;
import dev.quasinorm.io.Preparation;
import dev.quasinorm.io.Table;
import dev.quasinorm.io.TableFiles;
import dev.quasinorm.io.TableRequest;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Feeds models and tables of random make-up to their readers. It takes the system properties of {@code FuzzTest}. */
class ModelFuzzTest {
    private static final int ROUNDS = Integer.getInteger("quasinorm.fuzz.rounds", 300);
    private static final long SEED = Long.getLong("quasinorm.fuzz.seed", 1);
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Values in JSON, but with single quotes. */
    private static final String VALUES =
            "null;true;0;-1;2;1e308;1e999;4294967296;[];{};[1,2,3];['a','b'];['a','b','c'];"
                    + "['a','a'];[{}];'';'NA';'1';'age';'site';'log years';'multinomial';'logistic';'huber';'logical';"
                    + "'amount';'date';{'column':'age'}";

    private static final List<String> KEYS =
            List.of("level", "fill", "notation", "offset", "unnamed_columns", "intercepts", "classes", "loss");

    /** Cells of one kind in each row. */
    private static final List<String> KINDS = List.of(
            "1;2.5;-3;0;1e3",
            "a;b;B;c d;c  d;007",
            "True;FALSE;true;1;0",
            "0;1;2;3+;1.0",
            "2024-01-31;2024-02-01 06:00;1999-12-31T23:59:59Z",
            "31/01/2024;01/02/2024;5/6/24",
            "01/31/2024;01/02/2024;Jan 5, 2024",
            "$1,200.50;$3;($4);$1,200",
            "12%;0.5%;-3%",
            "1,200;12,500;1,000,000;7",
            "08:30;6:30:15 PM;36:00:00");

    private static final List<String> ODD = List.of("", "NA", "?", "-", "none", "inf", "x", "1", "2024-02-30", "9%");

    @TempDir
    private Path folder;

    private final Random random = new Random(SEED);

    @ParameterizedTest
    @ValueSource(strings = {"version-1.json", "version-2.json", "multinomial"})
    void aDamagedModelIsRefusedOrElseCanBeSavedAndUsed(String sample) throws IOException {
        JsonNode sound =
                sample.endsWith(".json") ? JSON.readTree(getClass().getResourceAsStream(sample)) : multinomial();
        Path table = Files.writeString(
                folder.resolve("new.csv"), "site,dose,age,seen,log years\nOslo,1,8,03/01/1970,1\n,,,1970-01-05,\n");
        Path file = folder.resolve("model.json");
        int used = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String text = damaged(sound.deepCopy()).toString();
            Files.writeString(file, text);
            try {
                SavedModel saved = ModelFiles.read(file);
                ModelFiles.write(file, saved);
                assertThatCode(() -> assertThat(ModelFiles.read(file).model()).isEqualTo(saved.model()))
                        .as(text)
                        .doesNotThrowAnyException();
                Matrix rows = saved.read(table, PredictionRequest.defaults(), notice -> {})
                        .features();
                assertThat(rows.columns()).as(text).isEqualTo(saved.model().coefficients(0).length);
                assertThat(rows.rows()).as(text).isEqualTo(2);
                used++;
            } catch (InvalidInputException refusal) {
                assertThat(refusal).as(text).hasMessageStartingWith(folder.toString());
            }
        }
        assertThat(used).isBetween(ROUNDS / 10, ROUNDS * 9 / 10);
    }

    private JsonNode multinomial() throws IOException {
        Model model = Model.of(
                Loss.multinomial(), List.of("a", "b", "c"), new double[][] {{1}, {2}, {-3}}, new double[] {4, 5, 6});
        Path file = folder.resolve("sound.json");
        ModelFiles.write(file, saved(List.of(Feature.of("age")), Map.of(), model));
        return JSON.readTree(file.toFile());
    }

    private static SavedModel saved(List<Feature> features, Map<String, Notation> notations, Model model) {
        return new SavedModel(
                new Schema("y", features, notations, Optional.empty(), OptionalInt.empty()),
                model,
                Penalty.lp(1, 0),
                Provenance.of("test"));
    }

    /** Removes, replaces or adds a value somewhere. The file stays JSON, so that the parser does not stop it. */
    private JsonNode damaged(JsonNode root) throws IOException {
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            JsonNode parent = any(containers(root).toList());
            JsonNode value = JSON.readTree(any(List.of(VALUES.replace("'", "\"").split(";"))));
            boolean removes = random.nextInt(4) == 0;
            if (parent instanceof ObjectNode object) {
                String key =
                        any(Stream.concat(object.properties().stream().map(Map.Entry::getKey), Stream.of(any(KEYS)))
                                .toList());
                object.set(key, value);
                object.remove(removes ? List.of(key) : List.of());
            } else if (removes) {
                ((ArrayNode) parent).remove(0);
            } else {
                ((ArrayNode) parent)
                        .add(
                                parent.isEmpty() || random.nextBoolean()
                                        ? value
                                        : parent.get(0).deepCopy());
            }
        }
        return root;
    }

    private static Stream<JsonNode> containers(JsonNode node) {
        return node.isContainerNode()
                ? Stream.concat(Stream.of(node), node.valueStream().flatMap(ModelFuzzTest::containers))
                : Stream.empty();
    }

    @Test
    void predictionReadsEachRowAsFittingDidEvenFromAPartOfTheTable() throws IOException {
        TableRequest request = TableRequest.forTarget("y").withPreparation(Preparation.AUTOMATIC);
        int prepared = 0;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> lines = randomTable();
            Table table;
            try {
                table = TableFiles.read(Files.write(folder.resolve("all.csv"), lines), request, notice -> {});
            } catch (InvalidInputException refusal) {
                continue;
            }
            prepared++;
            int height = 1 + random.nextInt(lines.size() - 1);
            Matrix part = usingEveryFeature(table)
                    .read(
                            Files.write(folder.resolve("part.csv"), lines.subList(0, 1 + height)),
                            PredictionRequest.defaults(),
                            notice -> {})
                    .features();
            assertThat(firstRows(part, height))
                    .as("%d of %s", height, lines)
                    .isEqualTo(firstRows(table.matrix(), height));
        }
        assertThat(prepared).isGreaterThan(ROUNDS / 3);
    }

    private List<String> randomTable() {
        List<List<String>> columns =
                Stream.generate(() -> List.of(any(KINDS).split(";"))).limit(2).toList();
        return Stream.concat(
                        Stream.of("y,u,v"),
                        IntStream.range(0, 2 + random.nextInt(40))
                                .mapToObj(row -> columns.stream()
                                        .map(cells -> any(random.nextInt(25) == 0 ? ODD : cells))
                                        .collect(Collectors.joining("\",\"", row + ",\"", "\""))))
                .toList();
    }

    private static SavedModel usingEveryFeature(Table table) {
        Map<String, Notation> notations = new HashMap<>();
        table.features()
                .forEach(feature -> table.notation(feature.column())
                        .flatMap(Notation::named)
                        .ifPresent(notation -> notations.put(feature.column(), notation)));
        double[] ones = table.features().stream().mapToDouble(feature -> 1).toArray();
        return saved(table.features(), notations, Model.of(Loss.squared(), List.of(), ones, 0));
    }

    private static List<Double> firstRows(Matrix matrix, int height) {
        int width = matrix.columns();
        return IntStream.range(0, height * width)
                .mapToObj(k -> matrix.get(k / width, k % width))
                .toList();
    }

    private <T> T any(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
