package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Certificate;
import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Subproblem;
import dev.quasinorm.Tuning;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.gradient.Descent;
import dev.quasinorm.internal.gradient.LineSearch;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Bounds;
import dev.quasinorm.internal.penalty.Lp;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Surrogate;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's theorems, as properties of seeded problems. */
class TheoremTest {
    private static final double LAMBDA = 2;

    static Stream<Scenario> plain() {
        return Scenario.LOSSES.stream()
                .flatMap(loss -> IntStream.of(16, 32, 49).mapToObj(seed -> Scenario.of(loss, 30, 20, seed)));
    }

    static Stream<Surrogate> surrogates() {
        return Stream.of(
                Surrogate.shifted(LAMBDA, 0.5, 1, 0.1, 0.1),
                Surrogate.shifted(LAMBDA, 0.2, 2, 0.01, 0.01),
                Surrogate.shifted(LAMBDA, 0.8, 1.5, 0.01, 0.01),
                Surrogate.capped(LAMBDA, 0.5, 100));
    }

    private static LinearModel model(Scope scope, Scenario scenario) {
        DeviceMatrix matrix = scope.backend().load(Matrix.of(scenario.a()));
        DeviceVector norms = scope.vector(matrix.columns());
        matrix.squaredColumnNorms(scope.vector(scenario.weights()), norms);
        return new LinearModel(
                scope,
                matrix,
                norms.read(),
                SeparableLoss.of(scenario.sampleLoss(), scenario.y(), scenario.weights()),
                Ridge.NONE);
    }

    @ParameterizedTest
    @MethodSource("plain")
    void derivativesMatchFiniteDifferences(Scenario scenario) {
        double[] x = new Random(1).doubles(20, -0.3, 0.3).toArray();
        double[] v = new Random(2).doubles(20, -1, 1).toArray();
        double h = 1e-6;
        try (Backend cpu = new CpuProvider().open(0)) {
            Scope scope = new Scope(cpu);
            HostEvaluator probe = new HostEvaluator(model(scope, scenario), scope);
            Point ahead = probe.at(Vectors.axpy(x, h, v));
            Point behind = probe.at(Vectors.axpy(x, -h, v));
            assertThat(Vectors.dot(probe.at(x).gradient(), v))
                    .isCloseTo((ahead.value() - behind.value()) / (2 * h), within(1e-6));
            assertThat(probe.oracle().hessianProduct(0).apply(v))
                    .containsExactly(
                            Instance.times(0.5 / h, Vectors.axpy(ahead.gradient(), -1, behind.gradient())),
                            within(1e-5));
        }
    }

    @ParameterizedTest
    @MethodSource("plain")
    void eachStepDescendsSufficientlyWithinTheBoundOnInnerIterations(Scenario scenario) {
        // With so small a range of first curvatures, every line search climbs most of the way to the bound.
        LineSearch search = new LineSearch(1e-3, 1e-3, 2e-3, 1.5, 1e-2);
        for (Surrogate surrogate : surrogates().toList()) {
            try (Backend cpu = new CpuProvider().open(0)) {
                AtomicInteger trials = new AtomicInteger();
                Scope scope = new Scope(countingTrials(cpu, trials));
                LinearModel f = model(scope, scenario);
                double bound = Math.ceil(
                        Math.log((f.lipschitz() + search.decrease()) / (2 * search.min())) / Math.log(search.growth())
                                + 2);
                double[] x = new Random(3).doubles(20, -1, 1).toArray();
                Descent.Origin origin = new Descent.Origin(x, Vectors.range(20), false, null);
                Descent descent = new Descent(
                        scope,
                        f,
                        new Regularizer(new Lp(surrogate.p()), LAMBDA, null, Bounds.NONE, null),
                        search,
                        origin);
                for (int k = 0; k < 12 && Vectors.support(x).length > 0; k++) {
                    trials.set(0);
                    descent.measure(surrogate);
                    assertThat(descent.advance()).isTrue();
                    assertThat(trials.get()).isBetween(1, (int) bound);
                    double[] next = descent.point();
                    double[] step = Vectors.axpy(next, -1, x);
                    assertThat(smoothed(scenario, surrogate, x) - smoothed(scenario, surrogate, next))
                            .isGreaterThan(search.decrease() / 2 * Vectors.dot(step, step) - 1e-12);
                    x = next;
                }
            }
        }
    }

    private static double smoothed(Scenario scenario, Surrogate surrogate, double[] x) {
        return scenario.loss(x, 0)
                + LAMBDA
                        * Arrays.stream(x)
                                .map(t -> Reference.value(surrogate, t, surrogate.epsilon()))
                                .sum();
    }

    private static Backend countingTrials(Backend backend, AtomicInteger trials) {
        return (Backend) Proxy.newProxyInstance(
                Backend.class.getClassLoader(), new Class<?>[] {Backend.class}, (proxy, method, arguments) -> {
                    trials.addAndGet(method.getName().equals("shrink") ? 1 : 0);
                    return method.invoke(backend, arguments);
                });
    }

    @ParameterizedTest
    @MethodSource("plain")
    void exactStepsNeverRaiseTheirObjective(Scenario scenario) {
        for (Method method : List.of(Method.SMOOTHED, Method.IRL1_3)) {
            List<Double> objectives = new ArrayList<>();
            Tuning exact = Tuning.paper().withSubproblem(Subproblem.EXACT).withAlpha(method == Method.SMOOTHED ? 2 : 1);
            scenario.solve(
                    0.5,
                    LAMBDA,
                    Options.defaults()
                            .withMethod(method)
                            .withTuning(exact)
                            .withListener(Instance.recording(objectives)));
            assertThat(objectives).hasSizeGreaterThan(1).isSortedAccordingTo(Comparator.reverseOrder());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.1, 0.5, 0.9})
    void theApproximationLiesWithinEpsilonAboveTheObjective(double p) {
        Random random = new Random(4);
        for (int trial = 0; trial < 200; trial++) {
            double u = Math.exp(4 * random.nextDouble());
            double epsilon = LAMBDA * 30 * Math.pow(u, p / (p - 1));
            Surrogate capped = Surrogate.capped(LAMBDA, p, u);
            double excess = random.doubles(30)
                    .map(r -> r < 0.2 ? 0 : capped.knot() * Math.exp(3 * random.nextGaussian()))
                    .map(t -> LAMBDA * (capped.value(t, 1) + capped.offset() - Math.pow(t, p)))
                    .sum();
            assertThat(excess).isBetween(0.0, epsilon);
        }
    }

    @ParameterizedTest
    @MethodSource("dev.quasinorm.solve.Scenario#all")
    void returnedPointsRespectBothLowerBounds(Scenario scenario) {
        for (double p : new double[] {0.1, 0.5, 0.9}) {
            for (Method method : List.of(Method.IRL1_1, Method.IRL1_3, Method.IRL2_1)) {
                Certificate certificate = scenario.check(
                        p, LAMBDA, scenario.solve(p, LAMBDA, Options.defaults().withMethod(method)));
                assertThat(certificate.firstOrderHolds()).isTrue();
                boolean bounded = !scenario.loss().equals(Loss.poisson());
                assertThat(certificate.firstOrderBound().isPresent()).isEqualTo(bounded);
                assertThat(certificate.secondOrderBound().isPresent()).isEqualTo(bounded);
                assertThat(certificate.smallestEntry().orElseThrow())
                        .isGreaterThan(certificate.firstOrderBound().orElse(0))
                        .isGreaterThan(certificate.secondOrderBound().orElse(0));
            }
        }
    }
}
