package dev.quasinorm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelimitedTextTest extends FileFixtures {
    private static final double[][] CLEAN = {{1.5, -2, 3}, {4, 0.25, 600}};

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2,3\n4,0.25,600\n",
                "1.5,-2,3\r\n4,0.25,600",
                "1.5,-2,3\r4,0.25,600\r\032",
                "\n1.5, -2, +3.\n4 ,.25 ,6e2\n\n\n",
                "1.5;-2;3\n4;0.25;600\n",
                "1,5;-2;3\n4;0,25;6,0E+02\n",
                "1,5\t-2\t3\n4\t0,25\t600\n",
                "1,5 -2 3\n4 0,25 600\n",
                "1.5|-2|3\n4|0.25|600\n",
                "   1.5  -2\t3 \n     4 0.25  0.6D+03\n",
                "\"1,5\",-2,3\n4,\"0,25\",600\n",
                "\"1.5\", \"-2\", \"3\"\n\"4\",\"0.25\",\"600\"\n",
                "1.5,\u22122,3\u00a0\n4,0.25,600\n",
                "sep=;\n1,5;-2;3\n4;0,25;600\n",
            })
    void readsEverySpellingOfPlainNumbersWithoutNotice(String text) throws IOException {
        assertThat(read(file(text))).isDeepEqualTo(CLEAN);
        assertThat(notices).isEmpty();
    }

    static Stream<Arguments> decorated() {
        String data = "1.5,-2,3\n4,0.25,600\n";
        return Stream.of(
                arguments("1.5,-2,3,\n4,0.25,600,,\n", "empty cells after column 3"),
                arguments("```csv\n" + data + "```\n", "2 comment lines"),
                arguments("\"y\",\"900\",\"902\"\n" + data, "line 1 as column names"),
                arguments("y,900 nm,902 nm\n" + data, "line 1 as column names"),
                arguments("a,b,c\n" + data, "line 1 as column names"),
                arguments("Na,K,1st\n" + data, "line 1 as column names"),
                arguments("\"a,\n1\",\"b \"\"2\"\"\",c\n" + data, "line 1 as column names"),
                arguments("Trial 7 on 5\" disks\na,b,c\n" + data, "line 1 as a title"),
                arguments("Trial 7,,\n,,\n" + data, "line 1 as a title"),
                arguments("Results of trial 7\n1.5 -2 3\n4 0.25 600\n", "line 1 as a title"),
                arguments("# a \"note\n% another\n" + data, "2 comment lines, from line 1"),
                arguments("1.5,-2,3\n,,\n4,0.25,600\n", "1 empty row on line 2"),
                arguments("1.5,-2,3\n\n4,0.25,600\n\n", "1 blank line on line 2"),
                arguments(",a,b,c\n,1.5,-2,3\n,4,0.25,600\n", "1 empty column"),
                arguments("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,3\n\"2\",4,0.25,600\n", "column 1 as row names"),
                arguments("\"V1\" \"V2\" \"V3\"\n\"7\" 1.5 -2 3\n\"3\" 4 0.25 600\n", "column 1 as row names"),
                arguments("a\tb\tc\n1\t1.5\t-2\t3\n2\t4\t0.25\t600\n", "column 1 as row names"),
                arguments("a b c\nfirst 1.5 -2 3\nsecond 4 0.25 600\n", "column 1 as row names"),
                arguments(",0,1,2\n0,1.5,-2,3\n1,4,0.25,600\n", "column 1 as row names"),
                arguments("Unnamed: 0,a,b,c\n0,1.5,-2,3\n1,4,0.25,600\n", "column 1 as row names"));
    }

    @ParameterizedTest
    @MethodSource("decorated")
    void reportsWhatItSkips(String text, String notice) throws IOException {
        assertThat(read(file(text))).isDeepEqualTo(CLEAN);
        assertThat(notices).anySatisfy(given -> assertThat(given).contains(notice));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-8,false",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void decodesCommonEncodings(String charset, boolean marked) throws IOException {
        String text = (marked ? "\uFEFF" : "") + "Größe;€;c\n1,5;-2;3\n4;0,25;600\n";
        assertThat(read(file(text.getBytes(Charset.forName(charset))))).isDeepEqualTo(CLEAN);
        assertThat(notices).singleElement().asString().endsWith("\"Größe;€;c\"");
    }

    static Stream<Arguments> faulty() {
        return Stream.of(
                arguments("1,2.5\n3,NaN\n", "line 2, column 2: \"NaN\" is not a finite number"),
                arguments("-inf,inf\n3,4.5\n", "line 1, column 1: \"-inf\" is not a finite number"),
                arguments("1,2.5\n1e999,4\n", "line 2, column 1: \"1e999\" is too large"),
                arguments("NA,NA\n3,4.5\n", "line 1, column 1: \"NA\" is a missing value"),
                arguments("#N/A,2\n3,4.5\n", "line 1, column 1: \"#N/A\" is a missing value"),
                arguments("1;2\n#ZAHL!;4\n", "line 2, column 1: \"#ZAHL!\" is a missing value"),
                arguments("1\n#¿NOMBRE?\n3\n", "line 2, column 1: \"#¿NOMBRE?\" is a missing value"),
                arguments("1\n#N/D\n3\n", "line 2, column 1: \"#N/D\" is a missing value"),
                arguments("1,2.5\n#####,4\n", "line 2, column 1: \"#####\" is not a number"),
                arguments(",a,b\nr1,NA,NA\nr2,1,2\n", "line 2, column 2: \"NA\""),
                arguments(",a,b\nr1,oops,2\nr2,1,2\n", "line 2, column 2: \"oops\""),
                arguments("1,oops,3\n4,5,6\n", "line 1, column 2: \"oops\" is not a number; if the line holds names"),
                arguments("x,y,3\n4,5,6\n", "line 1, column 1: \"x\""),
                arguments("1.2.3\n4\n", "line 1, column 1: \"1.2.3\""),
                arguments("\uFF11.\uFF15\n4\n", "line 1, column 1"),
                arguments("a,b,c\n-,mg,-\n1,2,3\n", "line 2, column 2: \"mg\" is not a number; if the line holds"),
                arguments("\"y\",\"1\",\"2\"\n\"3\",\"4\",\"5\"\n", "line 1, column 1: \"y\""),
                arguments("\"y\",1,2\n3,4,5\n", "line 1, column 1: \"y\""),
                arguments("\"\"\n4\n", "line 1, column 1: the cell is empty"),
                arguments("b\n\"\"\n4\n", "line 2, column 1: the cell is empty"),
                arguments("O.5\n4\n", "line 1, column 1: \"O.5\""),
                arguments("1\n2f\n", "line 2, column 1: \"2f\""),
                arguments("1\n0x1p3\n", "line 2, column 1: \"0x1p3\""),
                arguments("1\n2e\n", "line 2, column 1: \"2e\""),
                arguments("1\nTRUE\n", "write 1 or 0"),
                arguments("1\n\"\"\n3\n", "line 2, column 1: the cell is empty"),
                arguments(",2,3\n4,5,6\n", "line 1, column 1: the cell is empty"),
                arguments("1,2,\n4,5,6\n", "line 1, column 3: the cell is empty"),
                arguments("1\t\t3\n4\t\t6\n", "line 1, column 2: the cell is empty"),
                arguments("a,b,c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty"),
                arguments("1,2,3\n4,5\n", "line 2, column 3: \"4,5\" has 2 values, but line 1 has 3"),
                arguments("1,2\n4,5,6\n", "line 2, column 3: \"4,5,6\" has 3 values, but line 1 has 2"),
                arguments("7\n1,2,3\n", "but line 1 has 1"),
                arguments("a,b,c\n1,2\n", "line 1 has 3 names"),
                arguments("1,2.5\na,b\n3,4\n", "line 2, column 1: \"a\""),
                arguments("1,2\n3,\"4", "line 2: a quote"),
                arguments("1.234,5;2.345,6\n1,5;2\n", "thousands separators"),
                arguments("1.234;2,5\n", "use one decimal mark"),
                arguments("\"1,234\",5\n6,7\n", "line 1, column 1: \"1,234\" is ambiguous"),
                arguments("7;1.500\n-12.345;25\n", "line 1, column 2: \"1.500\" is ambiguous"),
                arguments("1,05\n2,5\n", "may be two integers or have a decimal comma"),
                arguments("0,1,2\n0.5,1.5,2.5\n", "header=False"),
                arguments("My data\n1 5 6\n2 7 8\n", "may be a title"),
                arguments("sep=:\n1:2\n", "\":\" cannot be the delimiter"),
                arguments("a,b\n", "no row of numbers"),
                arguments("# nothing\n\n", "no numbers"),
                arguments(",,\n,,\n", "no numbers"));
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void refusesWithPlaceAndValue(String text, String message) throws IOException {
        assertRefused(file(text)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5\n2.25\n",
                "1.5,2.25",
                "b\n1,5\n2,25\n",
                "sep=;\n1,5\n2,25\n",
                "blood pressure\n1.5\n2.25\n",
                ",0\n0,1.5\n1,2.25\n",
                "\"x\"\n\"1\" 1.5\n\"2\" 2.25\n",
                "\"\";\"x\"\n\"1\";1,5\n\"2\";2,25\n",
                "1.5,\n2.25,\n"
            })
    void readsAVectorFromAColumnOrARow(String text) throws IOException {
        assertThat(MatrixFiles.readVector(file(text))).containsExactly(1.5, 2.25);
    }

    @Test
    void takesBareCommasInAVectorAsDecimalOnlyWithEvidence() throws IOException {
        assertThat(MatrixFiles.readVector(file("1,05\n2,5\n"), notices::add)).containsExactly(1.05, 2.5);
        assertThat(notices).singleElement().asString().contains("decimal comma");
        Path pairs = file("1,2\n3,4\n");
        assertThatThrownBy(() -> MatrixFiles.readVector(pairs)).hasMessageContaining("sep=;");
        assertThat(read(pairs)).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5000;2.250", "1.500;2.25", "1.500,2.250"})
    void takesPointsAsDecimalUnlessAllCouldGroupBetweenSemicolons(String text) throws IOException {
        assertThat(read(file(text))).isDeepEqualTo(new double[][] {{1.5, 2.25}});
    }

    @Test
    void checksRowsFarBeyondThoseThatSetTheLayout() throws IOException {
        assertRefused(file(",1,2\n".repeat(500) + "7,1,2\n")).hasMessageContaining("line 501, column 1: \"7\"");
        assertRefused(file("1,5;2\n".repeat(500) + "1.500;2\n")).hasMessageContaining("on line 501 has a point");
    }

    @ParameterizedTest
    @CsvSource({"597,43", "2,100000", "100000,2"})
    void readsLargeTablesExactly(int rows, int columns) throws IOException {
        Random random = new Random(1);
        double[][] expected = new double[rows][];
        StringBuilder text = new StringBuilder("\"name\",".repeat(columns)).append('\n');
        for (int i = 0; i < rows; i++) {
            expected[i] = random.doubles(columns, -1, 1).toArray();
            text.append(
                    Arrays.stream(expected[i]).mapToObj(Double::toString).collect(Collectors.joining(",", "", "\n")));
        }
        assertThat(read(file(text.toString()))).isDeepEqualTo(expected);
    }
}
