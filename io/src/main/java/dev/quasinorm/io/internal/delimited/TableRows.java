package dev.quasinorm.io.internal.delimited;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.text.Delimiter;
import dev.quasinorm.io.internal.text.LineSource;
import dev.quasinorm.io.internal.text.NumberedLine;
import dev.quasinorm.io.internal.text.Row;
import dev.quasinorm.io.internal.text.SkippedLines;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The data rows of a delimited file as text, each checked against the table's layout. */
public final class TableRows {
    /** Delimiter and layout are inferred from this many lines. */
    private static final int SAMPLE_LINES = 200;

    /** Long lines end the sample early, once it has room for titles, a header and some rows. */
    private static final int SAMPLE_CHARS = 1 << 18;

    private static final int FEWEST_SAMPLE_LINES = 8;

    /** What spreadsheets and people call a row that sums up the others. */
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average):?");

    private final Source source;
    private final TableLines lines;
    private final Deque<NumberedLine> sample = new ArrayDeque<>();
    private final Delimiter delimiter;
    private final TableLayout layout;
    private final SkippedLines emptyRows = new SkippedLines("empty row");
    private final boolean grid;
    private boolean doubtedLongCell;

    public TableRows(Source source, LineSource text, Inference inference) throws IOException {
        this.source = source;
        lines = new TableLines(source, text, inference::isRow);
        grid = text.isGrid();
        fillSample();
        Optional<Delimiter> declared =
                Optional.ofNullable(sample.peek()).flatMap(line -> DelimiterChoice.declaredBy(source, line));
        if (declared.isPresent()) {
            sample.remove();
        }
        if (sample.isEmpty()) {
            throw noRows();
        }
        lines.openingComment()
                .flatMap(comment -> inference.headerIn(comment, List.copyOf(sample)))
                .ifPresent(sample::addFirst);
        delimiter = declared.orElseGet(
                () -> MixedSpacing.resolve(source, inference.delimiter(List.copyOf(sample)), List.copyOf(sample)));
        List<Row> rows = sample.stream()
                .map(delimiter::split)
                .filter(row -> !row.isEmpty())
                .toList();
        if (rows.isEmpty()) {
            throw noRows();
        }
        layout = inference.layout(rows, delimiter);
        sample.removeIf(line -> line.number() < firstLine());
    }

    private void fillSample() throws IOException {
        long chars = 0;
        while (sample.size() < (chars < SAMPLE_CHARS ? SAMPLE_LINES : FEWEST_SAMPLE_LINES)) {
            NumberedLine line = lines.next();
            if (line == null) {
                return;
            }
            sample.add(line);
            chars += line.text().length();
        }
    }

    private InvalidInputException noRows() {
        return source.fault("there are no numbers, only empty rows or comments");
    }

    public Delimiter delimiter() {
        return delimiter;
    }

    public TableLayout layout() {
        return layout;
    }

    /**
     * Returns the first line on which a row may be, which is above the first row of data if that follows empty ones.
     */
    private long firstLine() {
        Row header = layout.header();
        return header == null ? layout.firstRow().number() : lineAfter(header);
    }

    private long lineAfter(Row row) {
        String text = row.line().text();
        return row.number() + (grid || text.indexOf('\n') < 0 ? 1 : text.lines().count());
    }

    /** Hands over every row of data, then reports what lay between them. Call it once. */
    public void forEach(Consumer<Row> action) throws IOException {
        forEach(action, false);
    }

    /**
     * Hands each row to an action, on request with the empty rows above the last filled one. In a sheet or a single
     * column, a blank line is such a row.
     */
    public void forEach(Consumer<Row> action, boolean keepsEmptyRows) throws IOException {
        boolean keepsBlanks = keepsEmptyRows && (grid || layout.width() == 1);
        Row last = layout.firstRow();
        long expected = firstLine();
        List<Long> empty = new ArrayList<>();
        for (NumberedLine line = nextLine(); line != null; line = nextLine()) {
            Row row = delimiter.split(line);
            if (keepsBlanks) {
                LongStream.range(expected, row.number())
                        .filter(number -> !lines.wasComment(number))
                        .forEach(empty::add);
                expected = lineAfter(row);
            }
            if (row.isEmpty()) {
                empty.add(row.number());
            } else {
                empty.forEach(
                        keepsEmptyRows
                                ? number -> action.accept(new Row(new NumberedLine(number, ""), List.of()))
                                : emptyRows::add);
                empty.clear();
                checkShape(row);
                doubtLongCell(row);
                action.accept(row);
                last = row;
            }
        }
        empty.forEach(emptyRows::add);
        lines.reportComments();
        if (!keepsBlanks) {
            lines.reportBlanks();
        }
        emptyRows.report(source);
        if (SUMMARY.matcher(last.cell(last.indent())).matches()) {
            source.notice("read " + last.shown() + " on line " + last.number()
                    + " as data; remove the line if it sums up the others");
        }
    }

    private @Nullable NumberedLine nextLine() throws IOException {
        return sample.isEmpty() ? lines.next() : sample.remove();
    }

    /** Two stray quotes, such as ditto marks, make one cell of all the rows between them. */
    private void doubtLongCell(Row row) {
        String text = row.line().text();
        if (doubtedLongCell || grid || text.indexOf('\n') < 0 || layout.width() < 2) {
            return;
        }
        List<String> parts = text.replace('"', '\'').lines().toList();
        doubtedLongCell = parts.stream()
                .allMatch(part ->
                        delimiter.split(new NumberedLine(0, part)).cells().size() == layout.width());
        if (doubtedLongCell) {
            source.notice("read lines " + row.number() + " to " + (row.number() + parts.size() - 1)
                    + " as one row, since a quoted cell spans them; if they are rows, remove the stray quotes");
        }
    }

    private void checkShape(Row row) {
        Row top = layout.firstRow();
        if (row.cells().size() < layout.width() || row.width() > layout.width()) {
            int found = Math.max(0, row.width() - layout.firstColumn());
            throw source.fault(
                    row.number(),
                    Math.min(row.width(), layout.width()) + 1,
                    row.shown() + " has " + MessageText.count(found, "value") + ", but line "
                            + Objects.requireNonNullElse(layout.header(), top).number() + " has "
                            + (layout.width() - layout.firstColumn()) + "; all rows must have the same length");
        }
        if (row.indent() < layout.margin()) {
            throw source.fault(
                    row.number(),
                    row.indent() + 1,
                    MessageText.quote(row.cell(row.indent())) + " is in a column that is empty on line " + top.number()
                            + "; fill the column in or remove it");
        }
    }
}
