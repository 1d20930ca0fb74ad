package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.notation.Amount;
import dev.quasinorm.io.internal.text.Cells;
import dev.quasinorm.io.internal.text.Delimiter;
import dev.quasinorm.io.internal.text.NumberReader;
import dev.quasinorm.io.internal.text.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the numbers of a column in a text file do not tell: its words, and its decimal marks. A column of plain numbers
 * takes no room here, so that a large table needs only eight bytes for a cell.
 */
final class TextColumn {
    /** Every whole number up to so many digits is a double. */
    private static final int EXACT_DIGITS = 15;

    /** A number with a decimal mark, and its line. */
    record Marked(String cell, long line, int position) {}

    /** A cell that is no finite number, its value as {@link InputTable.NumberVisitor} has it, and its first line. */
    private record Word(String text, double value, long line) {}

    private final int position;
    private final boolean verbatim;
    private final boolean commasMayGroup;
    private final List<@Nullable String> spellings = new ArrayList<>();
    private final Map<String, Word> words = new HashMap<>();
    private @Nullable Marked firstPoint;
    private @Nullable Marked firstComma;
    private @Nullable Marked firstDecimal;

    /**
     * Starts a column at a position in the file.
     *
     * @param verbatim whether every cell keeps its spelling
     */
    TextColumn(int position, boolean verbatim, Delimiter delimiter) {
        this.position = position;
        this.verbatim = verbatim;
        commasMayGroup = delimiter != Delimiter.SEMICOLON;
    }

    /** Takes the cell of the next row, and returns its value as {@link InputTable.NumberVisitor} has it. */
    double add(int row, Row cells) {
        String cell = cells.cell(position - 1);
        double value = Cells.parse(cell);
        if (!Double.isFinite(value)) {
            Word word = words.computeIfAbsent(cell, text -> word(text, cells.number()));
            if (verbatim || !Double.isNaN(word.value()) || !Cells.isMissingLabel(cell)) {
                keep(row, word.text());
            }
            return word.value();
        }
        boolean comma = cell.indexOf(',') >= 0;
        boolean marked = comma || cell.indexOf('.') >= 0;
        if (marked) {
            noteMark(cell, cells.number(), comma);
        }
        if (verbatim || (marked ? comma && commasMayGroup && NumberReader.mayGroup(cell) : isCode(cell))) {
            keep(row, cell);
        }
        return value;
    }

    private static Word word(String cell, long line) {
        return new Word(Cells.composed(cell), Cells.isMissing(cell) ? Double.NaN : Double.POSITIVE_INFINITY, line);
    }

    /** Tells whether a number without a mark has more to it than its value, as {@code 007} and {@code 2D3} do. */
    private static boolean isCode(String cell) {
        return cell.length() > EXACT_DIGITS
                || (cell.length() > 1 && cell.charAt(0) == '0')
                || cell.indexOf('D') >= 0
                || cell.indexOf('E') >= 0;
    }

    private void noteMark(String cell, long line, boolean comma) {
        if (comma && firstComma == null) {
            firstComma = new Marked(cell, line, position);
        } else if (!comma && firstPoint == null) {
            firstPoint = new Marked(cell, line, position);
        }
        if (firstDecimal == null && !NumberReader.mayGroup(cell)) {
            firstDecimal = new Marked(cell, line, position);
        }
    }

    private void keep(int row, String cell) {
        while (spellings.size() < row) {
            spellings.add(null);
        }
        spellings.add(cell);
    }

    boolean hasSpellings() {
        return !spellings.isEmpty();
    }

    /** Returns a cell as the file spells it, unless it is a plain number or a plain gap. */
    @Nullable
    String spelling(int row) {
        return row < spellings.size() ? spellings.get(row) : null;
    }

    boolean hasPoints() {
        return firstPoint != null;
    }

    /** Returns the few numbers that show all there is to know about the column's marks. */
    Stream<Marked> marks() {
        return Stream.of(firstPoint, firstComma, firstDecimal).filter(Objects::nonNull);
    }

    /** Refuses amounts of both conventions. Each is read by itself, so 1.200 beside 1.234.567 would pass for 1.2. */
    void requireAlikeAmounts(Source source) {
        Map<String, Marked> firsts = new HashMap<>();
        Stream.concat(marks(), words.values().stream().map(word -> new Marked(word.text(), word.line(), position)))
                .sorted(Comparator.comparingLong(Marked::line))
                .forEachOrdered(number -> firsts.putIfAbsent(markOf(number.cell()), number));
        Marked point = firsts.get(".");
        Marked comma = firsts.get(",");
        if (point != null && comma != null) {
            throw source.fault(
                    point.line(),
                    position,
                    MessageText.quote(point.cell()) + " and " + MessageText.quote(comma.cell()) + " on line "
                            + comma.line() + " leave open which mark separates thousands;"
                            + " save the numbers with one decimal mark and no thousands separators");
        }
    }

    private String markOf(String cell) {
        return !commasMayGroup && Cells.isNumber(cell) && cell.contains(",")
                ? ","
                : Amount.parse(cell).map(Amount::mark).orElse("");
    }
}
