package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.text.Cells;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Points out categories that may be one, typed in two ways. They stay apart, since "aa" and "Aa" can be meant. */
public final class SimilarLevels {
    private SimilarLevels() {}

    /** Reports the first two of a column's distinct levels that differ only in case, width or a final stop. */
    public static void report(Source source, String column, List<String> levels) {
        Map<String, String> seen = new HashMap<>();
        for (String level : levels) {
            String plain = Cells.fold(Normalizer.normalize(level, Normalizer.Form.NFKC));
            String other =
                    seen.putIfAbsent(plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain, level);
            if (other != null) {
                source.notice("kept " + MessageText.quote(other) + " and " + MessageText.quote(level)
                        + " apart in the column " + MessageText.quote(column)
                        + "; spell them alike if they are one category");
                return;
            }
        }
    }
}
