package dev.quasinorm.io.internal.table.columns;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The features that come from one column: its numbers, and indicators of its levels. */
public final class ColumnFeatures {
    private final List<Integer> numbers = new ArrayList<>(1);
    private final Map<String, List<Integer>> levels = new HashMap<>();

    /** Gathers the terms by the name of their column. */
    public static Map<String, ColumnFeatures> of(List<FeatureTerm> terms) {
        Map<String, ColumnFeatures> columns = new LinkedHashMap<>();
        for (int feature = 0; feature < terms.size(); feature++) {
            FeatureTerm term = terms.get(feature);
            ColumnFeatures own = columns.computeIfAbsent(term.column(), name -> new ColumnFeatures());
            term.level()
                    .map(level -> own.levels.computeIfAbsent(level, key -> new ArrayList<>(1)))
                    .orElse(own.numbers)
                    .add(feature);
        }
        return columns;
    }

    public List<Integer> numbers() {
        return numbers;
    }

    public Set<String> levels() {
        return levels.keySet();
    }

    public List<Integer> indicators(String level) {
        return levels.getOrDefault(level, List.of());
    }

    /** Tells whether the column is text, and not numbers with an indicator of their gaps. */
    public boolean isCategorical() {
        return levels.size() > (numbers.isEmpty() || !expectsGaps() ? 0 : 1);
    }

    public boolean expectsGaps() {
        return levels.containsKey(FeatureTerm.MISSING);
    }
}
