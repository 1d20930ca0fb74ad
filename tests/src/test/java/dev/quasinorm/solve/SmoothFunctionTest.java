package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Certificate;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.SmoothFunction;
import dev.quasinorm.Solution;
import dev.quasinorm.Status;
import dev.quasinorm.Subproblem;
import dev.quasinorm.Tuning;
import dev.quasinorm.contract.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The caller's own f. */
class SmoothFunctionTest {
    private static final Instance DATA = Instance.gaussian(30, 50, 4, 1);
    private static final Penalty PENALTY = Penalty.lp(0.5, 3e-3);

    /** The Cauchy loss {@code sum log(1 + r_i^2) / 2}, which is not convex. */
    private static double cauchy(double[] x, double[] gradient) {
        double[] r = DATA.residual(x);
        double[] slopes = Arrays.stream(r).map(t -> t / (1 + t * t)).toArray();
        System.arraycopy(Reference.applyTransposed(DATA.a(), slopes), 0, gradient, 0, x.length);
        return Arrays.stream(r).map(t -> Math.log1p(t * t) / 2).sum();
    }

    /** Least squares with everything that is optional. */
    private static final class Described implements SmoothFunction {
        @Override
        public double evaluate(double[] x, double[] gradient) {
            System.arraycopy(DATA.gradient(x), 0, gradient, 0, x.length);
            return DATA.loss(x);
        }

        @Override
        public OptionalDouble lipschitz() {
            return OptionalDouble.of(8);
        }

        @Override
        public OptionalDouble lowerBound() {
            return OptionalDouble.of(0);
        }

        @Override
        public Optional<UnaryOperator<double[]>> hessianAt(double[] x) {
            return Optional.of(v -> Reference.applyTransposed(DATA.a(), Reference.apply(DATA.a(), v)));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "IRL1_1", "IRL1_3", "IRL2_1"})
    void aNonconvexFunctionNeedsOnlyValueAndGradient(Method method) {
        for (Subproblem subproblem :
                method == Method.AUTO ? List.of(Subproblem.LINEARIZED) : List.of(Subproblem.values())) {
            Problem problem = Problem.of(50, (x, gradient) -> cauchy(x, gradient) - 5);
            Options options = Options.defaults()
                    .withMethod(method)
                    .withTuning(Tuning.paper().withSubproblem(subproblem));
            Solution solution = Quasinorm.solve(problem, PENALTY, options);
            assertThat(solution.converged()).isTrue();
            assertThat(solution.support()).containsExactly(0, 12, 24, 36);
            Certificate certificate = Quasinorm.check(problem, PENALTY, solution.x());
            assertThat(certificate.holds()).isTrue();
            assertThat(certificate.secondOrderHolds()).isEmpty();
            assertThat(certificate.firstOrderBound()).isEmpty();
        }
    }

    @Test
    void aDescribedFunctionMatchesTheLinearModelAndEarnsEveryCertificate() {
        Problem problem = Problem.of(50, new Described());
        Solution solution = Quasinorm.solve(problem, PENALTY);
        assertThat(solution.x())
                .containsExactly(Quasinorm.solve(DATA.problem(), PENALTY).x(), within(1e-6));
        Certificate certificate = Quasinorm.check(problem, PENALTY, solution.x());
        assertThat(certificate.leastEigenvalue())
                .hasValueCloseTo(
                        Quasinorm.check(DATA.problem(), PENALTY, solution.x())
                                .leastEigenvalue()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(certificate.log10EpsilonThreshold()).isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"threw", "returned NaN", "gradient is NaN"})
    void aFailureEndsTheSolveWithTheBestPointSoFar(String failure) {
        AtomicInteger calls = new AtomicInteger();
        Solution solution = Quasinorm.solve(
                Problem.of(50, (x, gradient) -> {
                    double value = cauchy(x, gradient);
                    if (calls.incrementAndGet() <= 20) {
                        return value;
                    }
                    if (failure.equals("threw")) {
                        throw new ArithmeticException("broken");
                    }
                    gradient[3] = Double.NaN;
                    return failure.equals("returned NaN") ? Double.NaN : value;
                }),
                PENALTY);
        assertThat(calls).hasValue(21);
        assertThat(solution.status()).isEqualTo(Status.FUNCTION_FAILED);
        assertThat(solution.notices()).singleElement().asString().contains(failure);
        assertThat(solution.failure().isPresent()).isEqualTo(failure.equals("threw"));
        assertThat(solution.objective()).isLessThan(cauchy(new double[50], new double[50]));
    }

    @ParameterizedTest
    @CsvSource({"1e-5, 0.5", "1e-5, 1", "1, 0.5", "1e14, 0.5", "1e14, 1"})
    void theUnitsOfXNeedNotBeKnown(double unit, double p) {
        SmoothFunction poisson = (x, gradient) -> {
            gradient[0] = (Math.exp(x[0] / unit) - 20) / unit;
            return Math.exp(x[0] / unit) - 20 * x[0] / unit;
        };
        Solution solution = Quasinorm.solve(Problem.of(1, poisson), Penalty.lp(p, 1e-3 / Math.pow(unit, p)));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.x()[0] / unit).isCloseTo(Math.log(20), within(1e-3));
    }

    @Test
    void aConstrainedFunctionIsNeverCalledBelowZero() {
        SmoothFunction half = (x, gradient) -> {
            gradient[0] = x[0] - 2;
            gradient[1] = x[1] + 1;
            return x[0] < 0 || x[1] < 0 ? Double.NaN : (gradient[0] * gradient[0] + gradient[1] * gradient[1]) / 2;
        };
        Solution solution = Quasinorm.solve(Problem.of(2, half).withNonNegativity(), PENALTY);
        assertThat(solution.converged()).isTrue();
        assertThat(solution.x()).containsExactly(new double[] {2, 0}, within(0.01));
    }

    @Test
    void aFunctionWithoutAMinimumDoesNotConverge() {
        SmoothFunction slope = (x, gradient) -> {
            gradient[0] = -1;
            return -x[0];
        };
        assertThat(Quasinorm.solve(Problem.of(1, slope), Penalty.lp(1, 0.1)).converged())
                .isFalse();
    }

    @Test
    void aFunctionThatFailsAtOnceIsBadInput() {
        InputTest.assertRefused(() -> Quasinorm.solve(Problem.of(2, (x, g) -> Double.NaN), PENALTY), "returned NaN");
    }
}
