package dev.quasinorm.io.internal.text;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Converts the cells of one file to finite numbers, and holds them all to one decimal mark. */
public final class NumberReader {
    private static final Pattern THOUSANDS = Pattern.compile("[-+\\u2212]?[1-9]\\d{0,2}[,.]\\d{3}");

    private record Sighting(String cell, long line, int column) {}

    private final Source source;
    private @Nullable Sighting firstPoint;
    private @Nullable Sighting firstComma;
    private boolean marksMayGroup = true;

    public NumberReader(Source source) {
        this.source = source;
    }

    /** Tells whether a cell's only mark could as well separate thousands. */
    public static boolean mayGroup(String cell) {
        return THOUSANDS.matcher(cell).matches();
    }

    /** Returns a cell's value. The line and column, both from 1, are for messages. */
    public double read(String cell, long line, int column) {
        double value = Cells.parse(cell);
        if (!Double.isFinite(value)) {
            throw source.fault(line, column, Cells.objection(cell));
        }
        if (cell.indexOf(',') >= 0) {
            firstComma = sighted(firstComma, cell, line, column);
        } else if ((firstPoint == null || marksMayGroup) && cell.indexOf('.') >= 0) {
            firstPoint = sighted(firstPoint, cell, line, column);
        }
        if (firstComma != null && firstPoint != null) {
            throw fault(
                    firstComma,
                    "has a comma, but " + MessageText.quote(firstPoint.cell()) + " on line " + firstPoint.line()
                            + " has a point; use one decimal mark and no thousands separators");
        }
        return value;
    }

    /** Takes note of a number with a mark, and returns the first that had this mark. */
    private Sighting sighted(@Nullable Sighting first, String cell, long line, int column) {
        marksMayGroup = marksMayGroup && mayGroup(cell);
        return first == null ? new Sighting(cell, line, column) : first;
    }

    /**
     * Deals with a file in which every mark could as well separate thousands. Call it after the last cell.
     *
     * @param delimiter semicolons vouch for decimal commas, since that is why spreadsheets use them, and so cast doubt
     *     on points
     */
    public void finish(Delimiter delimiter) {
        if (!marksMayGroup) {
            return;
        }
        if (firstPoint != null && delimiter == Delimiter.SEMICOLON) {
            throw fault(
                    firstPoint,
                    "is ambiguous: between semicolons the point may mark decimals or thousands; save the numbers "
                            + "without thousands separators, or add a 0 to this one if it has decimals");
        }
        if (firstComma == null) {
            return;
        }
        if (delimiter != Delimiter.SEMICOLON) {
            throw fault(
                    firstComma,
                    "is ambiguous: the comma may mark decimals or thousands; "
                            + "save the numbers with a decimal point and no thousands separators");
        }
        source.notice(
                "read the commas in numbers such as " + MessageText.quote(firstComma.cell()) + " as decimal marks");
    }

    private InvalidInputException fault(Sighting number, String problem) {
        return source.fault(number.line(), number.column(), MessageText.quote(number.cell()) + " " + problem);
    }
}
