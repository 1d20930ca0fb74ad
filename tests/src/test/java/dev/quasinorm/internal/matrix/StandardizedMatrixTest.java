package dev.quasinorm.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StandardizedMatrixTest {
    @Test
    void severalTransposedProductsReachTheSourceAsOne() {
        try (Backend backend = new CpuProvider().open(0);
                Scope scope = new Scope(backend)) {
            DeviceMatrix source = backend.load(Matrix.of(new double[][] {{1, 1}, {5, 1}}));
            List<Integer> batches = new ArrayList<>();
            DeviceMatrix watched = (DeviceMatrix) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {DeviceMatrix.class}, (proxy, method, arguments) -> {
                        if (method.getName().equals("applyTransposed")) {
                            batches.add(arguments[0] instanceof List<?> list ? list.size() : 1);
                        }
                        return method.invoke(source, arguments);
                    });
            List<DeviceVector> ys = List.of(scope.vector(2), scope.vector(2));
            List<DeviceVector> images = List.of(scope.vector(2), scope.vector(2));
            ys.get(0).write(new double[] {1, 0});
            ys.get(1).write(new double[] {1, 4});

            new StandardizedMatrix(scope, watched, new Standardization(new double[] {3}, new double[] {2}))
                    .applyTransposed(ys, images);

            assertThat(batches).containsExactly(2);
            assertThat(images.get(0).read()).containsExactly(-1, 1);
            assertThat(images.get(1).read()).containsExactly(3, 5);
        }
    }
}
