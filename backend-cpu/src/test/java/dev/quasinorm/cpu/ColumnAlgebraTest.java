package dev.quasinorm.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.contract.Reference;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The products that a batch takes with its pool, on OpenBLAS and by the interface's defaults. */
class ColumnAlgebraTest {
    @ParameterizedTest
    @CsvSource({"1, 1, false", "2100, 37, false", "300, 70, false", "45, 37, true"})
    void productsWithViewsAndChosenColumnsMatchPlainSums(int m, int n, boolean defaults) {
        Random random = new Random(m);
        double[][] a =
                Stream.generate(() -> random.doubles(n).toArray()).limit(m).toArray(double[][]::new);
        try (Backend backend = new CpuProvider().open(0)) {
            DenseAlgebra algebra = defaults ? withDefaults() : backend.algebra();
            HostMatrix stored =
                    backend.algebra().allocate(m + 3, n + 1).matrix().view(2, 1, m, n);
            HostMatrix gram = backend.algebra().allocate(n, n).matrix();
            HostMatrix image = backend.algebra().allocate(m, n).matrix();
            for (int j = 0; j < n; j++) {
                int column = j;
                stored.writeColumn(
                        j, Arrays.stream(a).mapToDouble(row -> row[column]).toArray());
                gram.writeColumn(j, Reference.filled(n, 1));
                image.writeColumn(j, new double[m]);
            }
            double[] last = Arrays.stream(a).mapToDouble(row -> row[n - 1]).toArray();
            double[] products = Arrays.stream(Reference.applyTransposed(a, last))
                    .map(sum -> sum + 1)
                    .toArray();
            double[] read = new double[m];

            algebra.addProduct(stored, true, stored, gram);
            algebra.addProduct(stored, false, gram, image);
            image.readColumn(n - 1, read);
            assertThat(read).containsExactly(Reference.apply(a, products), within(1e-8));

            double[] y = new double[m + 5];
            double[] x = {1, 1};
            algebra.addColumns(stored, new int[] {n - 1, n - 1}, new double[] {3, -2}, y, 5);
            algebra.dotColumns(stored, new int[] {n - 1, 0}, x, y, 5);
            assertThat(Arrays.copyOfRange(y, 5, m + 5)).containsExactly(last, within(1e-14));
            assertThat(x).containsExactly(new double[] {products[n - 1], products[0]}, within(1e-10));
        }
    }

    private static DenseAlgebra withDefaults() {
        return (DenseAlgebra) Proxy.newProxyInstance(
                DenseAlgebra.class.getClassLoader(),
                new Class<?>[] {DenseAlgebra.class},
                InvocationHandler::invokeDefault);
    }
}
