package dev.quasinorm.io;

import dev.quasinorm.data.ComplexMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.io.internal.delimited.ExpectedShape;
import dev.quasinorm.io.internal.format.Format;
import dev.quasinorm.io.internal.format.VectorReader;
import dev.quasinorm.io.internal.output.VectorFile;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Policy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * Writes vectors, and reads matrices and vectors from NumPy {@code .npy} and {@code .npz}, MATLAB, Matrix Market,
 * LIBSVM, {@code .xlsx} and delimited text files, any of which may be compressed with gzip.
 *
 * <p>The content decides the format, and pipes can be read. A name such as {@code data.mat:A} or {@code data.mat/A}
 * picks a variable, a sheet or an array. Every fault in reading, a missing or unreadable file included, is an {@link
 * InvalidInputException} that names the file, the place and the value. The methods may be called from several threads
 * at once.
 */
public final class MatrixFiles {
    private MatrixFiles() {}

    /** Reads a matrix in the precision of its file, and discards the notices. */
    public static Matrix readMatrix(Path file) {
        return readMatrix(file, notice -> {});
    }

    /** Reads a matrix in the precision of its file, as {@link #readMatrix(Path, Precision, Consumer)} describes. */
    public static Matrix readMatrix(Path file, Consumer<String> notices) {
        return readMatrix(file, Precision.AS_STORED, notices);
    }

    /**
     * Reads a matrix. That of a LIBSVM file is its features.
     *
     * <p>A sparse file gives a {@link SparseMatrix}. Any other gives direct buffers in native byte order, column-major
     * unless a NumPy array says otherwise. An array with a single dimension gives a single column.
     *
     * <p>A {@code .npy} file that needs no conversion is mapped read-only. While the matrix is in use, the file must
     * not be changed in place; {@link #writeVector} replaces files in a way that is safe. Every entry returned is
     * finite, except that a mapped array above 256 MiB is left for the solver to check.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @throws InvalidInputException if the file cannot be read, is not a matrix of finite real numbers, or does not fit
     *     in memory
     */
    public static Matrix readMatrix(Path file, Precision precision, Consumer<String> notices) {
        return read(file, precision, false, notices).real();
    }

    /**
     * Reads a matrix that may be complex. A real file gives what {@link #readMatrix(Path, Precision, Consumer)} does,
     * with no imaginary part.
     *
     * <p>A complex {@code .npy}, {@code .npz}, MATLAB or Matrix Market file gives both parts, even if one is zero. They
     * are dense or sparse as the file is, and are never mapped. Sparse parts share their indices.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @throws InvalidInputException if the file cannot be read, is not a matrix of finite numbers, or does not fit in
     *     memory
     */
    public static ComplexMatrix readComplexMatrix(Path file, Precision precision, Consumer<String> notices) {
        return read(file, precision, true, notices);
    }

    private static ComplexMatrix read(
            Path file, Precision precision, boolean acceptsComplex, Consumer<String> notices) {
        Policy policy = new Policy(precision::isSingleFor, true, true, acceptsComplex);
        return Source.read(file, notices, source -> {
            ComplexMatrix matrix = Format.of(source).read(source, ExpectedShape.MATRIX, policy);
            if (precision == Precision.SINGLE && matrix.real() instanceof SparseMatrix) {
                source.notice("kept the matrix in double precision, since it is sparse");
            }
            return matrix;
        });
    }

    /** Reads a vector as {@link #readVector(Path, Consumer)} does, and discards the notices. */
    public static double[] readVector(Path file) {
        return readVector(file, notice -> {});
    }

    /**
     * Reads the finite numbers of one column, one row, an array with a single dimension, or a LIBSVM file's labels.
     *
     * @param notices receives one sentence, fit to show a user, for each thing skipped or assumed
     * @throws InvalidInputException as {@link #readMatrix(Path, Precision, Consumer)} does, or if there are both
     *     several rows and several columns
     */
    public static double[] readVector(Path file, Consumer<String> notices) {
        return Source.read(file, notices, VectorReader::read);
    }

    /**
     * Reads one or more vectors, such as several right-hand sides: what {@link #readVector(Path, Consumer)} reads, or
     * else the columns of a matrix.
     */
    public static List<double[]> readColumns(Path file, Consumer<String> notices) {
        return Source.read(file, notices, VectorReader::readColumns);
    }

    /**
     * Reads one or more vectors that may be complex, by the rules of {@link #readColumns}. A single row is taken as a
     * vector without conjugating it.
     */
    public static ComplexColumns readComplexColumns(Path file, Consumer<String> notices) {
        VectorReader.VectorParts parts = Source.read(file, notices, VectorReader::readComplexColumns);
        return new ComplexColumns(parts.real(), parts.imaginary().orElse(null));
    }

    /**
     * Writes a vector as {@code .npy}, {@code .csv} or {@code .mtx}, as the file's name asks, so that every finite
     * value reads back bit for bit. The file is replaced all at once or not at all.
     *
     * @throws InvalidInputException if the name has another ending, its folder is missing, or writing is not permitted
     * @throws IOException with a message that names the file and the cause; an earlier file is then intact
     */
    public static void writeVector(Path file, double[] values) throws IOException {
        VectorFile.at(file).write(new double[][] {values}, true, false);
    }

    /**
     * Writes a complex vector as {@code .npy} or {@code .mtx}, otherwise as {@link #writeVector} does.
     *
     * @param interleaved the real and the imaginary part of the first entry, then those of the second, and so on
     * @throws InvalidInputException as {@link #writeVector} does, or if the name asks for CSV or the length is odd
     * @throws IOException with a message that names the file and the cause; an earlier file is then intact
     */
    public static void writeComplexVector(Path file, double[] interleaved) throws IOException {
        VectorFile.at(file).write(new double[][] {interleaved}, true, true);
    }
}
