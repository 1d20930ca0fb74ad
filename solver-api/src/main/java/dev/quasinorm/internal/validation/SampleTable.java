package dev.quasinorm.internal.validation;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.math.Vectors;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The features of a fit, with what it takes to weigh and name them.
 *
 * @param weights one for each row. A row of zero weight does not count, whatever it holds
 */
public record SampleTable(
        Matrix features, double[] weights, IntFunction<String> featureNames, IntFunction<String> rowNames) {
    private static final int NAMED = 5;

    /** Returns the rows that count. */
    public int[] rows() {
        return Vectors.where(weights.length, i -> weights[i] > 0);
    }

    String name(int feature) {
        return featureNames.apply(feature);
    }

    /** Lists the first few of some things, and counts the rest. */
    static String list(int count, IntFunction<String> things) {
        return IntStream.range(0, Math.min(NAMED, count))
                .mapToObj(things)
                .collect(Collectors.joining(", ", "", count > NAMED ? " and " + (count - NAMED) + " more" : ""));
    }
}
