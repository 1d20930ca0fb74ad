package dev.quasinorm.internal.optimality;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.spi.SampleLoss;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The count of separated rows, against a search of every small whole direction. */
class SeparatedRowsTest {
    private static final SampleLoss POISSON = new SampleLoss(SampleLoss.Kind.POISSON, 0);

    private static int count(LossFunction response, boolean constrained, double[]... columns) {
        return SeparatedRows.count(
                response,
                Arrays.stream(columns)
                        .map(values -> new ColumnPool.Column(null, values))
                        .toList(),
                c -> constrained && c > 0);
    }

    /** With three columns of -1, 0 and 1, each edge of the cone is a cross product, whose entries are from -2 to 2. */
    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void everyRowIsFoundThatSomeDirectionSeparatesInAnyUnits(boolean counts, boolean constrained) {
        Set<Integer> seen = new HashSet<>();
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[][] columns = {
                Vectors.ones(7),
                random.ints(7, -1, 2).asDoubleStream().toArray(),
                random.ints(7, 0, 2).asDoubleStream().toArray()
            };
            double[] y = random.ints(7, 0, 10)
                    .mapToDouble(k -> k < 6 ? 0 : k < 9 ? 1 : 0.5)
                    .toArray();
            int expected = bySearch(columns, y, counts, constrained);
            LossFunction response = counts ? SeparableLoss.of(POISSON, y, null) : SeparableLoss.ofProportions(y, null);
            Arrays.setAll(columns[1], i -> 1e-9 * columns[1][i]);
            Arrays.setAll(columns[2], i -> 3e7 * columns[2][i]);

            assertThat(count(response, constrained, columns))
                    .as("trial %d", trial)
                    .isEqualTo(expected);
            seen.add(expected);
        }
        assertThat(seen).contains(0, 1, 2, 3, 7);
    }

    private static int bySearch(double[][] columns, double[] y, boolean counts, boolean constrained) {
        BitSet rows = new BitSet();
        for (int code = 0; code < 125; code++) {
            int[] d = {code % 5 - 2, code / 5 % 5 - 2, code / 25 - 2};
            double[] z = new double[y.length];
            Arrays.setAll(z, i -> d[0] + d[1] * columns[1][i] + d[2] * columns[2][i]);
            boolean harmless = IntStream.range(0, y.length)
                    .allMatch(i -> z[i] == 0 || (z[i] < 0 ? y[i] == 0 : y[i] == 1 && !counts));
            if (harmless && (!constrained || Math.min(d[1], d[2]) >= 0)) {
                Arrays.stream(Vectors.support(z)).forEach(rows::set);
            }
        }
        return rows.cardinality();
    }

    @Test
    void aClassThatAnIndicatorsRowsLackSeparatesThemUnlessItsRowHasWeight() {
        double[] classes = {0, 1, 2, 0, 1, 1, 2};
        double[] indicator = {0, 0, 0, 1, 1, 1, 1};

        assertThat(count(
                        new SoftmaxLoss(classes, 3, new double[] {1, 1, 1, 1, 1, 1, 0}),
                        false,
                        Vectors.ones(7),
                        indicator))
                .isEqualTo(3);
        assertThat(count(
                        new SoftmaxLoss(classes, 3, new double[] {1, 1, 1, 1, 1, 1, 1e-9}),
                        false,
                        Vectors.ones(7),
                        indicator))
                .isZero();
    }

    @Test
    void neitherAWildCellNorANarrowOverlapSeparates() {
        LossFunction response = SeparableLoss.ofProportions(new double[] {0, 0, 1, 0, 1, 1}, null);

        assertThat(count(response, false, Vectors.ones(6), new double[] {-2, -1, 0, 0.5, 1, 1e12}))
                .isZero();
        assertThat(count(response, false, Vectors.ones(6), new double[] {-2, -1, 0, 1e-6, 1, 2}))
                .isZero();
        assertThat(count(response, false, Vectors.ones(6), new double[] {-2, -1, 0, 0, 1, 2}))
                .isEqualTo(4);
    }
}
