package dev.quasinorm.cpu.internal.sparse;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.cleared;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;

import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.LinearMap;

/** A linear map whose matrix is columns of a sparse one. It holds no native memory. */
interface SparseMap extends LinearMap {
    /** Returns the current columns. */
    CscView view();

    @Override
    default int rows() {
        return view().rows();
    }

    @Override
    default int columns() {
        return view().count();
    }

    @Override
    default void apply(DeviceVector x, DeviceVector image) {
        view().add(input(x, columns()), cleared(image, rows()));
    }

    @Override
    default void applyTransposed(DeviceVector y, DeviceVector image) {
        view().applyTransposed(input(y, rows()), output(image, columns()));
    }

    @Override
    default void close() {}
}
