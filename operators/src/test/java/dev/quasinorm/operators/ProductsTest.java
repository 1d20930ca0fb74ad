package dev.quasinorm.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Operator;
import dev.quasinorm.operators.internal.algebra.Definition;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every operator promises of its products and its norms. */
class ProductsTest {
    private static final List<SignalShape> SMALL = List.of(
            SignalShape.of(16),
            SignalShape.of(13),
            SignalShape.of(11, 1),
            SignalShape.of(8, 8),
            SignalShape.of(7, 9),
            SignalShape.of(10, 5));

    private static FastOperator blur(SignalShape shape, int side) {
        SignalShape size = SignalShape.of(
                Math.min(side, shape.rows()), Math.min(shape.rows() == 1 ? side * side * side : side, shape.columns()));
        return Operators.convolution(shape, size, Explicit.random(size.size(), side));
    }

    /** Operators whose column norms must be known. */
    private static Map<String, PlannedOperator> withNorms(SignalShape shape) {
        int n = shape.size();
        FastOperator mask = Operators.mask(Explicit.randomMask(n, 1));
        FastOperator diagonal = Operators.diagonal(Explicit.random(n, 2));
        FastOperator blur = blur(shape, 3);
        FastOperator dct = Operators.dct(shape);
        FastOperator hadamard = Operators.hadamard(shape);
        ComplexOperator fourier = Operators.fourier(shape);
        ComplexOperator sampling = mask.times(fourier);
        Map<String, PlannedOperator> all = new LinkedHashMap<>();
        all.put("mask, diagonal", mask.times(diagonal).planned());
        all.put("mask, blur", mask.times(blur).planned());
        all.put("mask, adjoint blur", mask.times(blur.adjoint()).planned());
        all.put("wide blur", blur(shape, 12).planned());
        all.put("diagonal, dct", diagonal.times(dct).planned());
        all.put(
                "mask, hadamard",
                Operators.mask(Explicit.randomMask(hadamard.rows(), 3))
                        .times(hadamard)
                        .planned());
        all.put(
                "mask, fourier, diagonal",
                sampling.times(Operators.complexDiagonal(Explicit.random(2 * n, 4)))
                        .planned());
        all.put("sampling, inverse", sampling.times(fourier.adjoint()).planned());
        all.put("sampling, fourier", sampling.times(fourier).planned());
        all.put("interleaved", sampling.times(diagonal).interleaved().planned());
        all.put(
                "interleaved and back",
                Operators.ofInterleaved(sampling.times(diagonal).interleaved()).planned());
        all.put(
                "two bases",
                mask.times(Operators.sideBySide(dct.adjoint(), diagonal)).planned());
        all.put("complex stack", Operators.stack(sampling, diagonal.complex()).planned());
        Map<String, FastOperator> bases = Map.of(
                "dct",
                dct,
                "haar",
                Operators.haar(shape, 2),
                "db2",
                Operators.daubechies(shape, 2, 2),
                "db5",
                Operators.daubechies(shape, 5, 2));
        new TreeMap<>(bases).forEach((name, transform) -> {
            FastOperator basis = transform.adjoint();
            all.put(name, transform.planned());
            all.put("mask, " + name, mask.times(basis).planned());
            all.put("blur, " + name, blur.times(basis).planned());
            all.put("sampling, blur, " + name, sampling.times(blur.times(basis)).planned());
            all.put(
                    "mask, inverse, blur, " + name,
                    mask.times(fourier.adjoint()).times(blur).times(basis).planned());
            all.put(
                    "two blurs, " + name,
                    Operators.stack(blur, blur(shape, 2)).times(basis).planned());
        });
        return all;
    }

    private static void forEach(List<SignalShape> shapes, BiConsumer<String, PlannedOperator> check) {
        shapes.forEach(
                shape -> withNorms(shape).forEach((name, operator) -> check.accept(name + " at " + shape, operator)));
    }

    private static double[] input(PlannedOperator operator, boolean adjoint) {
        return Explicit.random(operator.definition().outputLength(!adjoint), adjoint ? 5 : 6);
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    private static Explicit matrix(PlannedOperator operator) {
        return operator.definition().width() == 1
                ? Explicit.of(new FastOperator(operator))
                : Explicit.of(new ComplexOperator(operator));
    }

    @Test
    void theAdjointIsTheConjugateTranspose() {
        forEach(
                SMALL,
                (name, operator) -> matrix(operator.adjoint())
                        .assertEqualTo(matrix(operator).adjoint()));
    }

    @Test
    void longRowsPassTheAdjointTestAndStayWithinTheBound() {
        forEach(List.of(SignalShape.of(4501), SignalShape.of(5, 2200)), (name, operator) -> {
            double[] x = input(operator, false);
            double[] y = input(operator, true);
            double[] image = operator.multiply(false, x);
            assertThat(dot(y, image)).as(name).isCloseTo(dot(operator.multiply(true, y), x), within(1e-9));
            for (int k = 0; k < 3; k++) {
                x = operator.multiply(true, image);
                image = operator.multiply(false, x);
            }
            assertThat(Math.sqrt(dot(image, image) / dot(x, x)))
                    .as(name)
                    .isLessThan(operator.normBound().orElseThrow() * (1 + 1e-12));
        });
    }

    @Test
    void theColumnNormsAreExact() {
        forEach(
                SMALL,
                (name, operator) -> assertThat(operator.squaredColumnNorms().orElse(new double[0]))
                        .as(name)
                        .containsExactly(matrix(operator).squaredColumnNorms(), within(1e-11)));
    }

    @Test
    void normsThatAreNotKnownAreNotGiven() {
        SignalShape shape = SignalShape.of(8, 8);
        FastOperator mask = Operators.mask(Explicit.randomMask(64, 1));
        FastOperator basis = Operators.haar(shape, 2).adjoint();
        assertThat(mask.times(Operators.dct(shape)).times(basis).squaredColumnNorms())
                .isEmpty();
        assertThat(blur(SignalShape.of(4, 16), 3).times(basis).squaredColumnNorms())
                .isEmpty();
    }

    @Test
    void aProductKeepsItsInputAndOverwritesItsImage() {
        forEach(SMALL, (name, operator) -> {
            for (boolean adjoint : new boolean[] {false, true}) {
                double[] x = input(operator, adjoint);
                double[] expected = operator.multiply(adjoint, x);
                double[] image = new double[expected.length];
                Arrays.fill(image, Double.NaN);
                operator.multiply(adjoint, image.length == x.length ? image.clone() : new double[x.length]);
                operator.multiply(adjoint, x, image);
                assertThat(image).as(name).isEqualTo(expected);
                assertThat(x).as(name).isEqualTo(input(operator, adjoint));
            }
        });
    }

    /** One operator with every kind of factor, at a size that is shared among threads. */
    private static Definition everything(SignalShape shape) {
        FastOperator real = Operators.stack(blur(shape, 3), blur(shape, 12), Operators.hadamard(shape))
                .times(Operators.dct(shape))
                .times(Operators.daubechies(shape, 3, 3))
                .times(Operators.diagonal(Explicit.random(shape.size(), 1)));
        return Operators.mask(Explicit.randomMask(real.rows(), 2))
                .times(real)
                .times(Operators.fourier(shape))
                .planned()
                .definition();
    }

    @ParameterizedTest
    @CsvSource({"1,65536", "1,20011", "256,256", "211,300"})
    void productsAllocateNothingAndDoNotDependOnTheThreads(int rows, int columns) {
        Definition operator = everything(SignalShape.of(rows, columns));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (boolean adjoint : new boolean[] {false, true}) {
            double[] x = Explicit.random(operator.outputLength(!adjoint), 3);
            double[] alone = operator.once(adjoint, x);
            double[] image = new double[alone.length];
            Multiplier shared = operator.plan(adjoint, 5);
            // Loading a class or starting one of the pool's threads allocates, once.
            long least = Long.MAX_VALUE;
            for (int k = 0; k < 20 && least > 0; k++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                shared.run(x, image);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                assertThat(Arrays.mismatch(image, alone)).isEqualTo(-1);
            }
            assertThat(least).isZero();
        }
    }

    @Test
    void anOperatorOfTheCallersMayOverwriteItsInput() {
        Operator doubling = new Operator() {
            @Override
            public int rows() {
                return 2;
            }

            @Override
            public int columns() {
                return 2;
            }

            @Override
            public void apply(double[] x, double[] image) {
                Arrays.setAll(image, i -> image[i] + 2 * x[i]);
                Arrays.fill(x, Double.NaN);
            }

            @Override
            public void applyTransposed(double[] y, double[] image) {
                apply(y, image);
            }
        };
        FastOperator twice = Operators.stack(doubling, doubling);
        assertThat(twice.apply(new double[] {1, 2})).containsExactly(2, 4, 2, 4);
        assertThat(twice.adjoint().apply(new double[] {1, 2, 3, 4})).containsExactly(8, 12);
        assertThat(twice.normBound()).isEmpty();
    }

    @Test
    void argumentsThatDoNotFitAreNamed() {
        SignalShape shape = SignalShape.of(6, 9);
        FastOperator dct = Operators.dct(shape);
        FastOperator other = Operators.dct(SignalShape.of(5));
        Map<String, Runnable> faults = Map.of(
                "the shape is 0 x 4", () -> SignalShape.of(0, 4),
                "6 x 9 allows at most 2", () -> Operators.haar(shape, 3),
                "21 vanishing moments", () -> Operators.daubechies(shape, 21, 1),
                "the kernel is 7 x 1, which is larger",
                        () -> Operators.convolution(shape, SignalShape.of(7, 1), new double[7]),
                "kernel[1] is NaN", () -> Operators.convolution(shape, SignalShape.of(2), new double[] {1, Double.NaN}),
                "keeps none of its 3", () -> Operators.mask(new boolean[3]),
                "54 columns cannot multiply one with 5 rows", () -> dct.times(other),
                "operator 1 has 5 rows, but operator 0 has 54", () -> Operators.sideBySide(dct, other),
                "no operators", () -> Operators.stack(new Operator[0]),
                "the input has 3 numbers", () -> dct.apply(new double[3]));
        faults.forEach((message, call) -> assertThatThrownBy(call::run)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message));
    }
}
