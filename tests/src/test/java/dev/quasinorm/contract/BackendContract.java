package dev.quasinorm.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.contract.Reference.Terms;
import dev.quasinorm.spi.Backend.Entries;
import dev.quasinorm.spi.Backend.Fit;
import dev.quasinorm.spi.Backend.Prediction;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.Backend.Stationarity;
import dev.quasinorm.spi.Backend.Step;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.SampleLoss;
import dev.quasinorm.spi.Surrogate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every backend must do. Subclass it and open the backend.
 *
 * <p>Sizes are awkward on purpose, and outputs start as NaN, so that a missed or stale entry shows.
 */
public abstract class BackendContract extends AccelerationContract {
    static Stream<Arguments> kernels() {
        return SURROGATES.stream()
                .flatMap(surrogate -> Stream.of(
                        Arguments.of(surrogate, 1, false),
                        Arguments.of(surrogate, 597, false),
                        Arguments.of(surrogate, 2311, true)));
    }

    @Test
    void vectorsStartAtZeroAndTakeTheLengthWritten() {
        DeviceVector vector = backend.allocate(3);
        assertThat(vector.read()).containsExactly(0, 0, 0);
        double[] values = {1, -2};
        vector.write(values);
        values[0] = 9;
        assertThat(vector.read()).containsExactly(1, -2);
        vector.resize(1);
        assertThat(vector.read()).containsExactly(1);
        assertThatThrownBy(() -> vector.write(new double[4])).isInstanceOf(RuntimeException.class);
    }

    @Test
    void copiesGathersAndFindsTheSupport() {
        double[] values = sparse(2311, 0.3);
        int[] support =
                IntStream.range(0, values.length).filter(i -> values[i] != 0).toArray();
        DeviceVector source = vector(values);
        DeviceVector target = poisoned(values.length);
        assertThat(backend.support(source)).containsExactly(support);
        backend.gather(source, support, target);
        assertThat(target.read())
                .containsExactly(Arrays.stream(values).filter(t -> t != 0).toArray());
        backend.copy(source, target);
        assertThat(target.read()).containsExactly(values);
        assertThat(backend.support(vector(new double[] {0, -0.0}))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(SampleLoss.Kind.class)
    void evaluatesLossesEvenAtLargeMargins(SampleLoss.Kind kind) {
        int m = 2311;
        SampleLoss loss = new SampleLoss(kind, 0.7);
        double[] y =
                Arrays.stream(sparse(m, 1)).map(t -> Reference.target(kind, t)).toArray();
        double[] before = sparse(m, 1);
        double[] z = sparse(m, 0.9);
        boolean counts = kind == SampleLoss.Kind.POISSON; // A large rate would hide every other term.
        z[0] = counts ? 5 : 2000 * y[0];
        z[1] = counts ? -2000 : -2000 * y[1];
        for (boolean weighted : new boolean[] {false, true}) {
            double[] w = weighted ? random.doubles(m).toArray() : Reference.filled(m, 1);
            Samples samples = new Samples(loss, vector(y), weighted ? vector(w) : null);
            Prediction previous = new Prediction(vector(before), poisoned(m));
            Prediction current = new Prediction(vector(z), poisoned(m + 1));
            Pending<Fit> first = backend.loss(samples, previous, null);
            Pending<Fit> second = backend.loss(samples, current, previous);
            Fit expected = Reference.fit(loss, y, w, z, before);
            assertClose(second.get().value(), expected.value());
            assertClose(second.get().secant(), expected.secant());
            assertClose(
                    first.get().value(),
                    Reference.fit(loss, y, w, before, before).value());
            assertThat(first.get().secant()).isZero();
            assertClose(
                    current.slopes().read(),
                    IntStream.range(0, m)
                            .mapToDouble(i -> w[i] * Reference.slope(loss, z[i], y[i]))
                            .toArray());
        }
    }

    @Test
    void thePoissonLossNeitherOverflowsNorCancels() {
        SampleLoss loss = new SampleLoss(SampleLoss.Kind.POISSON, 0);
        Samples weightless = new Samples(loss, vector(new double[] {3, 1e12}), vector(new double[] {0, 1}));
        Prediction near = new Prediction(vector(new double[] {5000, Math.log(1e12) + 1e-6}), poisoned(2));
        assertThat(backend.loss(weightless, near, null).get().value()).isCloseTo(0.5, within(1e-6));
        Prediction far = new Prediction(vector(new double[] {5000}), poisoned(1));
        assertClose(
                backend.loss(new Samples(loss, vector(new double[] {3}), null), far, null)
                        .get()
                        .value(),
                Reference.loss(loss, 5000, 3));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void reweightsShrinksAndMeasures(Surrogate surrogate, int n, boolean varied) {
        Terms terms = varied ? variedTerms(n) : Terms.uniform(n);
        Entries entries = varied
                ? new Entries(vector(terms.factors()), vector(terms.smoothing()), vector(terms.floors()))
                : Reference.UNIFORM;
        double[] x = sparse(n, n == 1 ? 1 : 0.6);
        Arrays.setAll(x, i -> Math.max(x[i], terms.floors()[i]));
        double[] g = sparse(n, 0.95);
        DeviceVector next = poisoned(n + 1);
        Pending<Stationarity> measured = backend.stationarity(surrogate, entries, vector(x), vector(g));
        Step step = backend.shrink(surrogate, entries, vector(x), vector(g), 1.7, next)
                .get();

        assertClose(next.read(), Reference.next(surrogate, terms, x, g, 1.7));
        Step expected = Reference.step(surrogate, terms, x, next.read());
        assertClose(step.squaredLength(), expected.squaredLength());
        assertClose(step.surrogate(), expected.surrogate());
        assertThat(step.nonzeros()).isEqualTo(expected.nonzeros());
        assertClose(scalars(measured.get()), scalars(Reference.stationarity(surrogate, terms, x, g)));
    }

    @Test
    void kernelsGiveZerosForAnEmptyVector() {
        DeviceVector empty = backend.allocate(0);
        Surrogate surrogate = SURROGATES.get(0);
        assertThat(backend.shrink(surrogate, Reference.UNIFORM, empty, empty, 1, poisoned(1))
                        .get())
                .isEqualTo(new Step(0, 0, 0));
        assertThat(scalars(backend.stationarity(surrogate, Reference.UNIFORM, empty, empty)
                        .get()))
                .containsOnly(0);
        assertThat(backend.support(empty)).isEmpty();
    }

    @Test
    void kernelsPassNanOn() {
        double[] g = sparse(597, 1);
        g[300] = Double.NaN;
        DeviceVector x = vector(sparse(597, 1));
        Surrogate surrogate = SURROGATES.get(0);
        assertThat(backend.stationarity(surrogate, Reference.UNIFORM, x, vector(g))
                        .get()
                        .residual())
                .isNaN();
        assertThat(backend.shrink(surrogate, Reference.UNIFORM, x, vector(g), 1, poisoned(597))
                        .get()
                        .squaredLength())
                .isNaN();
    }

    @Test
    void resultsRepeatBitForBitAndStayReadableHoweverManyAreQueued() {
        DeviceVector x = vector(sparse(597, 0.5));
        DeviceVector g = vector(sparse(597, 1));
        DeviceVector next = poisoned(597);
        List<Pending<Step>> steps = IntStream.range(0, 150)
                .mapToObj(k -> backend.shrink(SURROGATES.get(0), Reference.UNIFORM, x, g, 1 + k % 3, next))
                .toList();
        for (int k = 3; k < steps.size(); k++) {
            assertThat(steps.get(k).get())
                    .isEqualTo(steps.get(k - 3).get())
                    .isNotEqualTo(steps.get(k - 1).get());
        }
    }

    @Test
    void factorsAndSolves() {
        DenseAlgebra algebra = backend.algebra();
        HostMatrix a = host(new double[][] {{4, Double.NaN}, {2, 10}});
        HostMatrix image = host(new double[][] {{Double.NaN}, {Double.NaN}});
        algebra.multiplySymmetric(a, host(new double[][] {{1}, {2}}), image);
        assertThat(entries(image)).containsExactly(8, 22);
        assertThat(algebra.factor(a)).isTrue();
        algebra.solve(a, image);
        assertClose(entries(image), new double[] {4, 6});
        algebra.solveTransposed(a, image);
        assertClose(entries(image), new double[] {1, 2});
        HostMatrix two = host(new double[][] {{8, 2}, {22, 4}});
        algebra.solve(a, two);
        assertClose(entries(two), new double[] {4, 6, 1, 1});
        assertThat(algebra.factor(host(new double[][] {{1, 0}, {2, 1}}))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 437, 1030})
    void undoesAProductWithALargerMatrix(int n) {
        DenseAlgebra algebra = backend.algebra();
        HostMatrix a = algebra.allocate(n + 3, n).matrix().corner(n, n);
        HostMatrix vectors = algebra.allocate(n, 2).matrix();
        Random entries = new Random(n);
        double[] x = entries.doubles(n).toArray();
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                a.set(i, j, i < j ? Double.NaN : i == j ? n : entries.nextDouble());
            }
        }
        HostMatrix image = vectors.view(0, 1, n, 1);
        vectors.writeColumn(0, x);
        algebra.addOuter(vectors, vectors, a);
        assertThat(a.get(n - 1, n - 1)).isCloseTo(n + x[n - 1] * x[n - 1], within(1e-12));
        algebra.multiplySymmetric(a, vectors, image);
        assertThat(algebra.factor(a)).isTrue();
        algebra.solve(a, image);
        algebra.solveTransposed(a, image);
        assertClose(entries(image), x);
    }

    @Test
    void diagonalizes() {
        HostMatrix a = host(new double[][] {{2, 0}, {1, 2}});
        HostMatrix eigenvalues = host(new double[2][1]);
        backend.algebra().diagonalize(a, eigenvalues);
        assertClose(entries(eigenvalues), new double[] {1, 3});
        assertClose(a.get(0, 0) * a.get(1, 0), -0.5);
        backend.algebra().eigenvalues(host(new double[][] {{5, 0}, {2, 2}}), eigenvalues);
        assertClose(entries(eigenvalues), new double[] {1, 6});
    }

    @Test
    void updatesAndRotates() {
        HostMatrix pair = host(new double[][] {{3, 4}, {1, 0}});
        HostMatrix c = host(new double[][] {{20, 0}, {20, 20}});
        backend.algebra().subtractGram(pair, c);
        c.set(0, 1, 0); // The upper triangle is unspecified.
        assertThat(entries(c)).containsExactly(10, 8, 0, 4);
        HostMatrix image = host(new double[][] {{Double.NaN}, {Double.NaN}});
        backend.algebra().multiplyTransposed(pair, host(new double[][] {{1}, {2}}), image);
        assertThat(entries(image)).containsExactly(5, 4);
        backend.algebra().addOuter(host(new double[][] {{1}, {-1}}), image, c);
        assertThat(entries(c)).containsExactly(15, 3, 4, 0);
        backend.algebra().rotate(pair, 0.6, 0.8);
        assertClose(entries(pair), new double[] {5, 0.6, 0, -0.8});
    }

    @Test
    void closingTwiceIsHarmlessAndUseAfterwardsIsAnError() {
        DeviceVector early = backend.allocate(4);
        DeviceVector late = backend.allocate(4);
        early.close();
        early.close();
        assertThatThrownBy(early::read).isInstanceOf(RuntimeException.class);
        backend.close();
        late.close();
        assertThatThrownBy(late::read).isInstanceOf(RuntimeException.class);
    }

    private Terms variedTerms(int n) {
        return new Terms(
                Arrays.stream(sparse(n, 0.9)).map(Math::abs).toArray(),
                random.doubles(n, 0.5, 2).toArray(),
                random.doubles(n)
                        .map(u -> u < 0.5 ? 0 : Double.NEGATIVE_INFINITY)
                        .toArray());
    }

    /** Returns a view inside a larger matrix, so that its offset and stride matter. */
    private HostMatrix host(double[][] rows) {
        HostMatrix matrix = backend.algebra().allocate(5, 4).matrix().view(1, 2, rows.length, rows[0].length);
        for (int j = 0; j < matrix.columns(); j++) {
            int column = j;
            matrix.writeColumn(
                    j, Arrays.stream(rows).mapToDouble(row -> row[column]).toArray());
        }
        return matrix;
    }

    private static double[] entries(HostMatrix a) {
        return IntStream.range(0, a.rows() * a.columns())
                .mapToDouble(k -> a.get(k % a.rows(), k / a.rows()))
                .toArray();
    }
}
