package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.columns.Encoder;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.columns.SimilarLevels;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.text.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays out the features of the rows that are fitted, and fills their matrix. */
final class TrainingFeatures {
    private final Source source;
    private final InputTable table;
    private final NumericColumns numbers;
    private final FeatureColumns columns;
    private final int[] rows;

    /** The columns that lack a value in those rows. */
    private final Set<Integer> incomplete;

    private final Map<Integer, List<String>> levels = new HashMap<>();

    TrainingFeatures(
            Source source,
            InputTable table,
            NumericColumns numbers,
            FeatureColumns columns,
            int[] rows,
            Set<Integer> incomplete) {
        this.source = source;
        this.table = table;
        this.numbers = numbers;
        this.columns = columns;
        this.rows = rows;
        this.incomplete = incomplete;
        columns.categorical().stream().forEach(column -> levels.put(column, levels(column)));
    }

    private List<String> levels(int column) {
        List<String> found = IntStream.of(rows)
                .mapToObj(row -> table.label(row, column))
                .distinct()
                .filter(cell -> !Cells.isMissingLabel(cell))
                .map(cell -> columns.level(column, cell))
                .distinct()
                .sorted()
                .toList();
        SimilarLevels.report(source, table.names().get(column), found);
        return found;
    }

    /**
     * Returns the features.
     *
     * @param mayBeSparse whether a dense table with many categories gives a sparse matrix
     */
    TrainingTable.Features read(boolean mayBeSparse) {
        int[] used = columns.all();
        List<FeatureTerm> terms = terms(used);
        Optional<Matrix> view = levels.isEmpty() && incomplete.isEmpty() && rows.length == table.rows()
                ? table.view(used)
                : Optional.empty();
        return new TrainingTable.Features(
                view.orElseGet(() -> encoded(used, terms.size(), mayBeSparse ? used.length : terms.size())),
                terms,
                numbers.notations().entrySet().stream()
                        .filter(entry -> columns.numeric().get(entry.getKey()))
                        .collect(Collectors.toMap(entry -> table.names().get(entry.getKey()), Map.Entry::getValue)),
                incomplete.stream().anyMatch(columns.numeric()::get));
    }

    private List<FeatureTerm> terms(int[] used) {
        List<FeatureTerm> terms = new ArrayList<>();
        for (int column : used) {
            String name = table.names().get(column);
            List<String> own = levels.get(column);
            if (own == null) {
                terms.add(new FeatureTerm(name, Optional.empty()));
            } else {
                own.forEach(level -> terms.add(new FeatureTerm(name, Optional.of(level))));
            }
            if (incomplete.contains(column)) {
                terms.add(new FeatureTerm(name, Optional.of(FeatureTerm.MISSING)));
            }
        }
        Set<String> seen = new HashSet<>();
        for (FeatureTerm term : terms) {
            if (term.name().contains("=") && !seen.add(term.name())) {
                throw source.fault(
                        "two features would be named " + MessageText.quote(term.name()) + "; rename a column");
            }
        }
        return terms;
    }

    private Matrix encoded(int[] used, int width, int filled) {
        Encoder encoder = new Encoder(source, table, numbers, rows, width, filled);
        int feature = 0;
        for (int column : used) {
            List<String> own = levels.get(column);
            if (own == null) {
                encoder.copy(column, feature++);
                if (incomplete.contains(column)) {
                    encoder.indicateGaps(column, feature++);
                }
            } else {
                int first = feature;
                encoder.indicate(column, cell -> {
                    int level = Collections.binarySearch(own, columns.level(column, cell));
                    return List.of(first + (level < 0 ? own.size() : level));
                });
                feature += own.size() + (incomplete.contains(column) ? 1 : 0);
            }
        }
        return encoder.toMatrix();
    }
}
