package dev.quasinorm.internal.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gross outliers within a feature, such as a code of 9999. A model trained without such a cell extrapolates to it, so
 * the held-out error of that one row would outweigh all the others and make the empty model look best.
 *
 * @param cells the wildest first
 */
public record WildCells(List<Cell> cells) {
    /** A wild cell holds at least a fifth of its feature's squares, and so raises the spread by this factor. */
    static final double SPREAD_RATIO = 1.1;

    /**
     * One of them.
     *
     * @param low the least of the feature's other values
     * @param high the greatest
     */
    public record Cell(int feature, int row, double value, double low, double high) {
        /** Returns its distance from the other values, as a multiple of their range. */
        double excess() {
            return Math.max(value - high, low - value) / (high - low);
        }
    }

    /** Orders the cells of a table of so many rows, and keeps the wildest that leave half of those clean. */
    static WildCells among(List<Cell> candidates, int rows) {
        List<Cell> sorted = candidates.stream()
                .sorted(Comparator.comparingDouble((Cell cell) -> -cell.excess())
                        .thenComparingInt(Cell::feature)
                        .thenComparingInt(Cell::row))
                .toList();
        Set<Integer> taken = new HashSet<>();
        int kept = 0;
        while (kept < sorted.size() && 2 * taken.size() < rows) {
            taken.add(sorted.get(kept++).row());
        }
        return new WildCells(sorted.subList(0, kept));
    }

    /** Returns the rows that hold them. */
    public BitSet rows() {
        BitSet rows = new BitSet();
        cells.forEach(cell -> rows.set(cell.row()));
        return rows;
    }

    /** Returns a notice that lists the cells and, under cross-validation, says that their rows are not scored. */
    public Optional<String> notice(SampleTable table, boolean validated) {
        if (cells.isEmpty()) {
            return Optional.empty();
        }
        boolean one = cells.size() == 1;
        List<List<Cell>> equal = List.copyOf(cells.stream()
                .collect(Collectors.groupingBy(
                        cell -> Map.entry(cell.feature(), cell.value()), LinkedHashMap::new, Collectors.toList()))
                .values());
        return Optional.of((one
                        ? "a cell lies far outside its feature: "
                        : cells.size() + " cells lie far outside their features: ")
                + SampleTable.list(equal.size(), k -> describe(table, equal.get(k)))
                + (one ? "; its row is" : "; their rows are") + " fitted"
                + (validated ? ", but left out of the held-out error" : "")
                + "; a wrong value can hide its feature's effect");
    }

    private static String describe(SampleTable table, List<Cell> equal) {
        Cell cell = equal.get(0);
        return table.name(cell.feature()) + " is " + brief(cell.value(), 7) + " in "
                + table.rowNames().apply(cell.row()) + (equal.size() > 1 ? " and " + (equal.size() - 1) + " more" : "")
                + " (otherwise " + brief(cell.low(), 4) + " to " + brief(cell.high(), 4) + ")";
    }

    private static String brief(double value, int digits) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
    }
}
