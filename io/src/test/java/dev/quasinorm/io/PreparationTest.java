package dev.quasinorm.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.io.internal.source.MessageText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class PreparationTest extends FileFixtures {
    private static final TableRequest Y = TableRequest.forTarget("y").withPreparation(Preparation.AUTOMATIC);

    private Table table(String lines, TableRequest request) throws IOException {
        return TableFiles.read(file(lines.replace('|', '\n')), request, notices::add);
    }

    private static String rows(String header, int count, IntFunction<String> row) {
        return header + "|" + IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("|"));
    }

    /** Returns a table with a numeric target, a column x of numbers, and a column c of these cells. */
    private static String column(String... cells) {
        return rows("y,x,c", cells.length, i -> i + ".5," + i % 3 + ",\"" + cells[i] + "\"");
    }

    private static String column(int count, IntFunction<String> cell) {
        return column(IntStream.range(0, count).mapToObj(cell).toArray(String[]::new));
    }

    private static List<String> names(Table table) {
        return table.features().stream().map(Feature::name).toList();
    }

    @Test
    void turnsTextTruthAndGapsIntoFeaturesAndSaysSo() throws IOException {
        Table table = table("y,site,ok,age|1,Oslo,True,30|2,NA,FALSE,|NA,Bern,true,1|4,None,true,-|5,Oslo,,50", Y);
        assertThat(names(table)).containsExactly("site=None", "site=Oslo", "site=NA", "ok", "ok=NA", "age", "age=NA");
        assertThat(Arrays.deepToString(entries(table.matrix()))).isEqualTo(Arrays.deepToString(new double[][] {
            {0, 1, 0, 1, 0, 30, 0}, {0, 0, 1, 0, 0, NaN, 1}, {1, 0, 0, 1, 0, NaN, 1}, {0, 1, 0, NaN, 1, 50, 0}
        }));
        assertThat(table.hasGaps()).isTrue();
        assertThat(table.place(2)).isEqualTo("line 5");
        assertThat(String.join("\n", notices))
                .containsSubsequence(
                        "dropped 1 of 5 rows, from line 4", "\"site\" as categories", "1 and 0 in \"ok\"", "filled 3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2024-01-01;2024-02-29 | 19723;19782",
                "Jan 1970;February 1970;Mar-1970 | 0;31;59",
                "2024-01-01T06:00:00;2024-01-01 18:00;2024-01-01T08:00:00.000+02:00;20240101T120000"
                        + " | 19723.25;19723.75;19723.25;19723.5",
                "13/01/2024;01/02/2024 | 19735;19754",
                "1/13/24;1/2/24 6:00 PM;1/1/70 12:00 AM | 19735;19724.75;0",
                "01.02.2024;2024/1/2 | 19754;19724",
                "1/1/2024;2/1/2024;3/1/2024;4/1/2024 | 19723;19754;19783;19814",
                "2-Jan-24;Feb 1, 2024;1 March 2024 | 19724;19754;19783",
                "2024-01;2024-02 | 19723;19754",
                "06:00:00;36:00:00 | 0.25;1.5",
                "$1,200.50;-$3;($4.00);$1,000;$3.459 | 1200.5;-3;-4;1000;3.459",
                "1.200,50 €;3,5 € | 1200.5;3.5",
                "1.234,5;950,5;1.234.567;2.000,25 | 1234.5;950.5;1234567;2000.25",
                "12.3%;-7 % | 0.123;-0.07",
                "1,234;999;12,000;1,000,000 | 1234;999;12000;1000000",
                "TRUE;false;1 | 1;0;1"
            })
    void readsEachNotationAsAWorkbookHoldsIt(String cells, String values) throws IOException {
        Table table = table(column(cells.split(";")), Y);
        assertThat(names(table)).containsExactly("x", "c");
        assertThat(Stream.of(entries(table.matrix())).map(row -> row[1]))
                .containsExactlyElementsOf(
                        Stream.of(values.split(";")).map(Double::valueOf).toList());
        assertThat(notices).singleElement().asString().contains("read ", "\"c\"");
    }

    @Test
    void asksForTheOrderOfDatesThatDoNotTellIt() throws IOException {
        String lines = column("01/02/2024", "03/04/2024");
        assertThatThrownBy(() -> table(lines, Y)).hasMessageContainingAll("line 2, column 3", "--date-order day-first");
        assertThat(table(lines, Y.withDayFirst(true)).matrix().get(0, 1)).isEqualTo(19754);
        assertThat(table(lines, Y.withDayFirst(false)).matrix().get(0, 1)).isEqualTo(19724);
    }

    static Stream<Arguments> kinds() {
        return Stream.of(
                arguments(column(40, i -> "u" + i), List.of()),
                arguments(column(40, i -> i < 28 ? "ok" : "a remark on sample " + i), List.of()),
                arguments(column(40, i -> i % 3 == 0 ? "PC " + i : "17" + i), List.of()),
                arguments(column(40, i -> "same"), List.of()),
                arguments(column(40, i -> ""), List.of()),
                arguments(column(40, i -> i % 3 == 2 ? "2+" : "" + i % 3), List.of("c=0", "c=1", "c=2+")),
                arguments(column(40, i -> i == 0 ? "007" : i == 1 ? "1,5" : "A"), List.of("c=007", "c=1.5", "c=A")),
                arguments(column(40, i -> i % 4 == 0 ? "2012-13" : "2011-12"), List.of("c=2011-12", "c=2012-13")),
                arguments(column(40, i -> i == 0 ? "yes" : ""), List.of("c=yes", "c=NA")));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void tellsCategoriesFromWhatIsBetterLeftOut(String lines, List<String> levels) throws IOException {
        assertThat(names(table(lines, Y)).stream().skip(1)).containsExactlyElementsOf(levels);
        assertThat(notices.get(0)).contains("\"c\"", levels.isEmpty() ? "left out" : "as categories");
    }

    @Test
    void leavesOutANumberedIdentifierUnlessTheTableIsPlainNumbers() throws IOException {
        assertThat(names(table(rows("y,PatientId,paid", 12, i -> i % 5 + "," + (i + 7) + "," + i), Y)))
                .containsExactly("PatientId", "paid");
        assertThat(notices).singleElement().asString().endsWith("--ignore PatientId");
        assertThat(names(table(rows("y,PatientId,paid", 12, i -> "k" + i % 3 + "," + (i + 7) + "," + i), Y)))
                .containsExactly("paid");
    }

    static Stream<Arguments> faulty() {
        return Stream.of(
                arguments(
                        column(40, i -> i == 7 ? "12 kg" : i + ".1"),
                        Y,
                        "line 9, column 3 (\"c\"): \"12 kg\" is not a number"),
                arguments(
                        column(40, i -> i % 3 == 0 ? "<0.5" : i + ".1"),
                        Y,
                        "\"<0.5\" is not a number (and 13 more cells)"),
                arguments(column(40, i -> i < 3 ? "unknown" : "" + i % 4), Y, "add: --categorical c"),
                arguments(column(40, i -> i == 7 ? "12%" : i + ".1"), Y, "line 9"),
                arguments(column(40, i -> i == 7 ? "1,200" : i + ".1"), Y, "use one decimal mark"),
                arguments(column("$1", "$2", "£3"), Y, "\"£3\" is not an amount like the others"),
                arguments(column("1 €", "2 €", "1.200 €"), Y, "line 4"),
                arguments(
                        column("12.000", "1.234.567", "2.345.678", "3.456.789"),
                        Y,
                        "line 2, column 3: \"12.000\" and \"1.234.567\" on line 3 leave open"),
                arguments(column("$950", "$1.200", "$1.234.567"), Y, "\"$1.200\" and \"$1.234.567\""),
                arguments(column("1,200", "1 234,567", "2 345,678"), Y, "\"1,200\" and \"1 234,567\""),
                arguments(
                        "y;c|1;1,200|2;1,234,567|3;2,345,678|4;3,456,789", Y, "\"1,234,567\" and \"1,200\" on line 2"),
                arguments(column("2024-01-01", "2024-02-30", "2024-03-01"), Y, "\"2024-02-30\" is not a date"),
                arguments("y,a b,c,d|1,1,x,1|2,y,2,1|3,3,3,1", Y, "add: --ignore 'a b,c'\n"),
                arguments("y,a|1,2|,3|,4", Y, "\"y\" is missing in 2 of 3 rows"),
                arguments("y,a,w|1,2,1|3,4,", Y.withWeights("w"), "to drop 1 of 2 rows, add: --drop-missing"),
                arguments("y,a,t|1,2,1|3,4,long", Y.withOffset("t"), "--offset needs numbers"),
                arguments("y,a|1,2", Y.withIgnored(List.of("p", "q")), "\"p\" for --ignore, nor \"q\""),
                arguments("y,a|1,u|2,v|3,w", Y, "no column is left"));
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void refusesWhatItWouldHaveToGuess(String lines, TableRequest request, String message) {
        assertThatThrownBy(() -> table(lines, request))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesToDropMostRowsAndNamesOnlyTheColumnsThatCostThem() throws IOException {
        String lines = rows("y,age,pool", 30, i -> i + "," + (i == 0 ? "" : i) + "," + (i == 5 ? "big" : "NA"));
        TableRequest request = Y.withDropMissing(true).withCategorical(List.of("pool"));
        for (Preparation preparation : List.of(Preparation.STRICT, Preparation.AUTOMATIC)) {
            assertThatThrownBy(() -> table(lines, request.withPreparation(preparation)))
                    .hasMessageContainingAll("29 of 30 rows", "--ignore pool")
                    .hasMessageNotContaining("\"age\"");
        }
        assertThat(table(lines, request.withPreparation(Preparation.NONE))
                        .matrix()
                        .rows())
                .isOne();
    }

    @Test
    void aTargetThatMostRowsLackIsTakenOnlyOnRequestAndNeverForAFewRows() throws IOException {
        String third = rows("y,x", 90, i -> (i < 30 ? i : "") + "," + i);
        assertThatThrownBy(() -> table(third, Y)).hasMessageContainingAll("60 of 90 rows", "add: --drop-missing");
        assertThat(table(third, Y.withDropMissing(true)).matrix().rows()).isEqualTo(30);
        assertThatThrownBy(() -> table("y,x|1,1|,2|,3", Y.withDropMissing(true)))
                .hasMessageContaining("\"y\" is missing in 2 of 3 rows")
                .hasMessageNotContaining("add:");
    }

    @Test
    void aStrictRefusalNamesEveryColumn() {
        List<String> text = IntStream.range(0, 120).mapToObj(j -> "c" + j).toList();
        String lines = "y,x,gap," + String.join(",", text) + "|1,1," + ",u".repeat(120) + "|2,2,3" + ",v".repeat(120);
        assertThatThrownBy(() -> table(lines, Y.withPreparation(Preparation.STRICT)))
                .hasMessageContainingAll(
                        "121 columns",
                        "\"gap\"",
                        "--categorical " + MessageText.argument(String.join(",", text)) + " --drop-missing")
                .hasMessageContainingAll(
                        text.stream().map(name -> '"' + name + '"').toArray(String[]::new));
    }

    @ParameterizedTest
    @EnumSource(names = {"STRICT", "AUTOMATIC"})
    void rowsOfZeroWeightLeaveNoTrace(Preparation preparation) throws IOException {
        TableRequest request =
                Y.withWeights("w").withCategorical(List.of("site")).withPreparation(preparation);
        Table clean = table("y,w,site,x|0,1,Oslo,5|1,2,Bern,6", request);
        Table padded = table("y,w,site,x|other,0,Rome,|0,1,Oslo,5|7,0.0,,oops|1,2,Bern,6", request);
        assertThat(padded.features()).isEqualTo(clean.features());
        assertThat(entries(padded.matrix())).isDeepEqualTo(entries(clean.matrix()));
        assertThat(padded.targetNumbers().orElseThrow()).containsExactly(0, 1);
    }

    @Test
    void spacesThatLookAlikeMakeOneLevel() throws IOException {
        Table table = table(column("Old Town", "Old\u00A0Town", "Old  Town", "Port", "Port"), Y);
        assertThat(names(table)).containsExactly("x", "c=Old Town", "c=Port");
        assertThat(Arrays.stream(entries(table.matrix())).map(row -> row[1])).containsExactly(1.0, 1.0, 1.0, 0.0, 0.0);
    }

    @Test
    void aSavedReplacementCharacterIsPartOfALevel() throws IOException {
        assertThat(names(table(column("C\uFFFDte", "Port", "Port"), Y))).contains("c=C\uFFFDte");
    }

    @Test
    void manyLevelsGiveASparseMatrix() throws IOException {
        Table table = table(column(300, i -> "k" + i % 100), Y);
        assertThat(table.matrix())
                .isInstanceOfSatisfying(
                        SparseMatrix.class,
                        sparse -> assertThat(sparse.entries()).isEqualTo(500));
    }

    @Test
    void offsetsAndFoldLabelsAreNoFeatures() throws IOException {
        Table table = table(
                "y,t,who,x|1,0.5,7,1|2,1.5,b,2|3,2.5,7.0,3",
                Y.withOffset("T").withFoldBy("who").withIgnored(List.of("who")));
        assertThat(names(table)).containsExactly("x");
        assertThat(table.offsetName()).contains("t");
        assertThat(table.offsets().orElseThrow()).containsExactly(0.5, 1.5, 2.5);
        assertThat(table.foldLabels().orElseThrow()).containsExactly(0, 1, 0);
    }

    @Test
    void aTargetOfAmountsIsNumbersAndOneOfTruthHasTwoClasses() throws IOException {
        assertThat(table("y,x|$1,1|$2.50,2|\"$3,000\",3", Y).targetNumbers().orElseThrow())
                .containsExactly(1, 2.5, 3000);
        assertThat(table("y,x|True,1|FALSE,2|TRUE,3|False,4", Y).targetLabels())
                .containsExactly("true", "false", "true", "false");
    }

    @Test
    void gapsInABinaryTableAreKeptToo() throws IOException {
        Table table = TableFiles.read(
                file(npy(false, "(2, 2)", 1, NaN, 3, 4)),
                TableRequest.forTarget("1").withPreparation(Preparation.AUTOMATIC),
                notices::add);
        assertThat(names(table)).containsExactly("2", "2=NA");
        assertThat(table.matrix().get(0, 1)).isOne();
    }

    @Test
    void aWorkbookAndItsCsvGiveOneTable() throws IOException {
        String date = "<c s='1'><v>%s</v></c>";
        String truth = "<c t='b'><v>%d</v></c>";
        Path book = file(Binaries.zip(Binaries.workbook(Binaries.row("y", "day", "ok", "share")
                + Binaries.row(1, date.formatted(45292), truth.formatted(1), 0.123)
                + Binaries.row(2, date.formatted(45322.4375), truth.formatted(0), 0.5))));
        Table text = table("y,day,ok,share|1,1/1/2024,True,12.3%|2,1/31/2024 10:30,False,50%", Y);
        assertThat(entries(TableFiles.read(book, Y, notices::add).matrix())).isDeepEqualTo(entries(text.matrix()));
    }
}
