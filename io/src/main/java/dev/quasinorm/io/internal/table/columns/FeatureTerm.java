package dev.quasinorm.io.internal.table.columns;

import java.util.Optional;

/** A column's numbers, or the indicator of one of its levels. */
public record FeatureTerm(String column, Optional<String> level) {
    /** The level of the rows that lack a value, among numbers too. No category can be spelled so. */
    public static final String MISSING = "NA";

    /** Returns the name to show. */
    public String name() {
        return level.map(text -> column + "=" + text).orElse(column);
    }
}
