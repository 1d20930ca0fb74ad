package dev.quasinorm.io.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.Feature;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFilesTest {
    @TempDir
    private Path folder;

    private static String versionOne() throws IOException {
        return version(1);
    }

    /** Users hold files like these, so they must never be changed. */
    private static String version(int number) throws IOException {
        try (InputStream in = ModelFilesTest.class.getResourceAsStream("version-" + number + ".json")) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private SavedModel saved(List<Feature> features, double... coefficients) throws IOException {
        Provenance provenance =
                Provenance.of("test").withData(file("data.csv", "abc")).withOptions(Map.of("seed", "1"));
        return new SavedModel(
                new Schema("y", features, Map.of(), Optional.empty(), OptionalInt.empty()),
                Model.of(Loss.huber(0.1), List.of(), coefficients, 1 / 3.0),
                Penalty.lp(0.7, 1e-300),
                provenance);
    }

    private SavedModel reopened(SavedModel model) throws IOException {
        Path file = folder.resolve("model.json");
        ModelFiles.write(file, model);
        return ModelFiles.read(file);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true"})
    void aVersionOneFileOpensAndPredictsKnownValues(String encoding, boolean marked) throws IOException {
        byte[] bytes = ((marked ? "\uFEFF" : "") + versionOne()).getBytes(encoding);
        SavedModel saved = ModelFiles.read(Files.write(folder.resolve("model.json"), bytes));
        Matrix rows = saved.readFeatures(file("new.csv", "site,dose\nOslo,2\nTromsø,4\n"), notice -> {});
        assertThat(saved.model().predict(rows)).containsExactly(-0.5, 2);
        assertThat(saved.model().classify(rows)).containsExactly("no", "yes");
    }

    @Test
    void aVersionTwoFileOpensPredictsKnownValuesAndIsWrittenBackAlike() throws IOException {
        SavedModel saved = ModelFiles.read(file("old.json", version(2)));
        PredictionTable rows = saved.read(
                file("new.csv", "site,age,seen,log years\nOslo,8,03/01/1970,1\n,,1970-01-05,\nBern,0,,0\n"),
                PredictionRequest.defaults(),
                notice -> {});
        assertThat(saved.model().predict(rows.features(), rows.offsets().orElseThrow()))
                .containsExactly(new double[] {Math.exp(3.75), Math.exp(1.75), Math.exp(0.25)}, within(1e-12));
        reopened(saved);
        assertThat(Files.readAllLines(folder.resolve("model.json")))
                .isEqualTo(version(2).lines().toList());
    }

    @Test
    void aModelOfAmountsTakesPlainNumbersButNoneWhoseMarkIsInDoubt() throws IOException {
        SavedModel saved = new SavedModel(
                new Schema(
                        "y",
                        List.of(Feature.of("price")),
                        Map.of("price", Notation.AMOUNT),
                        Optional.empty(),
                        OptionalInt.empty()),
                Model.of(Loss.squared(), List.of(), new double[] {2}, 0),
                Penalty.lp(1, 1),
                Provenance.of("test"));
        Matrix rows = saved.readFeatures(file("plain.csv", "price;n\n1200;1\n0,5;2\n"), notice -> {});
        assertThat(saved.model().predict(rows)).containsExactly(2400, 1);
        Path doubtful = file("doubtful.csv", "price;n\n1.200;1\n950;2\n");
        assertThatThrownBy(() -> saved.readFeatures(doubtful, notice -> {}))
                .hasMessageContaining("\"1.200\" is ambiguous");
    }

    @Test
    void anOffsetCannotBeAFeatureToo() throws IOException {
        Path file = file("model.json", version(2).replace("log years", "site"));
        assertThatThrownBy(() -> ModelFiles.read(file))
                .hasMessageContaining("\"site\" is both a feature and the offset");
    }

    @Test
    void aMultinomialModelComesBackExactly() throws IOException {
        Model model = Model.of(
                Loss.multinomial(), List.of("a", "b", "c"), new double[][] {{1, 0}, {2, 0}, {-3, 0}}, new double[] {
                    4, 5, 6
                });
        Schema schema = new Schema(
                "y", List.of(Feature.of("u"), Feature.of("v")), Map.of(), Optional.empty(), OptionalInt.empty());
        SavedModel read = reopened(new SavedModel(schema, model, Penalty.lp(1, 0), Provenance.of("test")));
        assertThat(read.model())
                .isEqualTo(Model.of(
                        Loss.multinomial(), model.classes(), new double[][] {{1}, {2}, {-3}}, new double[] {4, 5, 6}));
        Path cut =
                file("cut.json", Files.readString(folder.resolve("model.json")).replace(", -3.0", ""));
        assertThatThrownBy(() -> ModelFiles.read(cut))
                .hasMessageContainingAll("features[0].coefficients", "a list of 3 numbers");
    }

    @Test
    void aModelWithoutFillsMarksTheRowsThatItCannotAnswer() throws IOException {
        SavedModel saved = ModelFiles.read(file("old.json", versionOne()));
        Path table = file("new.csv", "site,dose\nOslo,\n,4\n");
        assertThat(saved.read(table, PredictionRequest.defaults(), notice -> {}).unfilledRows())
                .containsExactly(0);
        assertThatThrownBy(() -> saved.readFeatures(table, notice -> {}))
                .hasMessageContainingAll("line 2, column 2", "line 3, column 1");
    }

    @Test
    void numbersNamesAndProvenanceComeBackExactly() throws IOException {
        List<Feature> features = List.of(Feature.of("a\"\n<b>"), Feature.indicator("c=d", "é"), Feature.of("e"));
        double[] values = {0.1 + 0.2, Double.MIN_VALUE, -Double.MAX_VALUE};
        SavedModel written = saved(features, values);
        SavedModel read = reopened(written);
        assertThat(read.model().coefficients()).containsExactly(values);
        assertThat(read).usingRecursiveComparison().isEqualTo(written);
        assertThat(read.provenance().dataBytes()).contains(3L);
        assertThat(read.provenance().dataSha256())
                .contains("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    }

    @Test
    void aModelOfDataThatWereNeverInAFileComesBackToo() throws IOException {
        Model model = Model.of(Loss.squared(), List.of(), new double[] {2}, 1);
        SavedModel written = new SavedModel(
                new Schema("y", List.of(Feature.of("a")), Map.of(), Optional.empty(), OptionalInt.of(2)),
                model,
                Penalty.lp(1, 0),
                Provenance.of("test"));
        assertThat(reopened(written)).usingRecursiveComparison().isEqualTo(written);
        assertThat(written.provenance().dataFile()).isEmpty();
    }

    @Test
    void keepsOnlyTheColumnsInUseButAllTheirLevels() throws IOException {
        List<Feature> features = List.of(Feature.of("a"), Feature.indicator("b", "x"), Feature.indicator("b", "y"));
        assertThat(reopened(saved(features, 0, 0, 5)).features()).isEqualTo(features.subList(1, 3));
        assertThat(reopened(saved(features, 0, 0, 0)).features()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\" : 1 | \"version\" : 3 | version 3, but this release reads up to version 2",
                "\"version\" : 1 | \"version\" : 0.5 | version must be a whole number",
                "quasinorm-model | other | is not a Quasinorm model",
                "0.25 | \"0.25\" | features[0].coefficient is \"0.25\"",
                "0.25 | 1e999 | must be a finite number",
                "0.25 | 0,25 | line 12",
                "\"intercept\" | \"offset\" | intercept is missing",
                "\"intercept\" | \"p\" | repeats a key",
                "Tromsø | Oslo | \"site=Oslo\" appears twice",
                "logistic | gamma | the loss is 'gamma'",
                "\"yes\" | \"no\" | cannot have the classes",
                "2026-12-20T | Sunday | provenance.time"
            })
    void aFaultIsNamedWithItsPlace(String sound, String damaged, String message) throws IOException {
        Path file = file("model.json", versionOne().replace(sound, damaged));
        assertThatThrownBy(() -> ModelFiles.read(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("model.json", message);
    }

    @Test
    void aFileCutShortAnywhereIsRefused() throws IOException {
        String whole = versionOne().strip();
        for (int length = 0; length < whole.length(); length += 7) {
            Path file = file("model.json", whole.substring(0, length));
            assertThatThrownBy(() -> ModelFiles.read(file)).isInstanceOf(InvalidInputException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b\n1,2\n", "1,2\n", "[]", "{\"status\": \"converged\"}"})
    void anotherKindOfFileIsCalledForeign(String text) throws IOException {
        Path file = file("other", text);
        assertThatThrownBy(() -> ModelFiles.read(file)).hasMessageContaining("is not a Quasinorm model");
    }
}
