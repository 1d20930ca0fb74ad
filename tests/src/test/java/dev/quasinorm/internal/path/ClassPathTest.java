package dev.quasinorm.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.penalty.PenaltyLayout;
import dev.quasinorm.internal.runtime.BackendRequest;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import dev.quasinorm.solve.ClassSample;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Multinomial paths in a batch, judged by plain arithmetic: screening, folds, and each inner solver. */
class ClassPathTest {
    private static final int LENGTH = 10;

    @ParameterizedTest
    @CsvSource({
        "1500, 8, 4, 1, ARRAY_OF_ROWS, 0",
        "60, 400, 3, 1, NATIVE_BY_COLUMNS, 0",
        "300, 300, 5, 0.05, SPARSE, 0",
        "80, 20, 2, 1, SINGLE_HEAP_BY_ROWS, 3"
    })
    void everyPointIsOptimalOnItsFoldAndPredictsTheRest(
            int m, int n, int classes, double density, Layout layout, double ridge) {
        ClassSample sample = ClassSample.of(m, n, classes, density, 1);
        for (double p : new double[] {1, 0.5}) {
            for (int heldOut : new int[] {0, m / 5}) {
                List<Iterate> path = follow(sample, layout, p, ridge, heldOut);

                assertThat(path).hasSize(LENGTH).allMatch(point -> point.stop() == Stop.CONVERGED);
                assertThat(path.get(0).entries()).as("at the largest lambda").hasSize(classes);
                assertThat(path.get(1).entries()).hasSizeGreaterThan(classes);
            }
        }
    }

    @Test
    void aFoldThatLacksAClassGivesItAlmostNoProbability() {
        ClassSample sample = ClassSample.of(60, 6, 3, 1, 2);
        Arrays.setAll(sample.y(), i -> i < 5 ? 2 : sample.y()[i] % 2);
        Iterate last = follow(sample, Layout.ARRAY_OF_ROWS, 1, 0, 10).get(LENGTH - 1);

        assertThat(last.stop()).isEqualTo(Stop.CONVERGED);
        assertThat(Reference.probabilities(sample.scores(0, Vectors.spread(last.values(), last.entries(), 21)))[2])
                .isLessThan(1e-3);
    }

    /** Follows a path without the first rows, in the features' own units, and verifies each point. */
    private static List<Iterate> follow(ClassSample sample, Layout layout, double p, double ridge, int heldOut) {
        int m = sample.y().length;
        int n = sample.a()[0].length;
        int classes = sample.classes();
        double[] weights = sample.weights().clone();
        Arrays.fill(weights, 0, heldOut, 0);
        ClassSample training = new ClassSample(sample.a(), sample.y(), weights, classes);
        Matrix features = layout.of(sample.a());
        Backends.Loaded loaded =
                Backends.installed().load(features.withOnes(), new BackendRequest("cpu", false, 1, new Workload(1, 1)));
        BatchData resident = new BatchData(
                loaded.backend(),
                loaded.matrix(),
                features,
                new SoftmaxLoss(sample.y(), classes, sample.weights()),
                OptionalDouble.empty(),
                Monitor::unlimited);
        List<Iterate> path = new ArrayList<>();
        try (Backend backend = loaded.backend();
                Batch batch = new Batch(resident, Vectors.range(m), 4)) {
            Fold fold = batch.fold(
                    new ColumnPool.Rows(0, heldOut),
                    new Standardization(new double[n], Vectors.ones(n)),
                    ColumnNorms.of(backend, loaded.matrix(), weights),
                    weight -> new Ridge(ridge, n * classes));
            BatchedPath member = batch.add(fold, new PenaltyLayout(n, classes, true, false).unit(p, null, null));
            batch.advance(List.of(member), () -> {});
            double top = 1.001 * batch.largestLambdas(List.of(member))[0];
            member.follow(k -> top * Math.pow(0.7, k * (2 - p)), LENGTH, (k, point, scores) -> {
                double[] x = Vectors.spread(point.values(), point.entries(), (n + 1) * classes);
                double objective = training.verify(p, point.lambda(), ridge, x, heldOut == 0 ? 2e-6 : 4e-4);
                assertThat(point.loss() + point.penalty()).isCloseTo(objective, withinPercentage(1e-9));
                assertThat(scores)
                        .containsExactly(
                                IntStream.range(0, heldOut)
                                        .boxed()
                                        .flatMapToDouble(i -> Arrays.stream(sample.scores(i, x)))
                                        .toArray(),
                                within(1e-10));
                assertThat(BlockVectors.centre(x.clone(), classes)).containsExactly(x, within(1e-7));
                path.add(point);
            });
            while (member.done() < LENGTH) {
                batch.advance(List.of(member), () -> {});
            }
        }
        return path;
    }
}
