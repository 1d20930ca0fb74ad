package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.delimited.NamedInference;
import dev.quasinorm.io.internal.delimited.TableLayout;
import dev.quasinorm.io.internal.delimited.TableRows;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Doubles;
import dev.quasinorm.io.internal.text.LineSource;
import dev.quasinorm.io.internal.text.NumberReader;
import dev.quasinorm.io.internal.text.Row;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The columns of delimited text or of a sheet. */
final class TextTable implements InputTable {
    private final Source source;
    private final TableRows table;
    private final TableLayout layout;
    private final List<String> names;
    private final Doubles lines = new Doubles();

    /** The numeric columns, row after row. */
    private final Doubles numbers = new Doubles();

    private final Map<Integer, TextColumn> columns = new HashMap<>();
    private int[] numericColumns = {};
    private long nextLine;

    TextTable(Source source, LineSource lines, List<String> sought) throws IOException {
        this.source = source;
        table = new TableRows(source, lines, new NamedInference(source, sought));
        layout = table.layout();

        names = layout.names();
    }

    @Override
    public Naming naming() {
        return layout.header() == null ? Naming.POSITION : Naming.HEADER;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int position(int column) {
        return layout.firstColumn() + column + 1;
    }

    @Override
    public void load(BitSet numeric, BitSet text, boolean everyRow) throws IOException {
        numericColumns = numeric.stream().toArray();
        BitSet wanted = (BitSet) numeric.clone();
        wanted.or(text);
        int[] indices = wanted.stream().toArray();
        List<TextColumn> loaded = IntStream.of(indices)
                .mapToObj(column -> new TextColumn(position(column), text.get(column), table.delimiter()))
                .toList();
        IntStream.range(0, indices.length).forEach(k -> columns.put(indices[k], loaded.get(k)));
        table.forEach(
                row -> {
                    refuseRepeatedHeader(row);
                    refuseGapAbove(row);
                    int index = rows();
                    lines.add((double) row.number());
                    for (int k = 0; k < indices.length; k++) {
                        double value = loaded.get(k).add(index, row);
                        if (numeric.get(indices[k])) {
                            numbers.add(value);
                        }
                    }
                },
                everyRow);
    }

    @Override
    public void requireOneDecimalMark(BitSet numeric) {
        NumberReader reader = new NumberReader(source);
        numeric.stream()
                .boxed()
                .flatMap(column -> column(column).marks())
                .sorted(Comparator.comparingLong(TextColumn.Marked::line))
                .forEachOrdered(number -> reader.read(number.cell(), number.line(), number.position()));
        reader.finish(table.delimiter());
    }

    @Override
    public void requireAlikeAmounts(int column) {
        column(column).requireAlikeAmounts(source);
    }

    @Override
    public boolean hasDecimalPoints() {
        return IntStream.of(numericColumns).anyMatch(column -> column(column).hasPoints());
    }

    @Override
    public boolean hasText(int column) {
        return column(column).hasSpellings();
    }

    private TextColumn column(int column) {
        return Objects.requireNonNull(columns.get(column));
    }

    /** Where names are numbers, the second header of two joined files would pass for data. */
    private void refuseRepeatedHeader(Row row) {
        Row header = layout.header();
        if (header != null
                && names.size() > 1
                && row.line().text().equals(header.line().text())) {
            throw source.fault(row.number(), "the column names are repeated; remove the line");
        }
    }

    /** In a single column, a skipped line may be a missing value, whose loss would shift all the rows below. */
    private void refuseGapAbove(Row row) {
        if (layout.width() == 1 && nextLine > 0 && row.number() > nextLine) {
            throw source.fault(nextLine, "the only column has no value here; fill it in or remove the line");
        }
        nextLine = row.number() + 1;
    }

    /** All bytes that cannot be decoded become one character, which would merge categories. */
    @Override
    public String label(int row, int column) {
        String cell = text(row, column);
        if (cell.indexOf('\uFFFD') >= 0 && source.hasUndecodable()) {
            throw source.fault(
                    (long) lines.get(row),
                    position(column),
                    MessageText.quote(cell)
                            + " has bytes that are not in the encoding of the rest; save the file as UTF-8");
        }
        return cell;
    }

    @Override
    public int rows() {
        return Math.toIntExact(lines.size());
    }

    @Override
    public void visit(int column, NumberVisitor visitor) {
        int slot = Arrays.binarySearch(numericColumns, column);
        int rows = rows();
        for (int row = 0; row < rows; row++) {
            visitor.visit(row, numbers.get((long) row * numericColumns.length + slot));
        }
    }

    @Override
    public String text(int row, int column) {
        String spelling = column(column).spelling(row);
        if (spelling != null) {
            return spelling;
        }
        double value = numbers.get((long) row * numericColumns.length + Arrays.binarySearch(numericColumns, column));
        if (value == (long) value) {
            return Long.toString((long) value);
        }
        return Double.isNaN(value) ? "" : Double.toString(value);
    }

    @Override
    public IntFunction<String> places() {
        Doubles numbered = lines; // The function outlives the table, and must not hold its cells.
        return row -> "line " + (long) numbered.get(row);
    }
}
