package dev.quasinorm.io;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.table.training.TrainingTable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The features, target and weights of a table, with the same rows. All are finite, unless the table {@link #hasGaps}.
 * Instances are immutable.
 */
public final class Table {
    private final TrainingTable content;
    private final List<Feature> features;

    private final Preparation preparation;

    Table(TrainingTable content, Preparation preparation) {
        this.content = content;
        this.preparation = preparation;
        features = content.features().terms().stream()
                .map(term -> new Feature(term.column(), term.level()))
                .toList();
    }

    /**
     * Returns the features: sparse if the file is, or if it was prepared and is mostly indicators; else column-major,
     * and in single precision only if the file is.
     */
    public Matrix matrix() {
        return content.features().matrix();
    }

    /** Tells whether the matrix has NaN for missing numbers, which only {@link Preparation#AUTOMATIC} allows. */
    public boolean hasGaps() {
        return content.features().hasGaps();
    }

    /** Returns how much was done to the table. */
    public Preparation preparation() {
        return preparation;
    }

    /**
     * Returns how a column's numbers were written, unless they were plain numbers. It is the word that a model file
     * holds, such as {@code date}, {@code amount} or {@code logical}, and later releases may know more.
     */
    public Optional<String> notation(String column) {
        return Optional.ofNullable(content.features().notations().get(column)).map(Notation::key);
    }

    /** Describes the columns of the matrix. They keep the file's order, and a column's levels are sorted as text. */
    public List<Feature> features() {
        return features;
    }

    /** Returns the name of the target as the file spells it. That of a LIBSVM file is {@code label}. */
    public String targetName() {
        return content.target().name();
    }

    /** Returns a copy of the target's values, or nothing if the target is text. */
    public Optional<double[]> targetNumbers() {
        return content.target().numbers().map(double[]::clone);
    }

    /** Returns each row's target as text. Equal numbers, such as {@code +1} and {@code 1.0}, share one spelling. */
    public List<String> targetLabels() {
        return content.target().labels();
    }

    /** Returns a copy of the weights, if they were asked for. */
    public Optional<double[]> weights() {
        return content.weights().map(double[]::clone);
    }

    /** Returns a copy of the offsets, if they were asked for. */
    public Optional<double[]> offsets() {
        return content.offsets().map(offsets -> offsets.values().clone());
    }

    /** Returns the name of the offsets' column as the file spells it, if they were asked for. */
    public Optional<String> offsetName() {
        return content.offsets().map(TrainingTable.Offsets::name);
    }

    /** Returns a number for each row, if a column to fold by was asked for. Rows with one value in it share one. */
    public Optional<int[]> foldLabels() {
        return content.foldLabels().map(int[]::clone);
    }

    /** Returns where a row of the matrix, from zero, is in the file, such as {@code line 12}. */
    public String place(int row) {
        return content.places().apply(Objects.checkIndex(row, matrix().rows()));
    }

    /** Returns how many columns the file has, the target included, if it has no header and they go by their numbers. */
    public OptionalInt unnamedColumns() {
        return content.unnamedColumns();
    }
}
