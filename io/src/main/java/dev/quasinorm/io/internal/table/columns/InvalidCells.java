package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.text.Cells;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The cells of some rows and columns that are missing, or are not the numbers that they should be. */
public final class InvalidCells {
    private final NavigableMap<Integer, BitSet> missing = new TreeMap<>();
    private final NavigableMap<Integer, BitSet> nonNumbers = new TreeMap<>();
    private final int[] rows;

    public InvalidCells(InputTable table, NumericColumns numbers, int[] rows, BitSet numeric, BitSet text) {
        this.rows = rows;
        BitSet counted = new BitSet();
        IntStream.of(rows).forEach(counted::set);
        numeric.stream()
                .forEach(column -> numbers.visit(column, (row, value) -> {
                    if (!Double.isFinite(value) && counted.get(row)) {
                        add(Double.isNaN(value) ? missing : nonNumbers, row, column);
                    }
                }));
        text.stream().forEach(column -> {
            Map<String, Boolean> known = new HashMap<>();
            IntStream.of(rows)
                    .filter(row -> known.computeIfAbsent(table.text(row, column), Cells::isMissingLabel))
                    .forEach(row -> add(missing, row, column));
        });
    }

    private static void add(Map<Integer, BitSet> cells, int row, int column) {
        cells.computeIfAbsent(column, key -> new BitSet()).set(row);
    }

    /** Returns the rows that lack a value, for each column that has any. */
    public NavigableMap<Integer, BitSet> missing() {
        return missing;
    }

    /** Returns the rows that hold something else, for each numeric column that has any. */
    NavigableMap<Integer, BitSet> nonNumbers() {
        return nonNumbers;
    }

    /** Returns how many values are missing in some columns. */
    public long countMissing(Collection<Integer> columns) {
        return columns.stream()
                .map(missing::get)
                .filter(Objects::nonNull)
                .mapToLong(BitSet::cardinality)
                .sum();
    }

    /** Returns the rows in which no value is missing. */
    public int[] completeRows() {
        BitSet incomplete = new BitSet();
        missing.values().forEach(incomplete::or);
        return IntStream.of(rows).filter(row -> !incomplete.get(row)).toArray();
    }

    /**
     * Returns the columns that must go for half the rows to be complete, which are none if they are already. The
     * columns with the fewest gaps stay first.
     */
    public List<Integer> costlyColumns() {
        BitSet incomplete = new BitSet();
        List<Integer> costly = new ArrayList<>();
        missing.entrySet().stream()
                .sorted(Comparator.comparingInt(gaps -> gaps.getValue().cardinality()))
                .forEachOrdered(gaps -> {
                    BitSet more = (BitSet) incomplete.clone();
                    more.or(gaps.getValue());
                    if (2L * more.cardinality() > rows.length) {
                        costly.add(gaps.getKey());
                    } else {
                        incomplete.or(more);
                    }
                });
        return costly.stream().sorted().toList();
    }
}
