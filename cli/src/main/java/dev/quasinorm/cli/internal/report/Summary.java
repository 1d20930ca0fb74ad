package dev.quasinorm.cli.internal.report;

import dev.quasinorm.cli.internal.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Labelled lines of text, aligned for reading. */
public final class Summary {
    private final List<String> lines = new ArrayList<>();

    /** Adds a line. Numbers are formatted alike in every locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency for this one use.
    public void add(String label, String format, Object... values) {
        lines.add(String.format(Locale.ROOT, "%-16s", label)
                + Text.printable(String.format(Locale.ROOT, format, values)));
    }

    @Override
    public String toString() {
        return String.join(System.lineSeparator(), lines);
    }
}
