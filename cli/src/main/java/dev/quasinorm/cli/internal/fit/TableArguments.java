package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.io.Table;
import dev.quasinorm.io.TableFiles;
import dev.quasinorm.io.TableRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The table of a fit, and the flags that say what its columns are for. */
@SuppressWarnings("NullAway.Init") // picocli fills in the required argument.
final class TableArguments {
    @Parameters(index = "0", paramLabel = "TABLE", description = "One row for each sample, as " + Flags.FORMATS)
    private Path file;

    @Option(
            names = "--target",
            paramLabel = "COLUMN",
            description = "The column to predict. Only LIBSVM files need none.")
    private @Nullable String target;

    @Option(
            names = "--positive",
            paramLabel = "LABEL",
            description = "The class whose probability is predicted. Default: the later one.")
    private @Nullable String positive;

    @Option(names = "--weights", paramLabel = "COLUMN", description = "The column with each row's weight.")
    private @Nullable String weights;

    @Option(names = "--ignore", paramLabel = "COLUMN", split = ",", description = "Columns to leave out.")
    private List<String> ignored = new ArrayList<>();

    @Option(
            names = "--categorical",
            paramLabel = "COLUMN",
            split = ",",
            description = "Columns to encode as one indicator for each value.")
    private List<String> categorical = new ArrayList<>();

    @Option(names = "--drop-missing", description = "Drop the rows that lack a value, rather than refuse them.")
    private boolean dropMissing;

    Path file() {
        return file;
    }

    Optional<String> positive() {
        return Optional.ofNullable(positive);
    }

    Table read(Consumer<String> notices) {
        TableRequest request = (target == null ? TableRequest.forImpliedTarget() : TableRequest.forTarget(target))
                .withIgnored(unquoted(ignored))
                .withCategorical(unquoted(categorical))
                .withDropMissing(dropMissing);
        return TableFiles.read(file, weights == null ? request : request.withWeights(weights), notices);
    }

    /** picocli does not split a list within double quotes, but leaves them on. */
    private static List<String> unquoted(List<String> names) {
        return names.stream()
                .map(name -> name.replaceFirst("^\"(.*,.*)\"$", "$1"))
                .toList();
    }

    /** Returns the settings, for a model's provenance. */
    Map<String, String> settings() {
        return Map.of(
                "weights", Objects.requireNonNullElse(weights, ""),
                "ignore", String.join(",", ignored),
                "categorical", String.join(",", categorical),
                "drop_missing", Boolean.toString(dropMissing));
    }
}
