package dev.quasinorm.io.internal.format;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.delimited.Wanted;
import dev.quasinorm.io.internal.libsvm.LibsvmReader;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.storage.Memory;
import dev.quasinorm.io.internal.storage.Policy;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** Reads vectors from a file of any format. */
public final class Vectors {
    /** What an array takes beyond its entries, with its place in a list. */
    private static final int HEADER_BYTES = 32;

    private Vectors() {}

    /** Returns the labels of a LIBSVM file, or the single row or column of any other. */
    public static double[] read(Source source) throws IOException {
        return read(source, Wanted.VECTOR).get(0);
    }

    /** Returns that vector, or else the columns of a matrix. */
    public static List<double[]> readColumns(Source source) throws IOException {
        return read(source, Wanted.COLUMNS);
    }

    private static List<double[]> read(Source source, Wanted wanted) throws IOException {
        Format format = Format.of(source);
        if (format == Format.LIBSVM) {
            return List.of(LibsvmReader.read(source).labelVector(source));
        }
        Matrix matrix = format.read(source, wanted, Policy.VECTOR);
        if (matrix.rows() == 1) {
            return List.of(IntStream.range(0, matrix.columns())
                    .mapToDouble(j -> matrix.get(0, j))
                    .toArray());
        }
        if (matrix.columns() > 1 && wanted == Wanted.VECTOR) {
            throw source.fault("holds a " + matrix.rows() + " x " + matrix.columns()
                    + " matrix, but a vector is one column or one row");
        }
        Memory.requireHeap(
                source,
                "a list of " + matrix.columns() + " vectors",
                matrix.columns() * (HEADER_BYTES + (double) Double.BYTES * matrix.rows()));
        return IntStream.range(0, matrix.columns())
                .mapToObj(j -> IntStream.range(0, matrix.rows())
                        .mapToDouble(i -> matrix.get(i, j))
                        .toArray())
                .toList();
    }
}
