package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.io.internal.table.columns.ColumnSurvey;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.text.Cells;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The target's column, which was loaded both as numbers and as text. */
final class TargetColumn {
    private final InputTable table;
    private final NumericColumns numbers;
    private final int column;
    private final boolean prepares;
    private final boolean numeric;

    /** Tells from some rows whether the target is numbers, and in which notation. */
    TargetColumn(
            InputTable table,
            NumericColumns numbers,
            int column,
            int[] rows,
            boolean prepares,
            Conventions conventions) {
        this.table = table;
        this.numbers = numbers;
        this.column = column;
        this.prepares = prepares;
        boolean mostlyNumbers = isMostlyNumbers(rows);
        if (!prepares || !table.hasText(column) || isPlain(rows)) {
            numeric = mostlyNumbers;
            return;
        }
        ColumnSurvey survey = new ColumnSurvey(table, column, rows);
        Optional<ColumnSurvey.Interpretation> reading = survey.reading(conventions.dateOrder())
                .filter(found -> switch (found.notation()) {
                    case NUMBER -> mostlyNumbers;
                    case LOGICAL -> false;
                    default -> survey.cells().size() > 2;
                });
        reading.ifPresent(found -> numbers.convert(column, found));
        numeric = reading.isPresent();
    }

    /** Tells, without a survey of every distinct value, that the cells are numbers with no comma, or gaps. */
    private boolean isPlain(int[] rows) {
        double[] values = numbers.all(column);
        return IntStream.of(rows)
                .allMatch(row -> !Double.isInfinite(values[row])
                        && table.text(row, column).indexOf(',') < 0);
    }

    /**
     * A typing error must not turn a measurement into classes, so the target is numbers if most cells are, unless it
     * has just two labels, such as {@code 0} and {@code 1+}.
     */
    private boolean isMostlyNumbers(int[] rows) {
        double[] values = numbers.pick(column, rows);
        List<String> others = IntStream.range(0, rows.length)
                .filter(i -> !Double.isFinite(values[i]))
                .mapToObj(i -> table.text(rows[i], column))
                .filter(text -> !Cells.isMissingLabel(text))
                .toList();
        long labels = Arrays.stream(values)
                        .filter(Double::isFinite)
                        .distinct()
                        .limit(2)
                        .count()
                + others.stream().distinct().limit(2).count();
        return others.isEmpty()
                || (Arrays.stream(values).filter(Double::isFinite).count() >= others.size() && labels > 2);
    }

    boolean isNumeric() {
        return numeric;
    }

    /** Returns those of some rows that have a target. */
    int[] present(int[] rows) {
        double[] values = numbers.all(column);
        return IntStream.of(rows)
                .filter(row -> numeric ? !Double.isNaN(values[row]) : !Cells.isMissingLabel(table.text(row, column)))
                .toArray();
    }

    /** Returns the target of some rows, in which equal numbers share their first spelling. */
    TrainingTable.TargetValues read(int[] rows) {
        String name = table.names().get(column);
        if (!numeric) {
            List<String> cells =
                    IntStream.of(rows).mapToObj(row -> table.label(row, column)).toList();
            return new TrainingTable.TargetValues(
                    name, prepares ? withOneSpellingOfTruth(cells) : cells, Optional.empty());
        }
        double[] values = numbers.pick(column, rows);
        Map<Double, String> spellings = new HashMap<>();
        // Adding zero turns -0.0 into 0.0, which would otherwise be a key of its own.
        List<String> labels = IntStream.range(0, rows.length)
                .mapToObj(i -> spellings.computeIfAbsent(values[i] + 0.0, value -> table.text(rows[i], column)))
                .toList();
        return new TrainingTable.TargetValues(name, labels, Optional.of(values));
    }

    /** Writes true and false in small letters if their letter case varies. */
    private static List<String> withOneSpellingOfTruth(List<String> cells) {
        Set<String> distinct = Set.copyOf(cells);
        if (distinct.size() <= 2 || !distinct.stream().allMatch(Cells::isLogical)) {
            return cells;
        }
        return cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    }
}
