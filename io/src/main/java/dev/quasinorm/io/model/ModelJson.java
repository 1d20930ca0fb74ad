package dev.quasinorm.io.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Loss;
import dev.quasinorm.Penalty;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.Feature;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The keys of a model file, in both directions. Each version only adds to the one before. */
final class ModelJson {
    private static final Set<String> FIRST_LOSSES = Set.of("squared", "logistic", "huber", "squared-hinge");

    private ModelJson() {}

    /**
     * Returns the earliest format version that holds a model. Fills alone need no later one: a reader that ignores them
     * refuses gaps, and predicts the same otherwise.
     */
    static int version(SavedModel saved) {
        Model model = saved.model();
        Schema schema = saved.schema();
        boolean first = FIRST_LOSSES.contains(model.loss().name())
                && !(model.loss().classifies() && model.classes().isEmpty())
                && schema.offset().isEmpty()
                && schema.notations().isEmpty()
                && schema.features().stream()
                        .noneMatch(feature -> feature.level().equals(Optional.of(FeatureTerm.MISSING)));
        return first ? 1 : 2;
    }

    static void write(SavedModel saved, ObjectNode root) {
        Model model = saved.model();
        Schema schema = saved.schema();
        root.put("target", saved.target()).put("loss", model.loss().name());
        model.loss().delta().ifPresent(delta -> root.put("huber_delta", delta));
        model.classes().forEach(root.putArray("classes")::add);
        root.put("p", saved.p()).put("lambda", saved.lambda());
        put(root, "intercept", model.outputs(), model::intercept);
        schema.unnamedColumns().ifPresent(count -> root.put("unnamed_columns", count));
        schema.offset().ifPresent(offset -> {
            ObjectNode node = root.putObject("offset").put("column", offset.column());
            offset.fill().ifPresent(fill -> node.put("fill", fill));
        });
        ArrayNode features = root.putArray("features");
        List<double[]> coefficients = IntStream.range(0, model.outputs())
                .mapToObj(model::coefficients)
                .toList();
        IntStream.range(0, saved.features().size()).forEach(j -> {
            Feature feature = saved.features().get(j);
            ObjectNode node = features.addObject().put("column", feature.column());
            feature.level().ifPresent(level -> node.put("level", level));
            Optional.ofNullable(schema.notations().get(feature.column()))
                    .filter(notation -> feature.level().isEmpty())
                    .ifPresent(notation -> node.put("notation", notation.key()));
            Optional.ofNullable(model.fills().get(j)).ifPresent(fill -> node.put("fill", fill));
            put(node, "coefficient", model.outputs(), output -> coefficients.get(output)[j]);
        });
        write(saved.provenance(), root.putObject("provenance"));
    }

    /** Writes a number or, under the plural of its key, one for each of several outputs. */
    private static void put(ObjectNode node, String key, int outputs, IntToDoubleFunction value) {
        if (outputs == 1) {
            node.put(key, value.applyAsDouble(0));
        } else {
            IntStream.range(0, outputs).mapToDouble(value).forEach(node.putArray(key + "s")::add);
        }
    }

    private static double[] numbers(JsonField node, String key, int outputs) {
        return outputs == 1
                ? new double[] {node.get(key).number()}
                : node.get(key + "s").numbers(outputs);
    }

    private static void write(Provenance provenance, ObjectNode node) {
        node.put("software", provenance.software())
                .put("time", provenance.time().toString());
        node.putObject("data")
                .put("file", provenance.dataFile().orElse(null))
                .put("bytes", provenance.dataBytes().orElse(null))
                .put("sha256", provenance.dataSha256().orElse(null));
        provenance.options().forEach(node.putObject("options")::put);
    }

    static SavedModel read(JsonField root) {
        List<JsonField> features = root.get("features").items();
        Model model = model(root, features);
        Schema schema = schema(root, features);
        return new SavedModel(
                schema,
                schema.offset().isPresent() ? model.withOffsets() : model,
                Penalty.lp(root.get("p").number(), root.get("lambda").number()),
                provenance(root.get("provenance")));
    }

    private static Model model(JsonField root, List<JsonField> features) {
        Loss named = Loss.named(root.get("loss").text());
        List<String> classes =
                root.get("classes").items().stream().map(JsonField::text).toList();
        int outputs = named.equals(Loss.multinomial()) ? classes.size() : 1;
        double[] intercepts = numbers(root, "intercept", outputs);
        List<double[]> byFeature = features.stream()
                .map(feature -> numbers(feature, "coefficient", outputs))
                .toList();
        Map<Integer, Double> fills = new HashMap<>();
        IntStream.range(0, features.size())
                .forEach(j -> features.get(j).find("fill").ifPresent(fill -> fills.put(j, fill.number())));
        return Model.of(
                        named.delta().isPresent()
                                ? Loss.huber(root.get("huber_delta").number())
                                : named,
                        classes,
                        IntStream.range(0, outputs)
                                .mapToObj(output -> byFeature.stream()
                                        .mapToDouble(values -> values[output])
                                        .toArray())
                                .toArray(double[][]::new),
                        intercepts)
                .withFills(fills);
    }

    private static Schema schema(JsonField root, List<JsonField> features) {
        Map<String, Notation> notations = new HashMap<>();
        for (JsonField feature : features) {
            feature.find("notation")
                    .ifPresent(key -> notations.put(
                            feature.get("column").text(), key.choice(Notation::named, "a notation such as date")));
        }
        return new Schema(
                root.get("target").text(),
                features.stream()
                        .map(feature -> new Feature(
                                feature.get("column").text(),
                                feature.find("level").map(JsonField::text)))
                        .toList(),
                notations,
                root.find("offset")
                        .map(offset -> new Schema.Offset(
                                offset.get("column").text(),
                                offset.find("fill").stream()
                                        .mapToDouble(JsonField::number)
                                        .findFirst())),
                root.find("unnamed_columns").stream().mapToInt(JsonField::size).findFirst());
    }

    private static Provenance provenance(JsonField node) {
        JsonField data = node.get("data");
        return new Provenance(
                node.get("software").text(),
                node.get("time").time(),
                new Provenance.Data(
                        data.find("file").map(JsonField::text),
                        data.find("bytes").map(JsonField::count),
                        data.find("sha256").map(JsonField::text)),
                node.get("options").texts());
    }
}
