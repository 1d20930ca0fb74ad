package dev.quasinorm.io.internal.table;

import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.source.Words;
import dev.quasinorm.io.internal.text.Cells;
import java.util.List;

/**
 * The shape of a table without a header that a model was fitted to. Its columns have only their numbers to go by, so a
 * table of another width would put each coefficient on the wrong one.
 *
 * @param columns how many there were, with the target
 * @param target the target's number
 */
public record Numbering(int columns, int target) {
    /** Returns the terms as a frame numbers them, which may have the target or lack it. */
    List<Term> renumber(Source source, Frame frame, List<Term> terms) {
        int width = frame.names().size();
        if (frame.naming() != Frame.Naming.POSITION || width == columns) {
            return terms;
        }
        if (width != columns - 1) {
            throw source.fault("has " + Words.count(width, "column") + " and no header, but the model was fitted to "
                    + columns + "; give the same columns, with or without the target");
        }
        return terms.stream().map(this::withoutTarget).toList();
    }

    private Term withoutTarget(Term term) {
        int number = Cells.parseIndex(term.column(), term.column().length());
        return number > target ? new Term(Integer.toString(number - 1), term.level()) : term;
    }
}
