package dev.quasinorm.io;

import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import java.util.Objects;
import java.util.Optional;

/**
 * A column of a feature matrix, and where in a table it comes from.
 *
 * @param column the name of the table's column
 * @param level for an indicator, the category in whose rows it is 1 rather than 0; {@code NA} stands for the rows that
 *     lack a value, in a column of numbers too
 */
public record Feature(String column, Optional<String> level) {
    /** Checks that neither part is null. */
    public Feature {
        Objects.requireNonNull(column, "column");
        Objects.requireNonNull(level, "level");
    }

    /** Returns the feature that is a column's numbers. */
    public static Feature of(String column) {
        return new Feature(column, Optional.empty());
    }

    /** Returns the indicator of one category in a column. */
    public static Feature indicator(String column, String level) {
        return new Feature(column, Optional.of(level));
    }

    /** Returns the name to show, such as {@code age} or {@code site=Oslo}. No two features of a table share one. */
    public String name() {
        return new FeatureTerm(column, level).name();
    }
}
