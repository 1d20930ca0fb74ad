package dev.quasinorm.io.internal.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quasinorm.data.ComplexMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.delimited.ExpectedShape;
import dev.quasinorm.io.internal.format.Format;
import dev.quasinorm.io.internal.format.VectorReader;
import dev.quasinorm.io.internal.numpy.NpyHeader;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Memory;
import dev.quasinorm.io.internal.storage.Policy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a signal or an image from a PNG, or from any file that holds a matrix. */
public final class SignalReader {
    /** NaN is left to the caller, since it may stand where nothing was measured. */
    private static final Policy POLICY = new Policy(stored -> false, false, false, true);

    /** The first bytes of pictures that have no reader. */
    private static final Map<String, Pattern> OTHER_PICTURES = Map.of(
            "JPEG", Pattern.compile("\377\330\377"),
            "TIFF", Pattern.compile("II[*+]\\x00|MM\\x00[*+]"),
            "GIF", Pattern.compile("GIF8[79]a"),
            "BMP", Pattern.compile("(?s)BM.{4}\\x00{4}"),
            "WebP", Pattern.compile("(?s)RIFF.{4}WEBP"),
            "Netpbm", Pattern.compile("P[1-6]\\s+(#.*\\s+)?\\d+ \\d+\\s"));

    /** The most entries that the operators take. */
    private static final int MOST_ENTRIES = (1 << 28) - 1;

    private SignalReader() {}

    /**
     * Reads a file, which is refused before it is decoded if the caller's work would not fit in the heap.
     *
     * @param bytesPerEntry the heap that this work takes
     * @throws InvalidInputException for every fault, with the file's name
     */
    public static SignalArray read(Path file, int bytesPerEntry, Consumer<String> notices) {
        return Source.read(file, notices, source -> {
            byte[] head = source.head();
            if (PngChunks.accepts(head)) {
                if (source.location().part().isPresent()) {
                    throw source.fault("the file is a PNG, so it has no parts to pick from");
                }
                PngChunks png =
                        PngChunks.read(source, (rows, columns) -> requireRoom(source, rows, columns, bytesPerEntry));
                return PngPixels.decode(source, png);
            }
            refuseOtherPictures(source, new String(head, ISO_8859_1));
            Format format = Format.of(source);
            SignalArray.Form form = format != Format.NPY
                    ? SignalArray.Form.TABLE
                    : NpyHeader.hasTwoDimensions(head)
                            ? SignalArray.Form.TWO_DIMENSIONS
                            : SignalArray.Form.ONE_DIMENSION;
            if (format == Format.LIBSVM) {
                double[] values = VectorReader.read(source);
                requireRoom(source, values.length, 1, bytesPerEntry);
                return new SignalArray(values.length, 1, false, values, form);
            }
            ComplexMatrix matrix = format.read(source, ExpectedShape.COLUMNS, POLICY);
            requireRoom(source, matrix.real().rows(), matrix.real().columns(), bytesPerEntry);
            return copy(matrix, form);
        });
    }

    private static void refuseOtherPictures(Source source, String head) {
        OTHER_PICTURES.forEach((name, start) -> {
            if (start.matcher(head).lookingAt()) {
                throw source.fault("the file is a " + name + " picture; save it as a greyscale PNG");
            }
        });
    }

    private static void requireRoom(Source source, long rows, long columns, int bytesPerEntry) {
        if (rows * columns > MOST_ENTRIES) {
            throw source.fault(
                    "it is " + rows + " x " + columns + ", but a signal can have at most " + MOST_ENTRIES + " entries");
        }
        Memory.requireHeap(source, "a signal of " + rows + " x " + columns, (double) bytesPerEntry * rows * columns);
    }

    private static SignalArray copy(ComplexMatrix matrix, SignalArray.Form form) {
        Matrix[] parts = Stream.concat(Stream.of(matrix.real()), matrix.imaginary().stream())
                .toArray(Matrix[]::new);
        int rows = matrix.real().rows();
        int columns = matrix.real().columns();
        double[] values = new double[parts.length * rows * columns];
        Arrays.setAll(values, i -> parts[i % parts.length].get(i / parts.length / columns, i / parts.length % columns));
        return new SignalArray(rows, columns, parts.length == 2, values, form);
    }
}
