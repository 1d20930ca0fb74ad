package dev.quasinorm.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.wavelet.FilterBank;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each operator beside its matrix, written out from its definition. */
class DefinitionsTest {
    private static Explicit fourier(int n) {
        return Explicit.of(n, n, (k, j) -> {
            double angle = -2 * Math.PI * (k * j % n) / n;
            return new double[] {Math.cos(angle) / Math.sqrt(n), Math.sin(angle) / Math.sqrt(n)};
        });
    }

    private static Explicit cosine(int n) {
        return Explicit.of(n, n, (k, j) ->
                new double[] {Math.sqrt((k == 0 ? 1.0 : 2) / n) * Math.cos(Math.PI * k * (2 * j + 1) / (2 * n))});
    }

    private static Explicit sylvester(int n) {
        int padded = IntStream.iterate(1, size -> 2 * size)
                .filter(size -> size >= n)
                .findFirst()
                .orElseThrow();
        return Explicit.of(padded, n, (i, j) ->
                new double[] {(Integer.bitCount(i & j) % 2 == 0 ? 1 : -1) / Math.sqrt(padded)});
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1,2", "1,7", "9,1", "1,16", "1,30", "1,37", "1,74", "2,2", "3,5", "4,8", "7,2", "5,19", "37,3"})
    void theTransformsMatchTheirFormulas(int rows, int columns) {
        SignalShape shape = SignalShape.of(rows, columns);
        Explicit.of(Operators.fourier(shape)).assertEqualTo(fourier(rows).kronecker(fourier(columns)));
        Explicit.of(Operators.dct(shape)).assertEqualTo(cosine(rows).kronecker(cosine(columns)));
        Explicit.of(Operators.hadamard(shape)).assertEqualTo(sylvester(rows).kronecker(sylvester(columns)));
    }

    @ParameterizedTest
    @ValueSource(ints = {2048, 4096, 6000, 16384, 16411, 18000, 37 * 521})
    void longFourierTransformsMatchTheSum(int n) {
        double[] x = Explicit.random(2 * n, n);
        double[] spectrum = Operators.fourier(SignalShape.of(n)).apply(x);
        for (int k : new int[] {0, 1, 129, n / 3, n / 2, n - 1}) {
            double[] sum = new double[2];
            for (int j = 0; j < n; j++) {
                double angle = -2 * Math.PI * ((long) k * j % n) / n;
                sum[0] += (x[2 * j] * Math.cos(angle) - x[2 * j + 1] * Math.sin(angle)) / Math.sqrt(n);
                sum[1] += (x[2 * j] * Math.sin(angle) + x[2 * j + 1] * Math.cos(angle)) / Math.sqrt(n);
            }
            Explicit.assertClose(Arrays.copyOfRange(spectrum, 2 * k, 2 * k + 2), sum, 1e-12);
        }
    }

    @Test
    void aLongHadamardTransformHasSylvestersSigns() {
        int n = 1 << 14;
        int j = 0b10110100101101;
        double[] expected = IntStream.range(0, n)
                .mapToDouble(i -> (Integer.bitCount(i & j) % 2 == 0 ? 1 : -1) / 128.0)
                .toArray();
        Explicit.assertClose(Operators.hadamard(SignalShape.of(n)).apply(Explicit.unit(n, j)), expected, 0);
    }

    /** The small kernels are summed directly, and the large ones go through transforms. */
    @ParameterizedTest
    @CsvSource({
        "1,1,1,1",
        "1,9,1,4",
        "9,1,3,1",
        "1,111,1,111",
        "1,64,1,60",
        "5,7,2,3",
        "8,8,1,5",
        "8,8,5,1",
        "7,9,7,9",
        "8,6,6,6",
        "9,2,9,2",
        "110,1,110,1",
        "16,2,16,2"
    })
    void aConvolutionWrapsAndIsCentred(int rows, int columns, int height, int width) {
        SignalShape shape = SignalShape.of(rows, columns);
        for (int parts = 1; parts <= 2; parts++) {
            int step = parts;
            double[] kernel = Explicit.random(parts * height * width, 1);
            Explicit expected = Explicit.of(shape.size(), shape.size(), (i, j) -> {
                int a = Math.floorMod(i / columns - j / columns + height / 2, rows);
                int b = Math.floorMod(i % columns - j % columns + width / 2, columns);
                int at = step * (a * width + b);
                return a < height && b < width ? Arrays.copyOfRange(kernel, at, at + step) : new double[2];
            });
            SignalShape size = SignalShape.of(height, width);
            (parts == 1
                            ? Explicit.of(Operators.convolution(shape, size, kernel))
                            : Explicit.of(Operators.complexConvolution(shape, size, kernel)))
                    .assertEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,2500,1,12", "12,1100,3,4", "33,40,21,20"})
    void realAndComplexConvolutionsAgreeOnLongRows(int rows, int columns, int height, int width) {
        SignalShape shape = SignalShape.of(rows, columns);
        double[] kernel = Explicit.random(height * width, 1);
        double[] x = Explicit.random(2 * shape.size(), 2);
        Explicit.assertClose(
                Operators.convolution(shape, SignalShape.of(height, width), kernel)
                        .complex()
                        .apply(x),
                Operators.complexConvolution(shape, SignalShape.of(height, width), Phasors.ofReal(kernel))
                        .apply(x),
                1e-12);
    }

    @Test
    void daubechiesFourTapsAreThePublishedOnes() {
        double root = Math.sqrt(3);
        double[] expected = DoubleStream.of(1 + root, 3 + root, 3 - root, 1 - root)
                .map(h -> h / Math.sqrt(32))
                .toArray();
        Explicit.assertClose(FilterBank.daubechies(2).low(), expected, 1e-15);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 8, 13, 20})
    void theFiltersAreOrthonormalAndAnnihilatePolynomials(int moments) {
        FilterBank bank = FilterBank.daubechies(moments);
        int taps = 2 * moments;
        for (int k = 0; k < moments; k++) {
            int order = k;
            assertThat(IntStream.range(2 * k, taps)
                            .mapToDouble(t -> bank.low()[t] * bank.low()[t - 2 * order])
                            .sum())
                    .isCloseTo(k == 0 ? 1 : 0, within(1e-14));
            assertThat(IntStream.range(0, taps)
                            .mapToDouble(t -> bank.high()[t] * Math.pow((double) t / taps, order))
                            .sum())
                    .isCloseTo(0, within(1e-14));
        }
    }

    /** One level on the first entries of a line, with an odd one out joining the coarse part. */
    private static Explicit level(FilterBank bank, int n, int length) {
        int even = length - length % 2;
        int coarse = length - even / 2;
        return Explicit.of(n, n, (i, j) -> {
            if (i >= length || j >= even) {
                return new double[] {i == (j == even && j < length ? coarse - 1 : j) ? 1 : 0};
            }
            int k = i < coarse ? i : i - coarse;
            double[] filter = i < coarse ? bank.low() : bank.high();
            return new double[] {
                IntStream.range(0, filter.length)
                        .filter(t -> 2 * k < even && Math.floorMod(2 * k + t + 1 - filter.length / 2, even) == j)
                        .mapToDouble(t -> filter[t])
                        .sum()
            };
        });
    }

    @ParameterizedTest
    @CsvSource({
        "1,2,1,1",
        "1,8,1,3",
        "1,13,1,3",
        "1,16,2,4",
        "11,1,3,2",
        "1,23,4,3",
        "4,4,1,2",
        "5,7,1,2",
        "8,12,2,2",
        "9,11,3,3",
        "6,5,10,2"
    })
    void aWaveletTransformSplitsItsCoarseBlockAgain(int rows, int columns, int moments, int levels) {
        FilterBank bank = FilterBank.daubechies(moments);
        int n = rows * columns;
        Explicit expected = Explicit.identity(n);
        for (int k = 0; k < levels; k++) {
            int height = ((rows - 1) >> k) + 1;
            int width = ((columns - 1) >> k) + 1;
            Explicit both = level(bank, rows, height).kronecker(level(bank, columns, width));
            expected = Explicit.of(
                            n,
                            n,
                            (i, j) -> i / columns < height && i % columns < width
                                    ? both.at(i, j)
                                    : new double[] {i == j ? 1 : 0})
                    .times(expected);
        }
        Explicit actual = Explicit.of(Operators.daubechies(SignalShape.of(rows, columns), moments, levels));
        actual.assertEqualTo(expected);
        actual.adjoint().times(actual).assertEqualTo(Explicit.identity(n));
    }

    @Test
    void haarGivesSumsAndThenDifferences() {
        Explicit.assertClose(
                Operators.haar(SignalShape.of(2, 2), 1).apply(new double[] {1, 2, 4, 8}),
                new double[] {7.5, -2.5, -4.5, 1.5},
                1e-14);
    }

    @Test
    void masksDiagonalsAndStacksActAsTheirMatrices() {
        FastOperator mask = Operators.mask(new boolean[] {true, false, true});
        FastOperator diagonal = Operators.diagonal(new double[] {2, 3, -1});
        assertThat(mask.times(diagonal).apply(new double[] {1, 2, 3})).containsExactly(2, -3);
        assertThat(mask.adjoint().apply(new double[] {4, 5})).containsExactly(4, 0, 5);
        assertThat(Operators.stack(mask, diagonal).apply(new double[] {1, 2, 3}))
                .containsExactly(1, 3, 2, 6, -3);
        assertThat(Operators.sideBySide(mask.adjoint(), diagonal).apply(new double[] {1, 2, 3, 4, 5}))
                .containsExactly(7, 12, -3);
        assertThat(mask.times(Operators.complexDiagonal(new double[] {0, 1, 5, 5, 2, -1}))
                        .apply(new double[] {1, 2, 3, 4, 5, 6}))
                .containsExactly(-2, 1, 16, 7);
    }
}
