package dev.quasinorm.io.model;

import dev.quasinorm.Penalty;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Model;
import dev.quasinorm.fit.PathPoint;
import dev.quasinorm.io.Feature;
import dev.quasinorm.io.Preparation;
import dev.quasinorm.io.Table;
import dev.quasinorm.io.TableFiles;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.table.prediction.FeatureReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model with the names that tie it to a table, which is what a model file holds. Immutable.
 *
 * <p>It keeps only the columns that the model uses. A categorical column in use keeps all its levels, so that one
 * without an effect can be told from one never seen.
 */
public final class SavedModel {
    private final Schema schema;
    private final Model model;
    private final Penalty penalty;
    private final Provenance provenance;

    SavedModel(Schema schema, Model model, Penalty penalty, Provenance provenance) {
        int[] kept = inUse(schema.features(), model);
        this.schema = schema.select(kept);
        this.model = select(model, kept);
        this.penalty = penalty;
        this.provenance = Objects.requireNonNull(provenance, "provenance");
    }

    /**
     * Ties a point of a fit, such as {@link dev.quasinorm.fit.Fit#chosen}, to the table that it was fitted to. If the
     * table had any {@link Preparation}, each column of numbers gets a fill, whether it had gaps or not.
     *
     * @throws InvalidInputException if the table has another number of features, or lacks the model's offsets
     */
    public static SavedModel of(Table table, PathPoint point, Provenance provenance) {
        Model model = point.model();
        if (model.needsOffsets() && table.offsets().isEmpty()) {
            throw new InvalidInputException("the model was fitted with offsets, but the table was read without them");
        }
        Medians medians = new Medians(table);
        Map<Integer, Double> fills = new HashMap<>(model.fills());
        Map<String, Notation> notations = new HashMap<>();
        for (int feature : inUse(table.features(), model)) {
            Feature own = table.features().get(feature);
            if (own.level().isEmpty() && table.preparation() != Preparation.NONE) {
                fills.computeIfAbsent(
                        feature, key -> medians.of(row -> table.matrix().get(row, feature)));
                table.notation(own.column())
                        .flatMap(Notation::named)
                        .ifPresent(found -> notations.put(own.column(), found));
            }
        }
        Optional<Schema.Offset> offset = table.offsets()
                .filter(values -> model.needsOffsets())
                .map(values -> new Schema.Offset(
                        table.offsetName().orElseThrow(), OptionalDouble.of(medians.of(row -> values[row]))));
        return new SavedModel(
                new Schema(table.targetName(), table.features(), notations, offset, table.unnamedColumns()),
                model.withFills(fills),
                Penalty.lp(point.p(), point.lambda()),
                provenance);
    }

    /**
     * Names the parts of a fit to data that came from elsewhere. Offsets, if it had any, are in the column "offset".
     *
     * @param target the column that it predicts
     * @param features the feature of each coefficient
     * @throws InvalidInputException if the features repeat or do not match the model
     */
    public static SavedModel of(String target, List<Feature> features, PathPoint point, Provenance provenance) {
        Optional<Schema.Offset> offset = point.model().needsOffsets()
                ? Optional.of(new Schema.Offset("offset", OptionalDouble.empty()))
                : Optional.empty();
        return new SavedModel(
                new Schema(target, features, Map.of(), offset, OptionalInt.empty()),
                point.model(),
                Penalty.lp(point.p(), point.lambda()),
                provenance);
    }

    private static int[] inUse(List<Feature> features, Model model) {
        int size = model.coefficients(0).length;
        if (size != features.size() && !(features.isEmpty() && model.support().length == 0)) {
            throw new InvalidInputException("the model has " + MessageText.count(size, "coefficient")
                    + ", but there are names for " + features.size());
        }
        Set<String> columns = IntStream.of(model.support())
                .mapToObj(j -> features.get(j).column())
                .collect(Collectors.toSet());
        return IntStream.range(0, features.size())
                .filter(j -> columns.contains(features.get(j).column()))
                .toArray();
    }

    private static Model select(Model model, int[] kept) {
        double[][] coefficients = IntStream.range(0, model.outputs())
                .mapToObj(model::coefficients)
                .map(all -> kept.length == 0
                        ? new double[1]
                        : IntStream.of(kept).mapToDouble(j -> all[j]).toArray())
                .toArray(double[][]::new);
        double[] intercepts = IntStream.range(0, model.outputs())
                .mapToDouble(model::intercept)
                .toArray();
        Map<Integer, Double> fills = new HashMap<>();
        IntStream.range(0, kept.length)
                .forEach(j -> fills.computeIfAbsent(j, key -> model.fills().get(kept[j])));
        Model selected = Model.of(model.loss(), model.classes(), coefficients, intercepts)
                .withFills(fills);
        return model.needsOffsets() ? selected.withOffsets() : selected;
    }

    /** Returns the column that the model predicts. */
    public String target() {
        return schema.target();
    }

    /** Returns the feature of each of the {@link #model}'s coefficients. */
    public List<Feature> features() {
        return schema.features();
    }

    /**
     * Returns the model on those features. If there are none it has one coefficient of zero, since no matrix is empty.
     */
    public Model model() {
        return model;
    }

    /** Returns the exponent that it was fitted with. */
    public double p() {
        return penalty.p();
    }

    /** Returns the multiplier that it was fitted with, as {@link PathPoint#lambda} defines it. */
    public double lambda() {
        return penalty.lambda();
    }

    /** Returns where it came from. */
    public Provenance provenance() {
        return provenance;
    }

    Schema schema() {
        return schema;
    }

    /**
     * Reads the matrix that {@link #model} predicts from, as {@link TableFiles#readFeatures} describes. If neither this
     * table nor the one in fitting has a header, it must have the same columns, with or without the target. A gap is
     * refused unless its column had gaps in fitting.
     */
    public Matrix readFeatures(Path table, Consumer<String> notices) {
        return read(table, PredictionRequest.defaults().withStrict(true), notices)
                .features();
    }

    /**
     * Reads every row of a table, prepared as in fitting. Gaps and unseen categories get a notice.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @throws InvalidInputException if the file cannot be read, columns are absent, or text stands where a number must
     */
    public PredictionTable read(Path table, PredictionRequest request, Consumer<String> notices) {
        return new PredictionTable(
                FeatureReader.read(table, schema.columns(model.fills().keySet()), request.rules(), notices),
                schema.offset().map(offset -> offset.fill().orElse(Double.NaN)).orElse(Double.NaN));
    }
}
