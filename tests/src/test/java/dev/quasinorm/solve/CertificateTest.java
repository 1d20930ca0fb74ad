package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.Certificate;
import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.data.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CertificateTest {
    /** {@code (x - 4.25)^2 / 2 + sqrt(|x|)} has its minimum at 4. */
    private static final Problem SCALAR = Problem.leastSquares(new double[][] {{1}}, new double[] {4.25});

    private static final Penalty ROOT = Penalty.lp(0.5, 1);

    @Test
    void givesThePapersQuantitiesAtAMinimum() {
        Certificate certificate = Quasinorm.check(SCALAR, ROOT, new double[] {4});
        double objective = 2 + 1 / 32.0;
        assertThat(certificate.holds()).isTrue();
        assertThat(certificate.objective()).isEqualTo(objective);
        assertThat(certificate.stationarity()).isZero();
        assertThat(certificate.leastEigenvalue()).hasValueCloseTo(31 / 33.0, within(1e-12));
        assertThat(certificate.smallestEntry()).hasValue(4);
        assertThat(certificate.firstOrderBound()).hasValueCloseTo(0.125 / objective, within(1e-12));
        assertThat(certificate.secondOrderBound()).hasValueCloseTo(Math.cbrt(1 / 16.0), within(1e-12));
        double epsilon = Math.pow(10, certificate.log10EpsilonThreshold().orElseThrow());
        assertThat(0.5 / Math.sqrt(2 * (objective + epsilon)))
                .isGreaterThan(epsilon)
                .isCloseTo(epsilon, withinPercentage(2e-4));
    }

    @Test
    void zeroIsStationaryButOneEntryImprovesIt() {
        Certificate certificate = Quasinorm.check(SCALAR, ROOT, new double[1]);
        assertThat(certificate.firstOrderHolds()).isTrue();
        assertThat(certificate.holds()).isFalse();
        assertThat(certificate.improvement().orElseThrow().value()).isCloseTo(4, within(1e-12));
        assertThat(certificate.improvement().orElseThrow().gain()).isCloseTo(7, within(1e-12));
    }

    @Test
    void anEvenSplitBetweenEqualColumnsIsASaddle() {
        Problem twins = Problem.leastSquares(new double[][] {{1, 1}}, new double[] {8.25});
        Certificate certificate = Quasinorm.check(twins, ROOT, new double[] {4, 4});
        assertThat(certificate.firstOrderHolds()).isTrue();
        assertThat(certificate.secondOrderHolds()).contains(false);
    }

    @Test
    void theThresholdStaysFiniteAsPNearsOne() {
        assertThat(Quasinorm.check(SCALAR, Penalty.lp(0.999, 0.01), new double[] {4})
                        .log10EpsilonThreshold()
                        .orElseThrow())
                .isBetween(-2000.0, -1000.0);
    }

    @ParameterizedTest
    @MethodSource("dev.quasinorm.solve.Scenario#all")
    void theSingleEntryVerdictAgreesWithAGrid(Scenario scenario) {
        for (double p : new double[] {0.1, 0.6}) {
            Solution solution = scenario.solve(p, 0.6, Options.defaults().withMethod(Method.IRL1_3));
            double[] x = solution.x();
            double lowest = solution.objective();
            for (int j = 0; j < x.length; j++) {
                double[] moved = x.clone();
                for (int step = scenario.nonNegative() ? 0 : -60; step <= 60; step++) {
                    moved[j] = step / 40.0;
                    lowest = Math.min(lowest, scenario.objective(p, 0.6, moved, solution.intercept()));
                }
            }
            Certificate certificate = scenario.check(p, 0.6, solution);
            assertThat(certificate.isImprovementSearchExhaustive()).isTrue();
            if (certificate.improvement().isEmpty()) {
                assertThat(lowest).isGreaterThan(solution.objective() - 2 * certificate.tolerance());
            } else {
                Certificate.Improvement change = certificate.improvement().get();
                x[change.entry()] = change.value();
                assertThat(solution.objective() - scenario.objective(p, 0.6, x, solution.intercept()))
                        .isGreaterThan(0.999 * change.gain());
            }
        }
    }

    @Test
    void findsAMoveThatTheBoundOnCurvatureHides() {
        // Two far-off samples make the logistic loss much flatter along the second column than its bound.
        double[][] a = {{30, 20}, {-30, 20}, {0, 1}, {0, 1}, {0, 1}};
        Problem problem = Problem.linear(Matrix.of(a), new double[] {1, -1, 1, 1, 1}, Loss.logistic());
        Certificate.Improvement change = Quasinorm.check(
                        problem, Penalty.lp(0.5, 0.7).withFactors(new double[] {0, 1}), new double[] {3, 0})
                .improvement()
                .orElseThrow();
        assertThat(change.entry()).isEqualTo(1);
        assertThat(change.gain()).isGreaterThan(0.01);
    }

    @Test
    void forTheLassoAZeroEntryMustMeetItsConditionToo() {
        Problem problem = Problem.leastSquares(new double[][] {{1}}, new double[] {2});
        assertThat(Quasinorm.check(problem, Penalty.lp(1, 1.9), new double[1]).firstOrderHolds())
                .isFalse();
        assertThat(Quasinorm.check(problem, Penalty.lp(1, 2), new double[1]).firstOrderHolds())
                .isTrue();
    }
}
