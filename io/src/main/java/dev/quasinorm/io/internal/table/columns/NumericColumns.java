package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.notation.Dates;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.text.Cells;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The columns of a table as numbers, each in its own notation. */
public final class NumericColumns {
    private final InputTable table;
    private final Map<Integer, Notation> notations = new TreeMap<>();
    private final Map<Integer, double[]> converted = new HashMap<>();

    public NumericColumns(InputTable table) {
        this.table = table;
    }

    /** Reads a column in this way from now on. */
    public void convert(int column, ColumnSurvey.Interpretation reading) {
        Notation notation = reading.notation();
        if (notation == Notation.NUMBER) {
            return;
        }
        Map<String, Double> known = new HashMap<>();
        double[] values = new double[table.rows()];
        Arrays.setAll(values, row -> known.computeIfAbsent(table.text(row, column), cell -> value(cell, reading)));
        notations.put(column, notation);
        converted.put(column, values);
    }

    private static double value(String cell, ColumnSurvey.Interpretation reading) {
        double value =
                reading.odd().contains(cell) ? Double.NaN : reading.notation().read(cell);
        return Double.isNaN(value) && !Cells.isMissing(cell) ? Double.POSITIVE_INFINITY : value;
    }

    /** Returns the notation of each column that is not plain numbers. */
    public Map<Integer, Notation> notations() {
        return notations;
    }

    /** Refuses a mixture of decimal marks among some columns of plain numbers, and within one of amounts. */
    public void requireOneDecimalMark(BitSet columns) {
        BitSet plain = (BitSet) columns.clone();
        notations.keySet().forEach(plain::clear);
        table.requireOneDecimalMark(plain);
        notations.keySet().stream()
                .filter(column -> columns.get(column) && notations.get(column) == Notation.AMOUNT)
                .forEach(table::requireAlikeAmounts);
    }

    /** Visits a column as {@link InputTable#visit} does. */
    void visit(int column, InputTable.NumberVisitor visitor) {
        double[] values = converted.get(column);
        if (values == null) {
            table.visit(column, visitor);
        } else {
            IntStream.range(0, values.length).forEach(row -> visitor.visit(row, values[row]));
        }
    }

    /** Returns a column in full. */
    public double[] all(int column) {
        double[] values = new double[table.rows()];
        visit(column, (row, value) -> values[row] = value);
        return values;
    }

    /** Returns some rows of a column. */
    public double[] pick(int column, int[] rows) {
        double[] values = all(column);
        return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
    }

    /** Tells whether a cell that was visited as infinite is a date that only lacks the order of day and month. */
    boolean lacksDateOrder(int row, int column) {
        return notations.get(column) == Notation.DATE && Dates.isDate(table.text(row, column));
    }

    /** Says why a cell was visited as infinite. */
    String objection(int row, int column) {
        String cell = table.text(row, column);
        Notation notation = notations.getOrDefault(column, Notation.NUMBER);
        if (lacksDateOrder(row, column)) {
            return MessageText.quote(cell) + " may have the day or the month first";
        }
        if (notation.isDate()) {
            return MessageText.quote(cell) + " is not a date like the others";
        }
        return notation == Notation.AMOUNT
                ? MessageText.quote(cell) + " is not an amount like the others"
                : Cells.objection(cell);
    }
}
