package dev.quasinorm.io.model;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.table.prediction.PredictionRows;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every row of a table, as a saved model takes it. Instances are immutable. */
public final class PredictionTable {
    private final PredictionRows rows;
    private final double offsetFill;

    PredictionTable(PredictionRows rows, double offsetFill) {
        this.rows = rows;
        this.offsetFill = offsetFill;
    }

    /** Returns the matrix for {@link SavedModel#model}. A missing number is NaN, which the model fills. */
    public Matrix features() {
        return rows.features();
    }

    /** Returns a copy of the offsets, with their gaps filled, if the model needs them. */
    public Optional<double[]> offsets() {
        return rows.offsets()
                .map(values -> Arrays.stream(values)
                        .map(value -> Double.isNaN(value) ? offsetFill : value)
                        .toArray());
    }

    /** Returns the cells of each carried column, under its name in the file and in the order asked for. */
    public Map<String, List<String>> carried() {
        return Collections.unmodifiableMap(rows.carried());
    }

    /**
     * Returns the rows, from zero, with a gap for which the model has no fill, so that NaN is left in them. A model has
     * every fill if its table had any {@link dev.quasinorm.io.Preparation}.
     */
    public int[] unfilledRows() {
        return rows.unanswered().stream().toArray();
    }
}
