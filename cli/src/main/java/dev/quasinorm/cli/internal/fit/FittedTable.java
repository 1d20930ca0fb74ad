package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.Loss;
import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.io.Table;
import dev.quasinorm.io.model.Provenance;
import dev.quasinorm.io.model.SavedModel;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A fit, with the table that names its parts and the notices of both. */
record FittedTable(Path file, Table table, Fit fit, List<String> notices) {
    /**
     * A feature of the chosen model.
     *
     * @param standardized the coefficient times the feature's standard deviation
     */
    record Term(int index, String name, double coefficient, double standardized) {}

    /** Returns the chosen features, the most influential first. */
    List<Term> terms() {
        double[] coefficients = fit.model().coefficients();
        double[] scales = fit.scales();
        return IntStream.of(fit.model().support())
                .mapToObj(j -> new Term(j, name(j), coefficients[j], coefficients[j] * scales[j]))
                .sorted(Comparator.comparingDouble(term -> -Math.abs(term.standardized())))
                .toList();
    }

    /** Names a feature or, one past the last, the intercept. */
    String name(int index) {
        return index < table.features().size() ? table.features().get(index).name() : "the intercept";
    }

    /** Says what cross-validation measured. */
    String measure() {
        Loss loss = fit.model().loss();
        if (loss.equals(Loss.squared())) {
            return "mean squared error";
        }
        return loss.equals(Loss.logistic()) ? "mean deviance" : "mean " + loss.name() + " loss";
    }

    /** Describes the data and the loss in one line. */
    String description() {
        List<String> classes = fit.model().classes().stream()
                .map(label -> Text.shortened(label, 40))
                .toList();
        return Text.count(table.matrix().rows(), "row") + ", "
                + Text.count(table.features().size(), "feature") + ", "
                + fit.model().loss().name() + " loss"
                + (classes.isEmpty() ? "" : "; a positive score means " + classes.get(1) + ", not " + classes.get(0));
    }

    SavedModel toSaved(Provenance provenance) {
        return SavedModel.of(table, fit.chosen(), provenance);
    }
}
