package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.text.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Finds the columns of a table by name. */
public final class ColumnIndex {
    private static final Pattern BREAK = Pattern.compile("\\p{Cc}++");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

    private final Source source;
    private final InputTable table;
    private final Map<String, List<Integer>> byFoldedName = new HashMap<>();

    /** Indexes only the columns that the given names can match, since a sparse file has millions. */
    public ColumnIndex(Source source, InputTable table, Collection<String> sought) {
        this.source = source;
        this.table = table;
        sought.forEach(name -> byFoldedName.put(key(name), new ArrayList<>(1)));
        for (int column = 0; column < table.names().size(); column++) {
            List<Integer> columns = byFoldedName.get(key(table.names().get(column)));
            if (columns != null) {
                columns.add(column);
            }
        }
    }

    /** Returns a name as it can be typed on one line, which still finds its column. */
    public static String typed(String name) {
        return name.chars().allMatch(c -> c >= ' ' && c <= '~')
                ? name
                : INVISIBLE.matcher(BREAK.matcher(name).replaceAll(" ")).replaceAll("");
    }

    private static String key(String name) {
        return Cells.fold(typed(name));
    }

    /** Returns the columns with a name or, if there are none, those that have it in another letter case. */
    public List<Integer> all(String name) {
        List<Integer> similar = byFoldedName.getOrDefault(key(name), List.of());
        String spelling = Cells.composed(Cells.trim(name));
        List<Integer> exact = similar.stream()
                .filter(column -> table.names().get(column).equals(spelling))
                .toList();
        return exact.isEmpty() ? similar : exact;
    }

    /** Returns the column that a name matches, if any, and refuses a name that matches several. */
    public OptionalInt find(String name) {
        List<Integer> columns = all(name);
        if (columns.size() > 1) {
            throw source.fault(MessageText.quote(name) + " matches both column " + table.position(columns.get(0))
                    + " and column " + table.position(columns.get(1)) + "; rename one of them");
        }
        return columns.stream().mapToInt(Integer::intValue).findFirst();
    }

    /** Says what columns there are, for a message about one that is absent. */
    public String inventory() {
        List<String> names = table.names();
        String last = names.get(names.size() - 1);
        return switch (table.naming()) {
            case HEADER -> "the columns are " + MessageText.some(names);
            case POSITION -> "no header was found, so the columns are named " + names.get(0) + " to " + last;
            case LIBSVM -> "the columns are named by their index, " + names.get(1) + " to " + last;
        };
    }
}
