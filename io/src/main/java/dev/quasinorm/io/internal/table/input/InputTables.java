package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.io.internal.delimited.ExpectedShape;
import dev.quasinorm.io.internal.excel.Workbook;
import dev.quasinorm.io.internal.format.Format;
import dev.quasinorm.io.internal.libsvm.LibsvmReader;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Policy;
import dev.quasinorm.io.internal.text.TextLines;
import java.io.IOException;
import java.util.List;

/** Opens a file of any format as an {@link InputTable}. */
public final class InputTables {
    private InputTables() {}

    /** Makes something of a table while its file is open. */
    @FunctionalInterface
    public interface TableReading<T> {
        T from(InputTable table) throws IOException;
    }

    /** Reads a source, in which the given names help to find the header. */
    public static <T> T read(Source source, List<String> names, TableReading<T> reading) throws IOException {
        Format format = Format.of(source);
        return switch (format) {
            case DELIMITED -> reading.from(new TextTable(source, new TextLines(source), names));
            case WORKBOOK -> {
                try (Workbook sheet = new Workbook(source)) {
                    yield reading.from(new TextTable(source, sheet, names));
                }
            }
            case LIBSVM -> reading.from(new LibsvmTable(source, LibsvmReader.read(source)));
            case NPY, NPZ, MATLAB, MATRIX_MARKET ->
                reading.from(new MatrixTable(
                        source,
                        format.read(source, ExpectedShape.MATRIX, Policy.TABLE).real(),
                        1));
        };
    }
}
