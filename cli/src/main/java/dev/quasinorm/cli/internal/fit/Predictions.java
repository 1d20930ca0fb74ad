package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.internal.output.CsvTable;
import dev.quasinorm.io.model.PredictionTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The columns that {@code predict} writes. */
final class Predictions {
    private final Model model;
    private final PredictionTable rows;
    private final Matrix features;
    private final Optional<double[]> offsets;
    private final BitSet blank = new BitSet();
    private final Map<String, List<String>> columns = new LinkedHashMap<>();

    /** Rows with a gap that the model cannot fill are computed with zeros, and then left blank. */
    Predictions(Model model, PredictionTable rows) {
        this.rows = rows;
        features = rows.features();
        IntStream.of(rows.unfilledRows()).forEach(blank::set);
        Map<Integer, Double> fills = new HashMap<>(model.fills());
        IntStream.of(model.support()).forEach(feature -> fills.putIfAbsent(feature, 0.0));
        this.model = model.withFills(fills);
        offsets = rows.offsets()
                .map(values -> Arrays.stream(values)
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray());
    }

    CsvTable table(Consumer<String> notices) {
        try {
            predict(notices);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.getMessage() + " (rows count from 0)", e);
        }
        for (String name : rows.carried().keySet()) {
            if (columns.containsKey(name)) {
                throw new InvalidInputException("--carry names \"" + Text.printable(name)
                        + "\", but the output has a column of that name already; rename it in the table");
            }
        }
        Map<String, List<String>> all = new LinkedHashMap<>(rows.carried());
        all.putAll(columns);
        return new CsvTable(all);
    }

    private void predict(Consumer<String> notices) {
        if (model.classes().isEmpty()) {
            addNumbers("prediction", scores());
            return;
        }
        add(
                "prediction",
                offsets.map(known -> model.classify(features, known)).orElseGet(() -> model.classify(features))::get);
        Optional<double[][]> each = model.classProbabilities(features);
        if (each.isPresent()) {
            IntStream.range(0, model.outputs())
                    .forEach(k ->
                            add("probability_" + model.classes().get(k), row -> Double.toString(each.get()[row][k])));
            return;
        }
        Optional<double[]> probabilities = offsets.map(known -> model.probabilities(features, known))
                .orElseGet(() -> model.probabilities(features));
        String column = probabilities.isPresent() ? "probability" : "score";
        notices.accept(
                "the " + column + " is that of the class \"" + model.classes().get(1) + "\"");
        addNumbers(column, probabilities.orElseGet(this::scores));
    }

    private double[] scores() {
        return offsets.map(known -> model.predict(features, known)).orElseGet(() -> model.predict(features));
    }

    private void addNumbers(String name, double[] values) {
        add(name, row -> Double.toString(values[row]));
    }

    private void add(String name, IntFunction<String> cell) {
        columns.put(
                name,
                IntStream.range(0, features.rows())
                        .mapToObj(row -> blank.get(row) ? "" : cell.apply(row))
                        .toList());
    }
}
