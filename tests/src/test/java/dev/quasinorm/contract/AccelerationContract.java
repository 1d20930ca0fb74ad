package dev.quasinorm.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.AcceleratedStep.Gradient;
import dev.quasinorm.spi.AcceleratedStep.Metric;
import dev.quasinorm.spi.AcceleratedStep.Totals;
import dev.quasinorm.spi.Backend.Entries;
import dev.quasinorm.spi.Backend.Groups;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Surrogate;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The part of {@link BackendContract} that concerns the step with momentum. */
abstract class AccelerationContract extends GroupContract {
    private static final double LAMBDA = 0.3;
    private static final double EPSILON = 0.4;
    private static final double MOMENTUM = 0.7;
    private static final double SHIFT = 0.2;
    private static final double CURVATURE = 1.3;

    @Test
    void anAcceleratedStepMatchesOneWorkedByHand() {
        // y = (3, 0, -1), its gradient is (2, 0.5, -2), and h = (2, 2, 4). So v = (2, -0.25, -0.5).
        Gradient current = new Gradient(vector(new double[] {2, 0, -1}), vector(new double[] {1, 0.5, -1}));
        Gradient previous = new Gradient(vector(new double[] {0, 0, -1}), vector(new double[] {-1, 0.5, 1}));
        Metric metric = new Metric(vector(new double[] {0.5, 0.5, 1.5}), 0.5, 2);
        DeviceVector next = poisoned(3);

        Totals totals = backend.accelerate(new AcceleratedStep(
                        Surrogate.convex(2, 1), Reference.UNIFORM, null, current, previous, 0.5, metric, next))
                .get();

        assertThat(next.read()).containsExactly(new double[] {1, 0, 0}, within(0.0));
        assertThat(totals).isEqualTo(new Totals(6, -2, -4, -4, 8, 1, 1));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "0.5, 1, 40000", "0.1, 1, 597", "1, 2, 33", "0.5, 3, 597", "0.8, 50, 5"})
    void anAcceleratedStepFollowsItsDefinition(double p, int width, int count) {
        int n = width * count;
        double[][] state = {sparse(n, 0.4), sparse(n, 0.9), sparse(n, 0.4), sparse(n, 0.9)};
        double[] factors = Arrays.stream(sparse(n, 0.9)).map(Math::abs).toArray();
        double[] units = random.doubles(n, 0.5, 2).toArray();
        double[] diagonal = random.doubles(n, 0.1, 3).toArray();
        double[] floors = random.doubles(n)
                .map(u -> width == 1 && u < 0.3 ? 0 : Double.NEGATIVE_INFINITY)
                .toArray();
        DeviceVector next = poisoned(n + 1);
        AcceleratedStep step = new AcceleratedStep(
                Surrogate.shifted(LAMBDA, p, 1, EPSILON, EPSILON),
                new Entries(vector(factors), vector(units), width == 1 ? vector(floors) : null),
                width == 1 ? null : strided(width, count),
                new Gradient(vector(state[0]), vector(state[1])),
                new Gradient(vector(state[2]), vector(state[3])),
                MOMENTUM,
                new Metric(vector(diagonal), SHIFT, CURVATURE),
                next);

        Totals totals = backend.accelerate(step).get();

        double[] expected = new double[n];
        double[] sums = new double[7];
        for (int k = 0; k < count; k++) {
            int first = k;
            int[] members =
                    IntStream.range(0, width).map(c -> first + c * count).toArray();
            double[] x = Vectors.pick(state[0], members);
            double[] g = Vectors.pick(state[1], members);
            double[] turn = Vectors.axpy(g, -1, Vectors.pick(state[3], members));
            double[] y = Vectors.axpy(x, MOMENTUM, Vectors.axpy(x, -1, Vectors.pick(state[2], members)));
            double h = CURVATURE * (diagonal[k] + SHIFT);
            double[] v = Vectors.axpy(y, -1 / h, Vectors.axpy(g, MOMENTUM, turn));
            double from = Vectors.norm(x);
            double w = LAMBDA * p * factors[k] * Math.pow(from / units[k] + EPSILON, p - 1);
            double kept = Vectors.norm(v) * h > w ? 1 - w / (h * Vectors.norm(v)) : 0;
            double[] to =
                    Arrays.stream(v).map(t -> Math.max(floors[first], kept * t)).toArray();
            IntStream.range(0, width).forEach(c -> expected[members[c]] = to[c]);
            double moved = Vectors.norm(Vectors.axpy(to, -1, y));
            sums[0] += (diagonal[k] + SHIFT) * moved * moved;
            sums[1] += Vectors.dot(g, Vectors.axpy(to, -1, x));
            sums[2] += w * (Vectors.norm(to) - from);
            sums[3] += Vectors.dot(turn, Vectors.axpy(to, -1, x));
            sums[4] += w == 0 ? 0 : Math.pow(h * moved / (LAMBDA * p * factors[k] * Math.pow(EPSILON, p - 1)), 2);
            sums[5] += Math.signum(Vectors.norm(to));
            sums[6] += Math.abs(Math.signum(Vectors.norm(to)) - Math.signum(from));
        }
        assertClose(next.read(), expected);
        assertClose(scalars(totals), sums);
        assertThat(backend.accelerate(step).get()).isEqualTo(totals);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withoutSmoothingOnlyAnUnpenalisedEntryLeavesZero(boolean grouped) {
        Gradient at = new Gradient(backend.allocate(3), vector(new double[] {3, 7, 7}));
        Entries entries = new Entries(vector(new double[] {0, 1, Double.POSITIVE_INFINITY}), null, null);
        DeviceVector next = poisoned(3);

        Totals totals = backend.accelerate(new AcceleratedStep(
                        Surrogate.shifted(1, 0.5, 1, 0, 0),
                        entries,
                        grouped ? strided(1, 3) : null,
                        at,
                        at,
                        0,
                        new Metric(backend.allocate(3), 1, 1),
                        next))
                .get();

        assertThat(next.read()).containsExactly(new double[] {-3, 0, 0}, within(0.0));
        assertClose(scalars(totals), new double[] {9, -9, 0, 0, 0, 1, 1});
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAcceleratedStepPassesNanOn(boolean grouped) {
        double[] slopes = sparse(300, 1);
        slopes[270] = Double.NaN;

        assertThat(plainStep(vector(slopes), grouped ? strided(3, 100) : null, 300)
                        .slope())
                .isNaN();
    }

    @Test
    void anAcceleratedStepOfNoEntriesGivesZeros() {
        assertThat(scalars(plainStep(backend.allocate(0), null, 0))).containsOnly(0);
    }

    @Test
    void anAcceleratedStepRefusesVectorsOfDifferentLengths() {
        assertThatThrownBy(() -> plainStep(backend.allocate(2), null, 3)).isInstanceOf(RuntimeException.class);
    }

    private Totals plainStep(DeviceVector slopes, Groups groups, int n) {
        Gradient at = new Gradient(backend.allocate(n), slopes);
        Metric metric = new Metric(backend.allocate(n), 1, 1);
        return backend.accelerate(new AcceleratedStep(
                        Surrogate.convex(1, 1), Reference.UNIFORM, groups, at, at, 0, metric, poisoned(n + 1)))
                .get();
    }

    /** Group k has the entries k, k + count, and so on. */
    private Groups strided(int width, int count) {
        double[] starts =
                IntStream.rangeClosed(0, count).mapToDouble(k -> k * width).toArray();
        double[] members = IntStream.range(0, width * count)
                .map(i -> i / width + i % width * count)
                .asDoubleStream()
                .toArray();
        return new Groups(vector(starts), vector(members), null);
    }

    private static double[] scalars(Totals t) {
        return new double[] {
            t.squaredLength(), t.slope(), t.penaltyChange(), t.cross(), t.squaredViolation(), t.nonzeros(), t.changes()
        };
    }
}
