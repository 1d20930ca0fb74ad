package dev.quasinorm.cpu;

import dev.quasinorm.contract.BackendContract;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.spi.Backend;
import java.util.List;

/** The contract again, with wide blocks left in the matrix as they otherwise are only when it has gigabytes. */
class UncopiedBlocksContractTest extends BackendContract {
    @Override
    protected Backend open() {
        return new CpuBackend(0);
    }

    @Override
    protected List<Layout> layouts() {
        return List.of(Layout.ARRAY_OF_ROWS, Layout.TILED, Layout.SINGLE_NATIVE_BY_COLUMNS);
    }
}
