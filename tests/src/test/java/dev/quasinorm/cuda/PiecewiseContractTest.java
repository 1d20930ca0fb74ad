package dev.quasinorm.cuda;

import dev.quasinorm.contract.BackendContract;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.cuda.internal.device.Startup;
import dev.quasinorm.spi.Backend;
import java.util.List;

/** The contract again, with work cut into pieces as it otherwise is only for gigabytes of data. */
@OnDevice
class PiecewiseContractTest extends BackendContract {
    @Override
    protected Backend open() {
        return new CudaBackend(Startup.open(0, Fixtures.TINY));
    }

    @Override
    protected List<Layout> layouts() {
        return Fixtures.LAYOUTS;
    }
}
