package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.table.input.Numbering;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a model needs from a table.
 *
 * @param notations those of the columns that were not plain numbers in fitting, by name
 * @param filled the columns of numbers for whose gaps the model has a value
 * @param numbering that of the table in fitting, if it had no header
 */
public record ModelColumns(
        List<FeatureTerm> terms,
        Map<String, Notation> notations,
        Set<String> filled,
        Optional<String> offset,
        Optional<Numbering> numbering) {
    /** Returns the names of the columns. */
    public List<String> names() {
        return Stream.concat(terms.stream().map(FeatureTerm::column), offset.stream())
                .distinct()
                .toList();
    }
}
