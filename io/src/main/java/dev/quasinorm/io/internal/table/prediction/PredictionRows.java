package dev.quasinorm.io.internal.table.prediction;

import dev.quasinorm.data.Matrix;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every row of a table, as a prediction needs it. A missing number is NaN.
 *
 * @param carried the cells of each carried column, under its name in the file
 * @param unanswered the rows with a gap for which the model has no value
 */
public record PredictionRows(
        Matrix features, Optional<double[]> offsets, Map<String, List<String>> carried, BitSet unanswered) {}
