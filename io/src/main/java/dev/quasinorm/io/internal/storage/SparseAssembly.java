package dev.quasinorm.io.internal.storage;

import dev.quasinorm.data.ComplexMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.io.internal.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The checks around building a sparse matrix from a file's arrays. */
public final class SparseAssembly {
    /**
     * For each row and each column, however few the entries. Sorting holds up to four counters at once, and that is
     * doubled because a collector cannot give its whole heap to large arrays.
     */
    private static final int BYTES_PER_LINE = 2 * 4 * Integer.BYTES;

    private SparseAssembly() {}

    /**
     * Builds a matrix from the values of each component, if the shape can be held, and reports the factory's faults as
     * the file's. It must place entries whatever their values, so that the matrices can share one copy of the indices.
     */
    static List<SparseMatrix> ofEach(
            Source source, int rows, int columns, double[][] values, Function<double[], SparseMatrix> factory) {
        Shape shape = new Shape(rows, columns, Order.COLUMN_MAJOR);
        shape.requireUsable(source);
        Memory.requireHeap(source, "a sparse " + shape + " matrix", BYTES_PER_LINE * ((double) rows + columns));
        List<SparseMatrix> parts = new ArrayList<>();
        try {
            for (double[] component : values) {
                SparseMatrix part = factory.apply(component);
                parts.add(parts.isEmpty() ? part : withValues(parts.get(0), part.values()));
            }
        } catch (InvalidInputException e) {
            throw source.fault("the sparse matrix is damaged: " + e.getMessage());
        }
        return parts;
    }

    private static SparseMatrix withValues(SparseMatrix pattern, double[] values) {
        return SparseMatrix.ofColumns(
                pattern.rows(), pattern.columns(), pattern.starts(), pattern.rowIndices(), values);
    }

    /** Joins what {@link #ofEach} builds, after refusing NaN and infinity if the policy says so. */
    public static ComplexMatrix checked(
            Source source,
            int rows,
            int columns,
            double[][] values,
            Policy policy,
            Function<double[], SparseMatrix> factory) {
        List<SparseMatrix> parts = ofEach(source, rows, columns, values, factory);
        if (policy.refusesNonFinite()) {
            requireFinite(source, parts, "the entry is not a finite number; replace it");
        }
        return Component.join(parts);
    }

    static void requireFinite(Source source, List<SparseMatrix> parts, String problem) {
        for (Component component : Component.of(parts.size() > 1)) {
            SparseMatrix matrix = parts.get(component.index());
            for (int j = 0; j < matrix.columns(); j++) {
                for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
                    if (!Double.isFinite(matrix.values()[k])) {
                        String place = "row " + (matrix.rowIndices()[k] + 1) + ", column " + (j + 1);
                        throw source.fault(component.at(place) + ": " + problem);
                    }
                }
            }
        }
    }
}
