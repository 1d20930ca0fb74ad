package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.notation.Notation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/**
 * A table as a fit needs it.
 *
 * @param places names each row by its place in the file
 */
public record TrainingTable(
        Features features,
        TargetValues target,
        Optional<double[]> weights,
        Optional<Offsets> offsets,
        Optional<int[]> foldLabels,
        IntFunction<String> places,
        OptionalInt unnamedColumns) {
    /**
     * The feature matrix, with a term for each of its columns.
     *
     * @param notations those of the columns that are not plain numbers, by name
     */
    public record Features(Matrix matrix, List<FeatureTerm> terms, Map<String, Notation> notations, boolean hasGaps) {}

    /** The target of each row as text and, if it is numeric, as a number. */
    public record TargetValues(String name, List<String> labels, Optional<double[]> numbers) {}

    /** The known term of each row's linear predictor, and the column that holds it. */
    public record Offsets(String name, double[] values) {}
}
