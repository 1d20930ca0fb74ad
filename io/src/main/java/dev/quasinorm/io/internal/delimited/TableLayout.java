package dev.quasinorm.io.internal.delimited;

import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.text.Cells;
import dev.quasinorm.io.internal.text.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the values of a table lie, as inferred from its first rows.
 *
 * @param firstRow the first row of data
 * @param header the row of column names, if there is one
 * @param margin the number of empty columns on the left
 * @param hasRowNames whether a column of row names follows the margin
 * @param width the number of cells in a row, with margin and row name
 */
public record TableLayout(Row firstRow, @Nullable Row header, int margin, boolean hasRowNames, int width) {
    /** What pandas calls an unnamed column once it has read it. */
    private static final String UNNAMED = "Unnamed: 0";

    /** Returns the index of a row's first value. */
    public int firstColumn() {
        return hasRowNames ? margin + 1 : margin;
    }

    /** Returns the name of each column of values. One that has none is named by its number in the file. */
    public List<String> names() {
        List<String> cells = header == null ? List.of() : header.cells();
        int shift = header != null && hasRowNames && cells.size() < width ? 1 : 0;
        return IntStream.range(firstColumn(), width)
                .mapToObj(j -> j - shift < cells.size() && !cells.get(j - shift).isEmpty()
                        ? Cells.composed(cells.get(j - shift))
                        : Integer.toString(j + 1))
                .toList();
    }

    /** Tells whether at least half of a row is values or mistyped numbers, and it is not labels such as "900 nm". */
    static boolean isData(Row row) {
        List<String> cells =
                row.content().stream().filter(cell -> !cell.isEmpty()).toList();
        boolean labels = cells.size() > 2 && cells.stream().allMatch(Cells::isLabel);
        return !labels && 2 * cells.stream().filter(Cells::isWord).count() <= cells.size();
    }

    static void reportTitles(Source source, List<Row> titles) {
        titles.forEach(title -> source.notice("skipped line " + title.number() + " as a title: " + title.shown()));
    }

    void reportRowNames(Source source) {
        if (hasRowNames) {
            source.notice("skipped column " + (margin + 1) + " as row names, since it has no name itself");
        }
    }

    /** Returns the layout of rows without a header. */
    static TableLayout bare(List<Row> data) {
        Row top = data.get(0);
        // An empty cell at the end of the first row is a missing value if the next row fills that column.
        int width = data.size() > 1
                ? Math.max(top.width(), Math.min(top.cells().size(), data.get(1).width()))
                : top.width();
        return new TableLayout(top, null, marginOf(data), false, Math.max(width, marginOf(data) + 1));
    }

    /** Returns the layout of rows whose every column has a cell in the header, be it empty. */
    static TableLayout under(Row header, List<Row> data, int width) {
        int margin = Math.min(marginOf(data), header.indent());
        boolean unnamed = header.cell(margin).isEmpty() || header.cell(margin).equals(UNNAMED);
        return new TableLayout(data.get(0), header, margin, unnamed && width > margin + 1, width);
    }

    private static int marginOf(List<Row> data) {
        return data.stream()
                .mapToInt(row -> row.width() == 0 ? 0 : row.indent())
                .min()
                .orElse(0);
    }

    static List<String> column(List<Row> rows, int index) {
        return rows.stream().map(row -> row.cell(index)).toList();
    }

    static boolean countsFrom(int start, List<String> cells) {
        return !cells.isEmpty()
                && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(start + i)));
    }
}
