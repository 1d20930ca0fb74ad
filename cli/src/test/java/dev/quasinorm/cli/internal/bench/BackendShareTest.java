package dev.quasinorm.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import org.junit.jupiter.api.Test;

class BackendShareTest {
    @Test
    void productsCountAndSmallDenseAlgebraDoesNot() {
        try (Backend backend = new CpuProvider().open(0)) {
            DeviceMatrix matrix = backend.load(Matrix.of(new double[300][300]));
            DeviceVector y = backend.allocate(300);
            DeviceVector image = backend.allocate(300);
            DenseAlgebra algebra = backend.algebra();
            HostMatrix square = algebra.allocate(100, 100).matrix();

            assertThat(BackendShare.of(() -> matrix.applyTransposed(y, image))).isPositive();
            assertThat(BackendShare.of(() -> algebra.factor(square))).isZero();
        }
    }
}
