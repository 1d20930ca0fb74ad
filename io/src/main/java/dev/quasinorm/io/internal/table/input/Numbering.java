package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.text.Cells;
import java.util.function.UnaryOperator;

/**
 * The shape of a table without a header that a model was fitted to. Its columns have only their numbers to go by, so a
 * table of another width would put each coefficient on the wrong one.
 *
 * @param columns the number of the last one, the target included
 * @param target the target's number
 */
public record Numbering(int columns, int target) {
    /** Returns the name that each column of the model has in a table, which may have the target or lack it. */
    public UnaryOperator<String> names(Source source, InputTable table) {
        if (table.naming() == InputTable.Naming.LIBSVM) {
            throw source.fault(
                    "is a LIBSVM file, whose indices are not the column numbers that the model was fitted to");
        }
        int width = table.lastPosition();
        if (table.naming() == InputTable.Naming.HEADER || width == columns) {
            return UnaryOperator.identity();
        }
        if (width != columns - 1) {
            throw source.fault(
                    "has " + MessageText.count(width, "column") + " and no header, but the model was fitted to "
                            + columns + "; give the same columns, with or without the target");
        }
        source.notice("has one column fewer than in fitting, which is taken to be the target, column " + target);
        return this::withoutTarget;
    }

    private String withoutTarget(String column) {
        int number = Cells.parseIndex(column, column.length());
        return number > target ? Integer.toString(number - 1) : column;
    }
}
