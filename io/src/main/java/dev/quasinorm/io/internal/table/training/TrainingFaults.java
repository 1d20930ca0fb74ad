package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.columns.InvalidCells;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.columns.Refusal;
import dev.quasinorm.io.internal.table.input.InputTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses the cells that a fit cannot take, all at once and with the flags that would get past them. */
final class TrainingFaults {
    private final InputTable table;
    private final Assignment columns;
    private final InvalidCells invalid;
    private final TrainingRules rules;
    private final Refusal refusal;

    TrainingFaults(InputTable table, Assignment columns, InvalidCells invalid, TrainingRules rules) {
        this.table = table;
        this.columns = columns;
        this.invalid = invalid;
        this.rules = rules;
        refusal = new Refusal(table);
    }

    /** Throws if a cell of these rows is at fault, or too few of them would be left. */
    void check(Source source, NumericColumns numbers, int[] rows) {
        List<Integer> text = features(refusal.addNonNumbers(invalid, numbers, this::remark));
        columns.column(Role.WEIGHTS).ifPresent(column -> addNegative(column, numbers.all(column), rows));
        int dropped = rows.length - invalid.completeRows().length;
        String drop = dropped + " of " + MessageText.count(rows.length, "row");
        List<Integer> costly = rules.screensRows() || dropped == rows.length ? invalid.costlyColumns() : List.of();
        List<Integer> gaps = rules.dropsMissing() ? costly : refusedGaps();
        String consequence = !rules.dropsMissing() ? "" : ", so --drop-missing would drop " + drop;
        invalid.missing().forEach((column, lacking) -> {
            if (gaps.contains(column)) {
                refusal.add(column, lacking, "the value is missing" + consequence);
            }
        });
        List<Integer> all = features(
                Stream.concat(text.stream(), gaps.stream()).distinct().sorted().toList());
        if (!all.isEmpty() && all.size() < columns.features().cardinality()) {
            refusal.cure(
                    all.size() == 1 ? "leave the column out" : "leave the columns out",
                    Role.IGNORED.advice(table.names(all)));
        }
        offerToKeep(text, gaps, features(costly), drop);
        if (rules.screensRows() && !all.isEmpty() && (!rules.prepares() || !gaps.isEmpty())) {
            refusal.advise("without " + (rules.prepares() ? "--drop-missing" : "--strict")
                    + ", text becomes categories and gaps are filled");
        }
        refusal.raise(source);
    }

    /** Offers the flags that together keep the most columns. */
    private void offerToKeep(List<Integer> text, List<Integer> gaps, List<Integer> costly, String drop) {
        List<String> purposes = new ArrayList<>();
        List<String> flags = new ArrayList<>();
        List<Integer> ignored = gaps.isEmpty() ? List.of() : costly;
        List<Integer> encoded =
                text.stream().filter(column -> !ignored.contains(column)).toList();
        if (!encoded.isEmpty()) {
            purposes.add("take the text as categories");
            flags.add(Role.CATEGORICAL.advice(table.names(encoded)));
        }
        if (!rules.dropsMissing()
                && !ignored.containsAll(gaps)
                && (!rules.screensRows() || features(invalid.costlyColumns()).equals(invalid.costlyColumns()))) {
            purposes.add(ignored.isEmpty() ? "drop " + drop : "drop the rows with gaps");
            flags.add("--drop-missing");
        }
        if (!flags.isEmpty() && !ignored.isEmpty()) {
            purposes.add("leave out the emptiest columns");
            flags.add(Role.IGNORED.advice(table.names(ignored)));
        }
        if (!flags.isEmpty()) {
            refusal.cure(String.join(" and ", purposes), String.join(" ", flags));
        }
    }

    /** Preparation fills the gaps of features, but no weight, offset or fold can be made up. */
    private List<Integer> refusedGaps() {
        return invalid.missing().keySet().stream()
                .filter(column -> !rules.prepares() || !columns.features().get(column))
                .toList();
    }

    private void addNegative(int column, double[] weights, int[] rows) {
        BitSet negative = new BitSet();
        IntStream.of(rows).filter(row -> weights[row] < 0).forEach(negative::set);
        if (!negative.isEmpty()) {
            refusal.add(column, negative, "the weight " + weights[negative.nextSetBit(0)] + " is negative");
        }
    }

    private List<Integer> features(List<Integer> some) {
        return some.stream().filter(columns.features()::get).toList();
    }

    private String remark(int column) {
        if (column == columns.target()) {
            return "; the rest of the target is mostly numbers";
        }
        return columns.special().entrySet().stream()
                .filter(role -> role.getValue() == column)
                .map(role -> "; " + role.getKey().flag() + " needs numbers")
                .findFirst()
                .orElse("");
    }
}
