package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.table.notation.Dates;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.text.Cells;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Matches the cells of a column to a model's levels. Programs spell one value in several ways, as 2 and 2.0, True and
 * TRUE, or a date in any layout, so a cell also matches the only level that has its value.
 */
public final class Levels {
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");

    private final Set<String> known;
    private final Map<String, Optional<String>> byValue = new HashMap<>();
    private final Notation cellOrder;

    /** Prepares for some distinct cells. Where they leave the order of day and month open, it is that of the levels. */
    public Levels(Set<String> known, Collection<String> cells, Optional<Notation> dateOrder) {
        this.known = known;
        Notation levelOrder = Dates.order(known, dateOrder);
        cellOrder = Dates.order(cells, dateOrder.or(() -> Optional.of(levelOrder)));
        known.forEach(
                level -> byValue.merge(value(level, levelOrder), Optional.of(level), (one, other) -> Optional.empty()));
    }

    /** Returns the level of a cell, or the cell itself if it has none. */
    public String of(String cell) {
        if (known.contains(cell)) {
            return cell;
        }
        return Cells.isMissingLabel(cell)
                ? FeatureTerm.MISSING
                : byValue.getOrDefault(value(cell, cellOrder), Optional.empty()).orElse(cell);
    }

    /** Returns what all spellings of a cell's value have in common. */
    public static String value(String cell, Notation dateOrder) {
        if (Cells.isLogical(cell)) {
            return "logical " + Notation.LOGICAL.read(cell);
        }
        double number = Cells.isNumber(cell) ? Cells.parse(cell) : Notation.AMOUNT.read(cell);
        if (Math.abs(number) < 0x1p53) { // Longer codes can differ and yet be one double.
            return "number " + (number + 0.0);
        }
        double days = dateOrder.read(cell);
        return Double.isNaN(days) ? "text " + spaced(cell) : "date " + days;
    }

    /** Returns a cell with one plain space for each run of spaces, since their kind and number cannot be seen. */
    public static String spaced(String cell) {
        return SPACES.matcher(cell).replaceAll(" ");
    }
}
