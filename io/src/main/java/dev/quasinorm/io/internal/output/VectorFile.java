package dev.quasinorm.io.internal.output;

import dev.quasinorm.data.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A place for a vector, or several side by side, in the format that its name asks for. See {@link OutputFile}. */
public final class VectorFile {
    private final OutputFile file;
    private final ArrayFormat format;

    private VectorFile(OutputFile file, ArrayFormat format) {
        this.file = file;
        this.format = format;
    }

    /**
     * Picks the format and checks that the file can be written.
     *
     * @param path a name that ends in {@code .npy}, {@code .csv} or {@code .mtx}, in any letter case. A device or a
     *     pipe gets CSV
     * @throws InvalidInputException if the name ends otherwise, or {@link OutputFile#at} refuses the place
     */
    public static VectorFile at(Path path) {
        return of(OutputFile.at(path), ".npy, .csv or .mtx");
    }

    /** Picks the format of a place that is checked already. The caller lists the endings that it offers. */
    public static VectorFile of(OutputFile file, String endings) {
        ArrayFormat format = ArrayFormat.of(file.path())
                .or(() -> file.isStream() ? Optional.of(ArrayFormat.CSV) : Optional.empty())
                .orElseThrow(() -> new InvalidInputException(
                        file.path() + ": the name does not tell the format; end it with " + endings));
        return new VectorFile(file, format);
    }

    /**
     * Writes one or more columns of one length, so that every finite value reads back bit for bit. CSV has no header.
     *
     * @param flat whether a {@code .npy} array has a single dimension, and not two in Fortran order
     * @param complex whether real and imaginary parts take turns in each column
     * @throws InvalidInputException if there is no column or their lengths differ, or if complex ones have an odd
     *     length or go to CSV
     * @throws IOException with a message that names the file and the cause; an earlier file is then intact
     */
    public void write(double[][] columns, boolean flat, boolean complex) throws IOException {
        if (Stream.of(columns).mapToInt(column -> column.length).distinct().count() != 1) {
            throw new InvalidInputException(file.path() + ": needs one or more columns, all of the same length");
        }
        if (complex) {
            requireComplex();
            if (columns[0].length % 2 != 0) {
                throw new InvalidInputException(file.path() + ": needs a real and an imaginary part for each entry, "
                        + "but a column has the odd length " + columns[0].length);
            }
        }
        file.write(out -> format.write(columns, flat, complex, out));
    }

    /**
     * Checks that the format can hold complex numbers, so that a caller can refuse before it computes them.
     *
     * @throws InvalidInputException if the format is CSV
     */
    public void requireComplex() {
        if (format == ArrayFormat.CSV) {
            throw new InvalidInputException(
                    file.path() + ": " + (file.isStream() ? "a pipe or device gets CSV, which" : "CSV")
                            + " cannot hold complex numbers; use a name that ends in .npy or .mtx");
        }
    }
}
