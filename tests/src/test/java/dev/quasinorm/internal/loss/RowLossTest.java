package dev.quasinorm.internal.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.contract.Reference;
import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model's Hessian outlives the loss that began it, since a path may change between Gram matrices and rows. */
class RowLossTest {
    private static final int M = 20;
    private static final int N = 4;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void extendsAHessianThatAnotherLossBegan(int known) {
        Random random = new Random(1);
        double[][] columns =
                Stream.generate(() -> random.doubles(M).toArray()).limit(N).toArray(double[][]::new);
        double[] means = random.doubles(N).toArray();
        double[] targets = new double[M];
        int[] entries = {N, 0, 1, 2, 3};
        try (Backend backend = new CpuProvider().open(0);
                Scope scope = new Scope(backend);
                ColumnPool pool = ColumnPool.of(backend.algebra(), false, N, targets)) {
            pool.reserve(Vectors.range(N));
            IntStream.range(0, N).forEach(j -> pool.fill(j, M, Vectors.range(M), columns[j].clone()));
            Fold fold = new Fold(
                    pool,
                    SeparableLoss.of(Reference.SQUARED, targets, null),
                    new ColumnPool.Rows(0, 0),
                    new Standardization(means, Vectors.ones(N)),
                    null,
                    weight -> Ridge.NONE);
            HostMatrix hessian = scope.matrix(N + 1, N + 1);

            for (int[] range : new int[][] {{0, known}, {known, N + 1}}) {
                RowLoss loss = new RowLoss(backend.algebra(), fold);
                loss.at(entries, new double[N + 1]);
                loss.hessian(0).write(Arrays.copyOf(entries, range[1]), range[0], hessian.corner(range[1], range[1]));
            }

            IntFunction<double[]> centred =
                    k -> k == 0 ? Vectors.ones(M) : Vectors.axpy(columns[k - 1], -means[k - 1], Vectors.ones(M));
            for (int j = 0; j <= N; j++) {
                for (int i = j; i <= N; i++) {
                    assertThat(hessian.get(i, j))
                            .isCloseTo(Vectors.dot(centred.apply(i), centred.apply(j)), within(1e-12));
                }
            }
        }
    }
}
