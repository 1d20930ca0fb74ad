package dev.quasinorm.internal.multistart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.contract.Reference;
import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.multistart.SpikeAndSlab.Belief;
import dev.quasinorm.internal.penalty.Bounds;
import dev.quasinorm.internal.penalty.Lp;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.solve.Instance;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each start alone, with no descent and no other start to cover for it. */
class RidgeStartsTest {
    private final Backend backend = new CpuProvider().open(0);
    private final Scope scope = new Scope(backend);

    @AfterEach
    void close() {
        backend.close();
    }

    private RidgeRegression regression(double[][] a, double[] b, boolean factored) {
        DeviceMatrix matrix = backend.load(Matrix.of(a));
        DeviceVector norms = scope.vector(matrix.columns());
        matrix.squaredColumnNorms(null, norms);
        LinearModel f =
                new LinearModel(scope, matrix, norms.read(), SeparableLoss.of(Reference.SQUARED, b, null), Ridge.NONE);
        Effects effects = Effects.of(
                        f,
                        new Regularizer(new Lp(0.5), 1e-6, null, Bounds.NONE, null),
                        new HostEvaluator(f, scope).at(new double[f.size()]))
                .orElseThrow();
        RowSystem system = factored ? new FactoredSystem(scope, f, effects) : new IterativeSystem(scope, f, effects);
        return new RidgeRegression(f, effects, system, Monitor.unlimited());
    }

    @Test
    void theFactoredSystemMatchesOneWorkedOutOnPaper() {
        // B = [1 0 0.6; 0 1 0.8]. With D = diag(1, 2, 25) and R = I, K = [11 12; 12 19], whose determinant is 65.
        RowSystem system = regression(new double[][] {{2, 0, 3}, {0, 1, 4}}, new double[] {1, 1}, true)
                .system();

        assertThat(system.solve(new double[] {1, 1}, new double[] {1, 2, 25}, new double[] {65, 0}))
                .containsExactly(new double[] {19, -12}, within(1e-9));
        assertThat(system.precisions()).containsExactly(new double[] {19 / 65.0, 11 / 65.0, 2.36 / 65}, within(1e-9));
    }

    @Test
    void productsEstimateTheMeanPrecision() {
        Instance instance = Instance.gaussian(200, 500, 5, 1);
        double[] means = new double[2];
        for (int k = 0; k < 2; k++) {
            RowSystem system = regression(instance.a(), instance.b(), k == 0).system();
            system.solve(Vectors.ones(200), Reference.filled(500, 0.5), instance.b());
            means[k] = Vectors.sum(system.precisions()) / 500;
        }

        assertThat(means[1]).isCloseTo(means[0], withinPercentage(5));
    }

    @ParameterizedTest
    @CsvSource({"false, true", "false, false", "true, true", "true, false"})
    void findsHalfAsManySpikesAsRowsOverFiveDecades(boolean homotopy, boolean factored) {
        double[][] a = Instance.gaussian(100, 256, 1, 1).a();
        double[] planted = Arrays.copyOf(
                new Random(1).doubles(50, 0, 5).map(e -> Math.pow(10, e)).toArray(), 256);
        RidgeRegression ridge = regression(a, Reference.apply(a, planted), factored);

        double[] effects = homotopy ? EpsilonHomotopy.run(ridge) : ExpectationPropagation.run(ridge);

        assertThat(ridge.effects().toPoint(effects)).containsExactly(planted, within(0.05));
    }

    @Test
    void thePosteriorMixesTheSpikeAndTheSlabByTheirLikelihoods() {
        // At 2, the slab N(0, 3) plus unit noise has the density e^-0.5 / 2, against the spike's e^-2.
        double slab = Math.exp(-0.5) / 2 / (Math.exp(-0.5) / 2 + Math.exp(-2));

        Belief posterior = new SpikeAndSlab(3, 3, 0.5).posterior(new Belief[] {new Belief(2, 1)}, 1, false)[0];

        assertThat(posterior.mean()).isCloseTo(slab * 1.5, within(1e-12));
        assertThat(posterior.variance()).isCloseTo(slab * 3 - slab * slab * 2.25, within(1e-12));
    }
}
