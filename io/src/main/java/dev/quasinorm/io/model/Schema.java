package dev.quasinorm.io.model;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.Feature;
import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.ModelColumns;
import dev.quasinorm.io.internal.table.input.Numbering;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.text.Cells;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What ties a model to the columns of a table.
 *
 * @param features that of each coefficient
 * @param notations those of the columns that were not plain numbers, by name
 * @param unnamedColumns the width of a table without a header
 */
record Schema(
        String target,
        List<Feature> features,
        Map<String, Notation> notations,
        Optional<Offset> offset,
        OptionalInt unnamedColumns) {
    /** The column of offsets, and what stands in for a missing one. */
    record Offset(String column, OptionalDouble fill) {}

    Schema {
        Objects.requireNonNull(target, "target");
    }

    /** Returns the schema with only some features. */
    Schema select(int[] kept) {
        List<Feature> chosen = IntStream.of(kept).mapToObj(features::get).toList();
        Set<Feature> seen = new HashSet<>();
        for (Feature feature : chosen) {
            if (!seen.add(feature)) {
                throw new InvalidInputException("the feature " + MessageText.quote(feature.name()) + " appears twice");
            }
            if (offset.map(Offset::column).equals(Optional.of(feature.column()))) {
                throw new InvalidInputException(
                        "the column " + MessageText.quote(feature.column()) + " is both a feature and the offset");
            }
        }
        Map<String, Notation> used = new HashMap<>(notations);
        used.keySet().removeIf(column -> !seen.contains(Feature.of(column)));
        return new Schema(target, chosen, used, offset, unnamedColumns);
    }

    /** Returns what a reader needs to know, given the features that have a fill. */
    ModelColumns columns(Set<Integer> filled) {
        return new ModelColumns(
                features.stream()
                        .map(feature -> new FeatureTerm(feature.column(), feature.level()))
                        .toList(),
                notations,
                Stream.concat(
                                filled.stream()
                                        .map(feature -> features.get(feature).column()),
                                offset.filter(own -> own.fill().isPresent()).map(Offset::column).stream())
                        .collect(Collectors.toSet()),
                offset.map(Offset::column),
                unnamedColumns.stream()
                        .mapToObj(count -> new Numbering(count, Cells.parseIndex(target, target.length())))
                        .findFirst());
    }
}
