package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.input.InputTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Gathers every column at fault in one message, with cures that each end a line and can be pasted into a shell. */
public final class Refusal {
    /** Further columns are named without their place. */
    private static final int MOST_PLACES = 100;

    private final InputTable table;
    private final NavigableMap<Integer, String> faults = new TreeMap<>();
    private final List<String> cures = new ArrayList<>();
    private boolean lacksDateOrder;

    public Refusal(InputTable table) {
        this.table = table;
    }

    /** Records what is wrong with the first of some cells in a column, unless the column is already at fault. */
    public void add(int column, BitSet rows, String problem) {
        int others = rows.cardinality() - 1;
        faults.putIfAbsent(
                column,
                table.place(rows.nextSetBit(0), column) + ": " + problem
                        + (others > 0 ? " (and " + MessageText.count(others, "more cell") + ")" : ""));
    }

    /** Records the cells that are not numbers, and returns the columns that no order of day and month can mend. */
    public List<Integer> addNonNumbers(InvalidCells invalid, NumericColumns numbers, IntFunction<String> remark) {
        List<Integer> columns = new ArrayList<>();
        invalid.nonNumbers().forEach((column, rows) -> {
            int row = rows.nextSetBit(0);
            if (numbers.lacksDateOrder(row, column)) {
                lacksDateOrder = true;
                add(column, rows, numbers.objection(row, column));
            } else {
                columns.add(column);
                add(column, rows, numbers.objection(row, column) + remark.apply(column));
            }
        });
        return columns;
    }

    /** Offers flags for a purpose, such as "leave it out". */
    public void cure(String purpose, String flags) {
        cures.add("to " + purpose + ", add: " + flags);
    }

    /** Offers advice that is no flag. */
    public void advise(String text) {
        cures.add(text);
    }

    /** Throws if anything is at fault. */
    public void raise(Source source) {
        if (faults.isEmpty()) {
            return;
        }
        List<String> lines = new ArrayList<>();
        if (faults.size() > 1) {
            lines.add(faults.size() + " columns cannot be used as they are");
        }
        faults.values().stream().limit(MOST_PLACES).forEach(lines::add);
        if (faults.size() > MOST_PLACES) {
            lines.add("the others are "
                    + MessageText.all(table.names(
                            faults.keySet().stream().skip(MOST_PLACES).toList())));
        }
        if (lacksDateOrder) {
            cure("read 01/02 as the first of February", "--date-order day-first");
            cure("read it as January the second", "--date-order month-first");
        }
        lines.addAll(cures);
        throw source.fault(String.join("\n  ", lines));
    }
}
