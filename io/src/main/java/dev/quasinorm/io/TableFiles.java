package dev.quasinorm.io;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.table.columns.FeatureTerm;
import dev.quasinorm.io.internal.table.columns.ModelColumns;
import dev.quasinorm.io.internal.table.prediction.FeatureReader;
import dev.quasinorm.io.internal.table.prediction.PredictionRules;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads tables with named columns, from every format that {@link MatrixFiles} reads and under the same contract.
 *
 * <p>Where a fault has a cure on the command line, its message names the flag, such as {@code --ignore}.
 * {@link TableRequest} has a method for each.
 */
public final class TableFiles {
    private TableFiles() {}

    /**
     * Reads a table to fit a model to.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @throws InvalidInputException if the file cannot be read, a name matches no column or several, a value is missing
     *     or is text where a number is needed, or no row or no feature remains
     */
    public static Table read(Path file, TableRequest request, Consumer<String> notices) {
        return request.read(file, notices);
    }

    /**
     * Reads the features of a model, to predict from. Columns are matched by name as in {@link TableRequest}, and the
     * others may hold anything.
     *
     * <p>A category that has no indicator among those wanted gives zeros and a notice, so pass all the levels that were
     * seen in fitting. An index that a LIBSVM file never uses gives zeros too.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @return one row for each row of the table, and the wanted columns in their order; since no matrix is empty, one
     *     column of zeros if none is wanted
     * @throws InvalidInputException if the file cannot be read, columns are absent (all of which are named), or a
     *     wanted value is missing or is text where a number is needed
     */
    public static Matrix readFeatures(Path file, List<Feature> wanted, Consumer<String> notices) {
        List<FeatureTerm> terms = wanted.stream()
                .map(feature -> new FeatureTerm(feature.column(), feature.level()))
                .toList();
        ModelColumns columns = new ModelColumns(terms, Map.of(), Set.of(), Optional.empty(), Optional.empty());
        return FeatureReader.read(file, columns, PredictionRules.STRICT, notices)
                .features();
    }
}
