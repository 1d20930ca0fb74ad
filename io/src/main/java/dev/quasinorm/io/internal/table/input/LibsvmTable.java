package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.libsvm.LibsvmData;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Doubles;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The label of a LIBSVM file, then its features. Each is named by its index as written, so that two files agree on the
 * names even if only one of them uses index 0.
 */
public final class LibsvmTable implements InputTable {
    public static final int LABEL = 0;

    private final LibsvmData data;
    private final InputTable features;
    private final List<String> names;

    LibsvmTable(Source source, LibsvmData data) {
        this.data = data;
        features = new MatrixTable(source, data.features(), data.firstIndex());
        names = Stream.concat(Stream.of("label"), features.names().stream()).toList();
    }

    @Override
    public Naming naming() {
        return Naming.LIBSVM;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int rows() {
        return features.rows();
    }

    @Override
    public void visit(int column, NumberVisitor visitor) {
        if (column == LABEL) {
            IntStream.range(0, rows()).forEach(row -> visitor.visit(row, data.label(row)));
        } else {
            features.visit(column - 1, visitor);
        }
    }

    @Override
    public String text(int row, int column) {
        return column == LABEL ? data.labels().get(row) : features.text(row, column - 1);
    }

    @Override
    public IntFunction<String> places() {
        Doubles lines = data.lines();
        return row -> "line " + (long) lines.get(row);
    }

    @Override
    public String place(int row, int column) {
        return places().apply(row) + (column == LABEL ? ", label" : ", index " + names.get(column));
    }

    @Override
    public OptionalInt sparseEntries() {
        return features.sparseEntries();
    }
}
