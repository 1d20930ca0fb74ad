package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.columns.ColumnSurvey;
import dev.quasinorm.io.internal.table.columns.InvalidCells;
import dev.quasinorm.io.internal.table.columns.Levels;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The columns that give features: which are numbers, which are categories, and which are better left out. */
final class FeatureColumns {
    private static final int FEWEST_NUMBERED_ROWS = 10;

    /** Names such as {@code id}, {@code patient_id}, {@code PassengerId} and {@code PID}. */
    private static final Pattern IDENTIFIER =
            Pattern.compile("(?i:(?:.*[ _.-])?id|id[ _.-].*|row[ _.]?names?)|.*\\p{Ll}Id|.*[\\p{Ll}\\d]ID|\\p{Lu}ID");

    /** Names that mean an identifier only if the values count the rows. */
    private static final Pattern COUNTER =
            Pattern.compile("(?i)index|order|obs|n[or]\\.?|#|(?:row|serial|sr?)[ _.]{0,2}(?:n[or]\\.?|num|number)?");

    /** Why a column is left out, as a notice puts it. */
    private enum Reason {
        TEXT("as identifiers or free text"),
        NUMBERING("as numbered identifiers, going by their names"),
        UNIFORM("as empty or the same in every row");

        private final String phrase;

        Reason(String phrase) {
            this.phrase = phrase;
        }
    }

    private final InputTable table;
    private final NumericColumns numbers;
    private final BitSet numeric;
    private final BitSet categorical;
    private final BitSet foundCategorical = new BitSet();
    private final Map<Reason, List<Integer>> leftOut = new EnumMap<>(Reason.class);

    /** Takes the columns as the user assigned them. */
    FeatureColumns(InputTable table, NumericColumns numbers, Assignment columns) {
        this.table = table;
        this.numbers = numbers;
        categorical = (BitSet) columns.categorical().clone();
        numeric = (BitSet) columns.features().clone();
        numeric.andNot(categorical);
    }

    BitSet numeric() {
        return numeric;
    }

    BitSet categorical() {
        return categorical;
    }

    /** Returns the level of a cell that is not missing. A column that the user named keeps every spelling. */
    String level(int column, String cell) {
        return foundCategorical.get(column) ? Levels.spaced(cell) : cell;
    }

    /** Returns the columns of either kind, in the order of the file. */
    int[] all() {
        return IntStream.concat(numeric.stream(), categorical.stream()).sorted().toArray();
    }

    /** Tells from some rows what each column is, unless the user has said. */
    void infer(int[] rows, Conventions conventions) {
        for (int column : numeric.stream().filter(table::hasText).toArray()) {
            ColumnSurvey survey = new ColumnSurvey(table, column, rows);
            Optional<ColumnSurvey.Interpretation> reading = survey.reading(conventions.dateOrder());
            if (reading.isPresent()) {
                numbers.convert(column, reading.get());
            } else if (survey.cells().isEmpty() || survey.isConstant()) {
                leaveOut(column, Reason.UNIFORM);
            } else if (survey.isIdentifierOrProse()) {
                leaveOut(column, Reason.TEXT);
            } else {
                numeric.clear(column);
                categorical.set(column);
                foundCategorical.set(column);
            }
        }
        new InvalidCells(table, numbers, rows, numeric, new BitSet()).missing().forEach((column, gaps) -> {
            if (gaps.cardinality() == rows.length) {
                leaveOut(column, Reason.UNIFORM);
            }
        });
    }

    /** Tells whether any column turned out to be other than plain numbers. */
    boolean wereInferred() {
        return !foundCategorical.isEmpty()
                || !leftOut.isEmpty()
                || !numbers.notations().isEmpty();
    }

    /** Returns the numeric columns that are named like identifiers, and have another whole number in every row. */
    List<Integer> numberings(int[] rows) {
        if (table.naming() != InputTable.Naming.HEADER || rows.length < FEWEST_NUMBERED_ROWS) {
            return List.of();
        }
        return numeric.stream()
                .filter(column -> isNumbering(column, rows))
                .boxed()
                .toList();
    }

    private boolean isNumbering(int column, int[] rows) {
        String name = table.names().get(column);
        boolean named = IDENTIFIER.matcher(name).matches();
        if ((!named && !COUNTER.matcher(name).matches()) || numbers.notations().containsKey(column)) {
            return false;
        }
        double[] values = Arrays.stream(numbers.pick(column, rows)).sorted().toArray();
        return Arrays.stream(values).allMatch(value -> value % 1 == 0)
                && IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1])
                && (named || values[values.length - 1] - values[0] < 2.0 * rows.length);
    }

    void leaveOutNumberings(List<Integer> columns) {
        columns.forEach(column -> leaveOut(column, Reason.NUMBERING));
    }

    private void leaveOut(int column, Reason reason) {
        numeric.clear(column);
        leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(column);
    }

    /** Says what was inferred, in one notice for each kind of column. */
    void report(Source source) {
        if (!foundCategorical.isEmpty()) {
            source.notice("took the text in "
                    + listed(foundCategorical.stream().boxed().toList()) + " as categories");
        }
        Map<Notation, List<Integer>> converted = new EnumMap<>(Notation.class);
        numbers.notations()
                .forEach((column, notation) -> converted
                        .computeIfAbsent(notation, key -> new ArrayList<>())
                        .add(column));
        converted.forEach(
                (notation, columns) -> source.notice("read " + notation.description() + " in " + listed(columns)));
        leftOut.forEach((reason, columns) -> {
            List<String> names = table.names(columns);
            String cure = switch (reason) {
                case TEXT -> "; to take them as categories, add: " + Role.CATEGORICAL.advice(names);
                case NUMBERING -> "; rename a column to keep it";
                case UNIFORM -> "";
            };
            source.notice("left out " + MessageText.all(names) + " " + reason.phrase + cure);
        });
    }

    private String listed(List<Integer> columns) {
        return MessageText.some(table.names(columns));
    }
}
