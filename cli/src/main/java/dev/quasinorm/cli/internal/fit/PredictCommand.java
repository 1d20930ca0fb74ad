package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Flags;
import dev.quasinorm.cli.internal.common.Outputs;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.internal.output.CsvTable;
import dev.quasinorm.io.internal.output.OutputFile;
import dev.quasinorm.io.model.ModelFiles;
import dev.quasinorm.io.model.SavedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quasinorm predict}. It needs no backend, and starts none. */
@Command(
        name = "predict",
        description = {
            "Applies a saved model to a table, and writes CSV with one row for each of its rows.",
            "The first column is the prediction. For two classes it is the label, followed by the probability of the"
                    + " positive class or, if the loss gives none, by the score."
        })
@SuppressWarnings("NullAway.Init") // picocli injects the command's model and its required arguments.
public final class PredictCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --model.")
    private Path modelFile;

    @Parameters(
            index = "1",
            paramLabel = "TABLE",
            description = "The columns that the model uses, in any order, as " + Flags.FORMATS)
    private Path tableFile;

    @Option(names = "--out", paramLabel = "FILE", description = "Write the CSV here, and not to standard output.")
    private @Nullable Path out;

    @Override
    public Integer call() throws IOException {
        OutputFile target = out == null ? null : new Outputs(List.of(modelFile, tableFile)).open("--out", out, ".csv");
        Consumer<String> notices = Terminal.notices(spec.commandLine());
        SavedModel saved = ModelFiles.read(modelFile);
        Matrix features = saved.readFeatures(tableFile, notices);
        CsvTable predictions;
        try {
            predictions = predict(saved.model(), features, notices);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(tableFile + ": " + e.getMessage() + " (rows count from 0)", e);
        }
        if (target == null) {
            predictions.writeTo(spec.commandLine().getOut());
        } else {
            predictions.writeTo(target);
        }
        return Exit.SUCCESS;
    }

    private static CsvTable predict(Model model, Matrix features, Consumer<String> notices) {
        if (model.classes().isEmpty()) {
            return CsvTable.empty().withNumbers("prediction", model.predict(features));
        }
        CsvTable labels = CsvTable.empty().withText("prediction", model.classify(features));
        Optional<double[]> probabilities = model.probabilities(features);
        String column = probabilities.isPresent() ? "probability" : "score";
        notices.accept(
                "the " + column + " is that of the class \"" + model.classes().get(1) + "\"");
        return labels.withNumbers(column, probabilities.orElseGet(() -> model.predict(features)));
    }
}
