package dev.quasinorm.cpu;

import dev.quasinorm.contract.BackendContract;
import dev.quasinorm.spi.Backend;

class CpuContractTest extends BackendContract {
    @Override
    protected Backend open() {
        return new CpuProvider().open(0);
    }
}
