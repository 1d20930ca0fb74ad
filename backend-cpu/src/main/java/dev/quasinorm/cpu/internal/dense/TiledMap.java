package dev.quasinorm.cpu.internal.dense;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.cleared;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;

import dev.quasinorm.cpu.internal.runtime.ParallelLoops;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.LinearMap;
import java.util.List;

/** A linear map whose matrix is a list of tiles in native memory. */
interface TiledMap extends LinearMap {
    /** Returns the tiles, which cover the matrix in reading order. */
    List<Tile> tiles();

    /** Returns the threads for the work that BLAS does not do. */
    ParallelLoops loops();

    @Override
    default void apply(DeviceVector x, DeviceVector image) {
        TileProducts.add(loops(), tiles(), input(x, columns()), cleared(image, rows()));
    }

    @Override
    default void applyTransposed(DeviceVector y, DeviceVector image) {
        TileProducts.addTransposed(loops(), tiles(), input(y, rows()), cleared(image, columns()));
    }
}
