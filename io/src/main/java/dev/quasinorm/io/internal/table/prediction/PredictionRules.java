package dev.quasinorm.io.internal.table.prediction;

import dev.quasinorm.io.internal.table.notation.Conventions;
import java.util.List;

/**
 * How a table is read for prediction.
 *
 * @param strict whether gaps and notations that the model never met are faults
 * @param carried the columns that are wanted as text, beside the features
 */
public record PredictionRules(boolean strict, List<String> carried, Conventions conventions) {
    public static final PredictionRules STRICT = new PredictionRules(true, List.of(), Conventions.NONE);
}
