package dev.quasinorm.io.internal.table.notation;

import dev.quasinorm.io.internal.text.Cells;
import java.util.Optional;
import java.util.stream.Stream;

/** A way of writing the numbers of a column. */
public enum Notation {
    NUMBER("number", "numbers"),
    LOGICAL("logical", "true and false as 1 and 0"),
    AMOUNT("amount", "amounts without their currency or thousands separators, and 1% as 0.01,"),
    /** Dates and times that can be read in one way only. */
    DATE("date", "dates and times as days since 1970-01-01"),
    DAY_FIRST("date-day-first", "dates, day first, as days since 1970-01-01"),
    MONTH_FIRST("date-month-first", "dates, month first, as days since 1970-01-01");

    private final String key;
    private final String description;

    Notation(String key, String description) {
        this.key = key;
        this.description = description;
    }

    /** Returns the notation with a {@link #key}, if there is one. */
    public static Optional<Notation> named(String key) {
        return Stream.of(values()).filter(notation -> notation.key.equals(key)).findFirst();
    }

    /** Returns the name in a model file. */
    public String key() {
        return key;
    }

    /** Says, after "read", what becomes of such cells. */
    public String description() {
        return description;
    }

    public boolean isDate() {
        return this == DATE || this == DAY_FIRST || this == MONTH_FIRST;
    }

    /** Returns the number that a cell stands for, or NaN if it is not in this notation. */
    public double read(String cell) {
        return switch (this) {
            case NUMBER -> Cells.parse(cell);
            case LOGICAL -> Cells.isLogical(cell) ? (cell.equalsIgnoreCase("true") ? 1 : 0) : Cells.parse(cell);
            case AMOUNT -> Amount.parse(cell).map(Amount::value).orElseGet(() -> Cells.parse(cell));
            case DATE -> Dates.days(cell);
            case DAY_FIRST -> Dates.days(cell, true);
            case MONTH_FIRST -> Dates.days(cell, false);
        };
    }
}
