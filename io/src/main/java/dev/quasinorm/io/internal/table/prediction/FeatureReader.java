package dev.quasinorm.io.internal.table.prediction;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.source.TextHints;
import dev.quasinorm.io.internal.table.columns.ColumnFeatures;
import dev.quasinorm.io.internal.table.columns.ColumnSurvey;
import dev.quasinorm.io.internal.table.columns.Encoder;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.InvalidCells;
import dev.quasinorm.io.internal.table.columns.Levels;
import dev.quasinorm.io.internal.table.columns.ModelColumns;
import dev.quasinorm.io.internal.table.columns.NumericColumns;
import dev.quasinorm.io.internal.table.columns.Refusal;
import dev.quasinorm.io.internal.table.input.ColumnIndex;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.input.InputTables;
import dev.quasinorm.io.internal.table.notation.Dates;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.text.Cells;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes the features of a model from a table, and keeps every row. */
public final class FeatureReader {
    private final Source source;
    private final InputTable table;
    private final ModelColumns model;
    private final PredictionRules rules;
    private final NumericColumns numbers;
    private final Map<String, ColumnFeatures> features;

    /** The name in the model of each column that it uses. The indices that a LIBSVM file leaves out have none. */
    private final NavigableMap<Integer, String> names = new TreeMap<>();

    private final BitSet numeric = new BitSet();
    private final BitSet categorical = new BitSet();

    private FeatureReader(Source source, InputTable table, ModelColumns model, PredictionRules rules) {
        this.source = source;
        this.table = table;
        this.model = model;
        this.rules = rules;
        numbers = new NumericColumns(table);
        features = ColumnFeatures.of(model.terms());
    }

    public static PredictionRows read(Path file, ModelColumns model, PredictionRules rules, Consumer<String> notices) {
        List<String> sought =
                Stream.concat(model.names().stream(), rules.carried().stream()).toList();
        Set<String> words = new HashSet<>(sought);
        model.terms().forEach(term -> term.level().ifPresent(words::add));
        return Source.read(
                file,
                new TextHints(rules.conventions().encoding(), words),
                notices,
                source -> InputTables.read(
                        source, sought, table -> new FeatureReader(source, table, model, rules).read()));
    }

    private PredictionRows read() throws IOException {
        match();
        List<Integer> carried = carriedColumns();
        names.forEach((column, name) -> {
            ColumnFeatures own = features.get(name);
            numeric.set(column, own == null || !own.numbers().isEmpty());
            categorical.set(column, own != null && own.isCategorical());
        });
        BitSet text = (BitSet) categorical.clone();
        carried.forEach(text::set);
        table.load(numeric, text, !rules.strict());
        int[] rows = IntStream.range(0, table.rows()).toArray();
        numeric.stream().forEach(column -> convert(column, rows));
        numbers.requireOneDecimalMark(numeric);
        InvalidCells invalid = new InvalidCells(table, numbers, rows, numeric, categorical);
        refuse(invalid);
        Map<String, List<String>> cells = new LinkedHashMap<>();
        for (int column : carried) {
            cells.put(
                    table.names().get(column),
                    IntStream.of(rows).mapToObj(row -> table.label(row, column)).toList());
        }
        return new PredictionRows(encode(rows), model.offset().map(this::offsets), cells, reportGaps(invalid));
    }

    /** Finds the model's columns, and names all that are absent. */
    private void match() {
        if (model.numbering().isEmpty()
                && table.naming() == InputTable.Naming.POSITION
                && !model.names().isEmpty()) {
            source.notice("found no header, so the columns are taken by their number; "
                    + "each must have the number that names it in the model");
        }
        UnaryOperator<String> here = model.numbering()
                .map(numbering -> numbering.names(source, table))
                .orElse(UnaryOperator.identity());
        Set<String> wanted = model.names().stream().map(here).collect(Collectors.toSet());
        ColumnIndex index = new ColumnIndex(source, table, wanted);
        List<String> absent = new ArrayList<>();
        for (String own : model.names()) {
            String name = here.apply(own);
            int column = index.find(name).orElse(-1);
            // A model may have both "t" and "T", and one column must not stand in for the other.
            boolean free = column >= 0
                    && (table.names().get(column).equals(name)
                            || !wanted.contains(table.names().get(column)));
            boolean found = free && names.putIfAbsent(column, own) == null;
            if (!found && (table.naming() != InputTable.Naming.LIBSVM || Cells.parseIndex(name, name.length()) < 0)) {
                absent.add(name);
            }
        }
        if (!absent.isEmpty()) {
            throw source.fault("lacks " + MessageText.count(absent.size(), "column") + " of the model: "
                    + MessageText.all(absent) + "; " + index.inventory());
        }
    }

    private List<Integer> carriedColumns() {
        ColumnIndex index = new ColumnIndex(source, table, rules.carried());
        List<String> absent = rules.carried().stream()
                .filter(name -> index.find(name).isEmpty())
                .toList();
        if (!absent.isEmpty()) {
            throw source.fault("there is no column " + MessageText.all(absent) + " for --carry; " + index.inventory());
        }
        return rules.carried().stream()
                .map(name -> index.find(name).orElseThrow())
                .toList();
    }

    /** Another file may write the same values in another way, as a workbook has 0.12 where CSV has 12%. */
    private void convert(int column, int[] rows) {
        Notation fitted = model.notations().getOrDefault(names.get(column), Notation.NUMBER);
        if ((fitted == Notation.NUMBER && rules.strict()) || (!fitted.isDate() && !table.hasText(column))) {
            return;
        }
        ColumnSurvey survey = new ColumnSurvey(table, column, rows);
        if (fitted.isDate()) {
            Optional<Notation> order = rules.conventions()
                    .dateOrder()
                    .or(() -> Optional.of(fitted).filter(given -> given != Notation.DATE));
            numbers.convert(column, new ColumnSurvey.Interpretation(Dates.order(survey.cells(), order), Set.of()));
        } else {
            numbers.convert(
                    column,
                    survey.reading(Optional.empty())
                            .filter(found ->
                                    found.notation() == Notation.LOGICAL || found.notation() == Notation.AMOUNT)
                            .orElseGet(() -> new ColumnSurvey.Interpretation(fitted, Set.of())));
        }
    }

    private void refuse(InvalidCells invalid) {
        Refusal refusal = new Refusal(table);
        refusal.addNonNumbers(invalid, numbers, column -> "");
        invalid.missing().forEach((column, rows) -> {
            ColumnFeatures own = features.get(names.get(column));
            if (rules.strict() && (own == null || !own.expectsGaps())) {
                refusal.add(column, rows, "the value is missing; fill it in or remove the row");
            }
        });
        refusal.raise(source);
    }

    private Matrix encode(int[] rows) {
        int width = Math.max(1, model.terms().size());
        Encoder encoder =
                new Encoder(source, table, numbers, rows, width, rules.strict() ? width : Math.max(1, features.size()));
        Map<String, ColumnFeatures> absent = new HashMap<>(features);
        names.forEach((column, name) -> {
            ColumnFeatures own = absent.remove(name);
            if (own != null) {
                own.numbers().forEach(feature -> encoder.copy(column, feature));
                if (own.isCategorical()) {
                    indicate(encoder, column, own, rows);
                } else {
                    own.indicators(FeatureTerm.MISSING).forEach(feature -> encoder.indicateGaps(column, feature));
                }
            }
        });
        absent.values().forEach(zeros -> zeros.indicators("0").forEach(encoder::fillWithOnes));
        return encoder.toMatrix();
    }

    private void indicate(Encoder encoder, int column, ColumnFeatures own, int[] rows) {
        Levels levels = new Levels(
                own.levels(),
                new ColumnSurvey(table, column, rows).cells(),
                rules.conventions().dateOrder());
        Set<String> unseen = new LinkedHashSet<>();
        encoder.indicate(column, cell -> {
            List<Integer> indicators = own.indicators(levels.of(cell));
            if (indicators.isEmpty()) {
                unseen.add(cell);
            }
            return indicators;
        });
        if (!unseen.isEmpty()) {
            long count = IntStream.of(rows)
                    .filter(row -> unseen.contains(table.text(row, column)))
                    .count();
            source.notice("the model does not know "
                    + MessageText.some(
                            unseen.stream().map(levels::of).distinct().toList())
                    + " in the column " + MessageText.quote(table.names().get(column))
                    + ", so all its indicators are 0 in "
                    + MessageText.count(count, "row"));
        }
    }

    private double[] offsets(String name) {
        return names.entrySet().stream()
                .filter(column -> column.getValue().equals(name))
                .map(column -> numbers.all(column.getKey()))
                .findFirst()
                .orElseGet(() -> new double[table.rows()]);
    }

    /** Says what becomes of the missing numbers, and returns the rows that the model has no value for. */
    private BitSet reportGaps(InvalidCells invalid) {
        Map<Boolean, List<Integer>> filled = invalid.missing().keySet().stream()
                .filter(numeric::get)
                .collect(Collectors.partitioningBy(column -> model.filled().contains(names.get(column))));
        List<Integer> known = filled.getOrDefault(true, List.of());
        if (!known.isEmpty()) {
            source.notice("filled " + MessageText.count(invalid.countMissing(known), "missing number") + " in "
                    + MessageText.some(table.names(known)) + " with a middle value of the training rows");
        }
        List<Integer> unknown = filled.getOrDefault(false, List.of());
        BitSet unanswered = new BitSet();
        unknown.stream().map(invalid.missing()::get).forEach(unanswered::or);
        if (!unknown.isEmpty()) {
            source.notice("there is no prediction for " + MessageText.count(unanswered.cardinality(), "row") + ", from "
                    + table.places().apply(unanswered.nextSetBit(0)) + ", since the model has no value for the gaps in "
                    + MessageText.some(table.names(unknown)) + "; fill them in, or fit the model again");
        }
        return unanswered;
    }
}
