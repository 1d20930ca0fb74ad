package dev.quasinorm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.quasinorm.io.internal.output.CsvTable;
import dev.quasinorm.io.internal.output.OutputFile;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest extends FileFixtures {
    private static String written(CsvTable table) throws IOException {
        StringWriter out = new StringWriter();
        table.writeTo(out);
        return out.toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "+1", "AML", "-", "a=b", "-1.5e3", "900 nm"})
    void leavesPlainLabelsAsTheyAre(String text) throws IOException {
        assertThat(written(new CsvTable(Map.of(text, List.of(text))))).isEqualTo(text + "\n" + text + "\n");
    }

    static Stream<Arguments> risky() {
        return Stream.of(
                arguments("=A1", "'=A1"),
                arguments("-1+A1", "'-1+A1"),
                arguments("@SUM(A1)", "'@SUM(A1)"),
                arguments("\t+A1", "\"'\t+A1\""),
                arguments("a;=A1", "\"a;=A1\""),
                arguments("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\""),
                arguments("", "\"\""));
    }

    @ParameterizedTest
    @MethodSource("risky")
    void keepsNamesAndCellsAsText(String text, String cell) throws IOException {
        assertThat(written(new CsvTable(Map.of(text, List.of(text))))).isEqualTo(cell + "\n" + cell + "\n");
    }

    @Test
    void writesColumnsSideBySideInUtf8() throws IOException {
        CsvTable table = new CsvTable(new TreeMap<>(Map.of("Größe", List.of("a", "b"), "p", List.of("-0.1", "2.0"))));
        table.writeTo(OutputFile.at(folder.resolve("out.csv")));
        assertThat(Files.readString(folder.resolve("out.csv"))).isEqualTo("Größe,p\na,-0.1\nb,2.0\n");
        assertThatThrownBy(() -> new CsvTable(new TreeMap<>(Map.of("p", List.of("a", "b"), "q", List.of("0")))))
                .hasMessageContaining("has 1 row");
    }
}
