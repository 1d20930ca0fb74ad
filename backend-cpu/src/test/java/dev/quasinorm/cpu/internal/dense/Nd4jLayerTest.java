package dev.quasinorm.cpu.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.cpu.Nd4jMatrices;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A program that uses ND4J passes and receives arrays, and its large matrices are stored and multiplied by ND4J. */
class Nd4jLayerTest {
    @Test
    void arraysGoInAndComeOut() {
        INDArray a = Nd4j.eye(3).castTo(DataType.DOUBLE);
        INDArray b = Nd4j.createFromArray(new int[][] {{3, 9}, {0, 9}, {-4, 9}}).getColumn(0, true);

        INDArray x = Nd4jMatrices.x(Quasinorm.solve(Nd4jMatrices.leastSquares(a, b), Penalty.lp(1, 1)));

        assertThat(x.toDoubleVector()).containsExactly(new double[] {2, 0, -3}, within(1e-9));
        assertThatThrownBy(() -> Nd4jMatrices.vector(a)).hasMessageContaining("[3, 3]");
    }

    @Test
    void aLargeCopyAndItsProductsGiveThePlainSums() {
        int m = 2048;
        int n = Nd4jLayer.LARGE / m;
        Nd4jMatrices.view(Nd4j.eye(2));
        double[] row = IntStream.range(0, n).mapToDouble(j -> j % 7).toArray();
        double[][] a = IntStream.range(0, m)
                .mapToObj(i -> i % 3 == 0 ? row : Reference.filled(n, 1))
                .limit(3)
                .toArray(double[][]::new);
        double[][] rows = IntStream.range(0, m).mapToObj(i -> a[i % 3]).toArray(double[][]::new);
        double[] x = new Random(1).doubles(n).toArray();
        double[] y = new Random(2).doubles(m).toArray();
        try (Backend backend = new CpuProvider().open(0)) {
            DeviceMatrix matrix = backend.load(Matrix.of(rows));
            DeviceVector input = backend.allocate(n);
            DeviceVector image = backend.allocate(n);

            input.write(x);
            matrix.apply(input, image);
            assertThat(image.read()).containsExactly(Reference.apply(rows, x), within(1e-8));
            input.write(y);
            matrix.applyTransposed(input, image);
            assertThat(image.read()).containsExactly(Reference.applyTransposed(rows, y), within(1e-8));

            int vectors = (int) (Nd4jLayer.LARGE_PRODUCT / Nd4jLayer.LARGE);
            HostMatrix ys = backend.algebra().allocate(m, vectors).matrix();
            HostMatrix images = backend.algebra().allocate(n, vectors).matrix();
            IntStream.range(0, vectors).forEach(k -> ys.writeColumn(k, k == 5 ? y : new double[m]));
            backend.applyTransposed(matrix, ys, images);
            images.readColumn(5, x);
            assertThat(x).containsExactly(image.read(), within(1e-8));
            assertThat(images.get(n - 1, 6)).isZero();

            matrix.close();
            assertThat(Nd4jLayer.takes((long) m * n)).isTrue();
            assertThatThrownBy(() -> matrix.applyTransposed(input, image)).hasMessageContaining("closed");
        }
    }
}
