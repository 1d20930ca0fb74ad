package dev.quasinorm.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.Certificate;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A large matrix of floats is screened in single precision, and its results keep the accuracy of doubles. */
class SinglePrecisionTest {
    private static final int M = 150;
    private static final int N = 7100;

    private static double[][] matrix(double scale) {
        Random random = new Random(1);
        return Layout.rounded(Stream.generate(() -> DoubleStream.generate(() -> scale * random.nextGaussian())
                        .limit(N)
                        .toArray())
                .limit(M)
                .toArray(double[][]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "SINGLE_NATIVE_BY_COLUMNS, 1, 1e-200, false",
        "SINGLE_NATIVE_BY_ROWS, 1, 1e200, false",
        "SINGLE_NATIVE_BY_COLUMNS, 1e37, 1, true",
        "SINGLE_NATIVE_BY_COLUMNS, 1e-40, 1, true"
    })
    void anEstimateIsExactWhereAskedAndForExtremeNumbers(Layout layout, double scale, double size, boolean allExact) {
        double[][] a = matrix(scale);
        double[] y = new Random(2).doubles(M, -size, size).toArray();
        double[] expected = Reference.applyTransposed(a, y);
        try (Backend backend = new CpuProvider().open(0)) {
            DeviceMatrix matrix = backend.load(layout.of(a));
            DeviceVector input = backend.allocate(M);
            DeviceVector image = backend.allocate(N);
            input.write(y);

            matrix.estimateTransposed(input, new int[] {5, N - 1}, image);
            double[] errors = image.read();
            Arrays.setAll(errors, j -> Math.abs(errors[j] - expected[j]) / (M * scale * size));
            assertThat(Math.max(errors[5], errors[N - 1])).isLessThan(1e-15);
            assertThat(Arrays.stream(errors).max().orElseThrow())
                    .isBetween(allExact ? 0 : 1e-12, allExact ? 1e-15 : 1e-6);

            matrix.estimateSquaredColumnNorms(image);
            assertThat(image.read()[9])
                    .isCloseTo(
                            Arrays.stream(a).mapToDouble(row -> row[9] * row[9]).sum(), withinPercentage(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void aSolveAndItsCertificateMatchThoseOnDoubles(double p) {
        double[][] a = matrix(0.1);
        double[] b = Arrays.stream(a)
                .mapToDouble(row -> row[3] - 2 * row[7000] + 0.01 * Math.sin(1e3 * row[0]))
                .toArray();
        Problem floats = Problem.leastSquares(Layout.SINGLE_NATIVE_BY_COLUMNS.of(a), b);
        Problem doubles = Problem.leastSquares(Layout.NATIVE_BY_COLUMNS.of(a), b);
        Penalty penalty = Penalty.lp(p, 0.02);
        Solution solution = Quasinorm.solve(floats, penalty);
        Solution expected = Quasinorm.solve(doubles, penalty);
        Certificate certificate = Quasinorm.check(floats, penalty, solution);

        assertThat(solution.converged() && certificate.holds()).isTrue();
        assertThat(solution.support()).contains(3, 7000).containsExactly(expected.support());
        assertThat(solution.objective()).isCloseTo(expected.objective(), withinPercentage(1e-10));
        assertThat(certificate.lipschitz().orElseThrow())
                .isCloseTo(
                        Quasinorm.check(doubles, penalty, expected).lipschitz().orElseThrow(), withinPercentage(1e-11));
    }
}
