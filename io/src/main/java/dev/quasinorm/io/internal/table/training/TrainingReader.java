package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.source.TextHints;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.InvalidCells;
import dev.quasinorm.io.internal.table.columns.Levels;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.columns.SimilarLevels;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.input.InputTables;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Turns a table into features, a target and what else a fit needs of each row. */
public final class TrainingReader {
    /** A target that most rows lack is taken on request, but only if so many rows have it. */
    private static final int FEWEST_ROWS_LEFT = 30;

    private final Source source;
    private final InputTable table;
    private final Assignment columns;
    private final TrainingRules rules;
    private final NumericColumns numbers;
    private final FeatureColumns features;

    private TrainingReader(Source source, InputTable table, Roles roles, TrainingRules rules) {
        this.source = source;
        this.table = table;
        this.rules = rules;
        columns = Assignment.of(source, table, roles);
        numbers = new NumericColumns(table);
        features = new FeatureColumns(table, numbers, columns);
    }

    public static TrainingTable read(
            Path file, Roles roles, TrainingRules rules, Conventions conventions, Consumer<String> notices) {
        TextHints hints = new TextHints(conventions.encoding(), Set.copyOf(roles.names()));
        return Source.read(
                file,
                hints,
                notices,
                source -> InputTables.read(
                        source,
                        roles.names(),
                        table -> new TrainingReader(source, table, roles, rules).read(conventions)));
    }

    private TrainingTable read(Conventions conventions) throws IOException {
        if (table.naming() == InputTable.Naming.POSITION) {
            source.notice("found no header, so the columns are named by their number");
        }
        // Only its cells can tell whether the target is numbers or text.
        table.load(numeric(true), text(true), false);
        int[] rows = weighted();
        TargetColumn target = new TargetColumn(table, numbers, columns.target(), rows, rules.prepares(), conventions);
        int weighted = rows.length;
        if (rules.prepares()) {
            rows = withTarget(rows, target.present(rows));
            features.infer(rows, conventions);
        }
        numbers.requireOneDecimalMark(numeric(target.isNumeric()));
        InvalidCells invalid =
                new InvalidCells(table, numbers, rows, numeric(target.isNumeric()), text(!target.isNumeric()));
        new TrainingFaults(table, columns, invalid, rules).check(source, numbers, rows);
        boolean lackedValues = rows.length < weighted || !invalid.missing().isEmpty();
        if (rules.dropsMissing()) {
            rows = complete(rows, invalid);
        }
        TrainingTable.TargetValues values = target.read(rows);
        if (rules.prepares()) {
            boolean manyClasses =
                    !target.isNumeric() && Set.copyOf(values.labels()).size() > 2;
            treatNumberings(rows, features.wereInferred() || manyClasses || (lackedValues && !rules.dropsMissing()));
            features.report(source);
        }
        Set<Integer> incomplete =
                rules.dropsMissing() ? Set.of() : invalid.missing().keySet();
        reportGaps(invalid, incomplete);
        return assemble(rows, values, incomplete);
    }

    private BitSet numeric(boolean withTarget) {
        BitSet numeric = (BitSet) features.numeric().clone();
        columns.column(Role.WEIGHTS).ifPresent(numeric::set);
        columns.column(Role.OFFSET).ifPresent(numeric::set);
        numeric.set(columns.target(), withTarget);
        return numeric;
    }

    private BitSet text(boolean withTarget) {
        BitSet text = (BitSet) features.categorical().clone();
        columns.column(Role.FOLD_BY).ifPresent(text::set);
        text.set(columns.target(), withTarget);
        return text;
    }

    /** Returns the rows from which anything is inferred. */
    private int[] weighted() {
        int[] all = IntStream.range(0, table.rows()).toArray();
        Optional<Integer> column = columns.column(Role.WEIGHTS).filter(found -> rules.screensRows());
        if (column.isEmpty()) {
            return all;
        }
        double[] weights = numbers.all(column.get());
        int[] rows = IntStream.of(all).filter(row -> weights[row] != 0).toArray();
        if (rows.length == 0) {
            throw noWeight(column.get());
        }
        if (rows.length < all.length) {
            source.notice("left out " + MessageText.count(all.length - rows.length, "row") + " of zero weight");
        }
        return rows;
    }

    private InvalidInputException noWeight(int column) {
        return source.fault("every weight in " + MessageText.quote(table.names().get(column)) + " is zero");
    }

    private int[] withTarget(int[] rows, int[] kept) {
        if (kept.length == rows.length) {
            return rows;
        }
        String name = MessageText.quote(table.names().get(columns.target()));
        if (kept.length == 0) {
            throw source.fault("the target " + name + " is missing in every row");
        }
        boolean enough = kept.length >= FEWEST_ROWS_LEFT;
        if (2 * kept.length < rows.length && !(enough && rules.dropsMissing())) {
            throw source.fault("the target " + name + " is missing in " + lost(rows, kept)
                    + (enough
                            ? "\n  to fit the rest, without any row that has a gap, add: --drop-missing"
                            : "\n  too few are left; if they are meant to be fitted, remove the others from the file"));
        }
        source.notice("dropped " + lost(rows, kept) + ", for missing values in the target " + name);
        return kept;
    }

    private int[] complete(int[] rows, InvalidCells invalid) {
        int[] kept = invalid.completeRows();
        if (kept.length < rows.length) {
            source.notice("dropped " + lost(rows, kept) + ", for missing values in "
                    + MessageText.some(table.names(invalid.missing().keySet())));
        }
        return kept;
    }

    private String lost(int[] rows, int[] kept) {
        return (rows.length - kept.length) + " of " + MessageText.count(rows.length, "row") + ", from "
                + table.places().apply(rows[Arrays.mismatch(rows, kept)]);
    }

    /** A table that needs no preparation is fitted as it stands, so that its model is the same with --strict. */
    private void treatNumberings(int[] rows, boolean needsPreparation) {
        List<Integer> numberings = features.numberings(rows);
        if (needsPreparation) {
            features.leaveOutNumberings(numberings);
        } else if (!numberings.isEmpty()) {
            List<String> names = table.names(numberings);
            source.notice("took " + MessageText.all(names) + " as measurements; to leave them out as identifiers, add: "
                    + Role.IGNORED.advice(names));
        }
    }

    private void reportGaps(InvalidCells invalid, Set<Integer> incomplete) {
        List<Integer> numeric =
                incomplete.stream().filter(features.numeric()::get).toList();
        if (!numeric.isEmpty()) {
            source.notice("filled " + MessageText.count(invalid.countMissing(numeric), "missing number") + " in "
                    + MessageText.some(table.names(numeric))
                    + " with a middle value of the training rows, and added indicators");
        }
        List<Integer> text =
                incomplete.stream().filter(features.categorical()::get).toList();
        if (!text.isEmpty()) {
            source.notice("gave the missing categories in " + MessageText.some(table.names(text))
                    + " a level of their own, " + FeatureTerm.MISSING);
        }
    }

    private TrainingTable assemble(int[] rows, TrainingTable.TargetValues target, Set<Integer> incomplete) {
        if (features.all().length == 0) {
            throw source.fault("no column is left to be a feature");
        }
        if (target.numbers().isEmpty()) {
            SimilarLevels.report(
                    source,
                    target.name(),
                    target.labels().stream().distinct().sorted().toList());
        }
        IntFunction<String> places = table.places();
        return new TrainingTable(
                new TrainingFeatures(source, table, numbers, features, rows, incomplete).read(rules.screensRows()),
                target,
                columns.column(Role.WEIGHTS).map(column -> weights(column, rows)),
                columns.column(Role.OFFSET)
                        .map(column ->
                                new TrainingTable.Offsets(table.names().get(column), numbers.pick(column, rows))),
                columns.column(Role.FOLD_BY).map(column -> foldLabels(column, rows)),
                row -> places.apply(rows[row]),
                table.naming() == InputTable.Naming.POSITION
                        ? OptionalInt.of(table.lastPosition())
                        : OptionalInt.empty());
    }

    private double[] weights(int column, int[] rows) {
        double[] weights = numbers.pick(column, rows);
        if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
            throw noWeight(column);
        }
        return weights;
    }

    /** Numbers the values of a column as they first appear. */
    private int[] foldLabels(int column, int[] rows) {
        Map<String, Integer> byValue = new HashMap<>();
        Map<String, Integer> byCell = new HashMap<>();
        return IntStream.of(rows)
                .map(row -> byCell.computeIfAbsent(
                        table.label(row, column),
                        cell -> byValue.computeIfAbsent(Levels.value(cell, Notation.DATE), value -> byValue.size())))
                .toArray();
    }
}
