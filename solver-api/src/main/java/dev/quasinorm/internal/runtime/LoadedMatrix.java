package dev.quasinorm.internal.runtime;

import dev.quasinorm.data.Matrix;

/**
 * A matrix that is already on a backend, with a column of ones after its own. A workspace borrows that backend, and
 * leaves it open.
 */
public record LoadedMatrix(Backends.Loaded loaded) implements Matrix {
    @Override
    public int rows() {
        return loaded.matrix().rows();
    }

    @Override
    public int columns() {
        return loaded.matrix().columns() - 1;
    }

    @Override
    public double get(int row, int column) {
        throw new UnsupportedOperationException("a loaded matrix is read by products");
    }

    @Override
    public Matrix withOnes() {
        throw new UnsupportedOperationException("a loaded matrix has its ones already");
    }
}
