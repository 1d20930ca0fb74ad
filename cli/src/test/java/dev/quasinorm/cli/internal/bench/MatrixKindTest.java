package dev.quasinorm.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.data.Matrix;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixKindTest {
    private static Matrix generate(MatrixKind kind) {
        return kind.generate(23, 1030, 5, new SplittableRandom(1));
    }

    @Test
    void everyColumnHasUnitNorm() {
        for (MatrixKind kind : MatrixKind.values()) {
            Matrix matrix = generate(kind);
            assertThat(IntStream.range(0, 1030)
                            .mapToObj(j -> IntStream.range(0, 23)
                                    .mapToDouble(i -> Math.pow(matrix.get(i, j), 2))
                                    .sum()))
                    .allSatisfy(squares -> assertThat(squares).isCloseTo(1, within(1e-6)));
        }
    }

    @Test
    void theSingleMatrixIsTheDoubleOneRounded() {
        assertThat(generate(MatrixKind.DENSE_SINGLE).get(22, 1029))
                .isEqualTo((double) (float) generate(MatrixKind.DENSE_DOUBLE).get(22, 1029));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5, 0.1})
    void aLoneColumnEntersAtTheSameThresholdForEveryExponent(double p) {
        Problem problem = Problem.leastSquares(new double[][] {{1, 0}, {0, 1}}, new double[] {0.099, 0.101});
        assertThat(Quasinorm.solve(problem, Synthetic.penaltyWithThreshold(p, 0.1))
                        .support())
                .containsExactly(1);
    }
}
