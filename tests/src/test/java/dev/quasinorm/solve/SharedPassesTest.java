package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.matrix.SharedPasses;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharedPassesTest {
    @Test
    void solvesThatNeedOneTwoAndThreePassesTakeThreeInAll() {
        try (Backend cpu = new CpuProvider().open(0)) {
            DeviceMatrix matrix = cpu.load(Matrix.of(new double[][] {{2}}));
            List<Integer> batches = new ArrayList<>();
            DeviceMatrix watched = (DeviceMatrix) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {DeviceMatrix.class}, (proxy, method, arguments) -> {
                        batches.add(((List<?>) arguments[0]).size());
                        return method.invoke(matrix, arguments);
                    });
            double[] results = new double[3];
            SharedPasses.run(
                    watched,
                    2,
                    IntStream.range(0, 3)
                            .<Consumer<DeviceMatrix>>mapToObj(k -> view -> {
                                DeviceVector y = cpu.allocate(1);
                                DeviceVector image = cpu.allocate(1);
                                y.write(new double[] {1});
                                for (int pass = 0; pass <= k; pass++) {
                                    view.applyTransposed(y, image);
                                    cpu.copy(image, y);
                                }
                                results[k] = y.read()[0];
                            })
                            .toList());
            assertThat(results).containsExactly(2, 4, 8);
            assertThat(batches).containsExactly(3, 2, 1);
        }
    }
}
