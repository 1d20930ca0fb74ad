package dev.quasinorm.io.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.text.Cells;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Named columns of numbers and text, to be written as CSV that is safe to open in a spreadsheet.
 *
 * <p>A name or a text that a spreadsheet would run as a formula, such as {@code =A1} or {@code -ve}, gets an apostrophe
 * in front. Numbers such as {@code -1} and {@code +1}, and a lone sign, stay as they are.
 */
public final class CsvTable {
    /** Spreadsheets skip leading blanks, and East Asian ones take the full-width signs too. */
    private static final Pattern FORMULA = Pattern.compile("(?s)[\\s\\h]*+[-+=@\\uFF0D\\uFF0B\\uFF1D\\uFF20].+");

    /** Besides what CSV demands: the delimiters of other locales, and what readers trim or take for a comment. */
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;|\\t\\r\\n]|^[#%\\h]|\\h$|^$");

    private final Map<String, List<String>> columns;
    private final int rows;

    /**
     * Takes the cells of each column under its name, in the map's order.
     *
     * @throws InvalidInputException if the columns' lengths differ
     */
    public CsvTable(Map<String, List<String>> columns) {
        rows = columns.values().stream().findFirst().map(List::size).orElse(0);
        for (Map.Entry<String, List<String>> column : columns.entrySet()) {
            if (column.getValue().size() != rows) {
                throw new InvalidInputException("the column " + MessageText.quote(column.getKey()) + " has "
                        + MessageText.count(column.getValue().size(), "row") + ", but the table has " + rows);
            }
        }
        this.columns = columns;
    }

    /** Writes the names and then the rows, each ending in a line feed, and flushes the writer without closing it. */
    public void writeTo(Writer out) throws IOException {
        out.write(line(columns.keySet().stream()));
        for (int i = 0; i < rows; i++) {
            int row = i;
            out.write(line(columns.values().stream().map(cells -> cells.get(row))));
        }
        out.flush();
    }

    /** Writes the table in UTF-8, all at once or not at all, as {@link OutputFile} does. */
    public void writeTo(OutputFile file) throws IOException {
        file.write(out -> writeTo(new OutputStreamWriter(out, UTF_8)));
    }

    private static String line(Stream<String> cells) {
        return cells.map(CsvTable::escaped).collect(Collectors.joining(",", "", "\n"));
    }

    private static String escaped(String text) {
        String inert = FORMULA.matcher(text).matches() && !Cells.isNumber(text) ? "'" + text : text;
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}
