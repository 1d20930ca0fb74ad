package dev.quasinorm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Loss;
import dev.quasinorm.Status;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.solve.ClassSample;
import dev.quasinorm.solve.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engine behind a fit, judged by plain arithmetic: screening, shared Gram matrices, and each inner solver. */
class BatchTest {
    private static final FitOptions QUICK =
            FitOptions.defaults().withExponents(1, 0.5).withPathLength(20).withFolds(3);

    static Stream<Arguments> tables() {
        return Scenario.LOSSES.stream()
                .flatMap(loss -> Stream.of(
                        Arguments.of(loss, 60, 1300, 1.0, Layout.NATIVE_BY_COLUMNS),
                        Arguments.of(loss, 2500, 12, 1.0, Layout.SINGLE_HEAP_BY_ROWS),
                        Arguments.of(loss, 150, 1100, 0.1, Layout.SPARSE)));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void everyPointOfEveryPathIsOptimal(Loss loss, int m, int n, double density, Layout layout) {
        Sample sample = Sample.of(loss, m, n, density, 1);
        Fit fit = Fit.of(sample.data(layout), QUICK.withLoss(loss).withRidge(layout == Layout.SPARSE ? 1e-3 : 0));

        sample.verify(fit, layout == Layout.SPARSE ? 1e-3 : 0, 1);
        assertThat(fit.certificate().holds()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void groupsAreOptimalToo(int loss) {
        Sample sample = Sample.of(Scenario.LOSSES.get(loss), 60, 1200, 1, 2);
        FitOptions options =
                QUICK.withGroups(IntStream.range(0, 1200).map(j -> j / 3).toArray());

        sample.verify(Fit.of(sample.data(Layout.HEAP_BY_COLUMNS), options), 0, 3);
    }

    @Test
    void groupsTooLargeToFactorGoOnOutsideThePool() {
        Sample sample = Sample.of(Loss.squared(), 15, 2100, 1, 2);
        FitOptions options = QUICK.withExponents(1)
                .withLambdas(5, 4)
                .withFolds(2)
                .withGroups(IntStream.range(0, 2100).map(j -> j / 1050).toArray());
        Fit fit = Fit.of(sample.data(Layout.HEAP_BY_COLUMNS), options);

        assertThat(fit.paths().get(0).get(1).model().support().length).isGreaterThan(1024);
        sample.verify(fit, 0, 1050);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aLargeSparseSupportIsSolvedByCoordinateDescent(int loss) {
        Sample sample = Sample.of(Scenario.LOSSES.get(loss), 2500, 1200, 0.01, 3);
        Fit fit = Fit.of(
                sample.data(Layout.SPARSE),
                QUICK.withExponents(1, 0.8).withLambdas(2e-3, 1e-3).withFolds(2));

        assertThat(fit.paths())
                .allSatisfy(
                        path -> assertThat(path.get(1).model().support().length).isGreaterThan(500));
        sample.verify(fit, 0, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aPathReachesTheSamePointAloneAsInCompanyAndRepeatsBitForBit(int loss) {
        Dataset data = Sample.of(Scenario.LOSSES.get(loss), 80, 1500, 1, 4).data(Layout.NATIVE_BY_COLUMNS);
        Fit fit = Fit.of(data, QUICK);
        Fit again = Fit.of(data, QUICK);
        List<PathPoint> path = fit.paths().get(1);
        PathPoint last = path.get(path.size() - 1);
        Fit alone = Fit.of(
                data,
                QUICK.withExponents(0.5)
                        .withLambdas(last.lambda(), last.lambda() / 1e3)
                        .withFolds(2)
                        .withRule(Rule.ONE_STANDARD_ERROR));

        assertThat(again.paths().get(1))
                .map(PathPoint::model)
                .isEqualTo(path.stream().map(PathPoint::model).toList());
        assertThat(again.heldOutScores().orElseThrow())
                .containsExactly(fit.heldOutScores().orElseThrow());
        assertThat(last.model().support()).hasSizeGreaterThan(3);
        assertThat(alone.paths().get(0).get(0).model().coefficients())
                .containsExactly(last.model().coefficients(), within(1e-4));
    }

    /** Each fold must see what a fit to its own rows alone sees, however far those lie from the others. */
    @ParameterizedTest
    @CsvSource({"0, 1e9, 0", "0, 1, 1e9", "0, 1e12, 1e12", "1, 1e9, 0"})
    void aWildCellInOneFoldCostsTheOthersNoDigits(int loss, double feature, double target) {
        Sample sample = Sample.of(Scenario.LOSSES.get(loss), 45, 6, 1, 5);
        sample.x()[0][1] += feature;
        sample.y()[0] += target;
        FitOptions options = QUICK.withExponents(1).withLambdas(0.02);
        int[] folds = IntStream.range(0, 45).map(i -> i % 3).toArray();
        double[] scores = Fit.of(
                        sample.data(Layout.ARRAY_OF_ROWS),
                        options.withLambdas(0.02, 0.02 * (1 + 1e-12)).withFolds(folds))
                .heldOutScores()
                .orElseThrow();

        Arrays.setAll(sample.weights(), i -> folds[i] == 0 ? 0 : sample.weights()[i]);
        double[] own =
                Fit.of(sample.data(Layout.ARRAY_OF_ROWS), options).model().predict(Matrix.of(sample.x()));
        for (int i = 3; i < 45; i += 3) {
            assertThat(scores[i]).isCloseTo(own[i], within(loss == 0 ? 1e-8 : 1e-3));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE_BY_COLUMNS", "SINGLE_NATIVE_BY_COLUMNS", "ARRAY_OF_ROWS", "SPARSE"})
    void farColumnsAndRowsOfZeroWeightChangeNothing(Layout layout) {
        Sample sample = Sample.of(Loss.squared(), 50, 1100, 1, 6);
        Arrays.stream(sample.x()).forEach(row -> row[0] = Math.rint(4 * row[0]));
        Arrays.setAll(sample.y(), i -> sample.y()[i] + sample.x()[i][0]);
        sample.weights()[7] = 0;
        Fit plain = Fit.of(sample.data(layout), QUICK.withExponents(1));

        Arrays.stream(sample.x()).forEach(row -> row[0] += 1e7);
        sample.x()[7][3] = Double.NaN;
        sample.x()[7][0] = Double.POSITIVE_INFINITY;
        sample.y()[7] = 1e300;
        Fit changed = Fit.of(sample.data(layout), QUICK.withExponents(1));

        assertThat(plain.model().support()).contains(0);
        assertThat(changed.model().coefficients()).containsExactly(plain.model().coefficients(), within(1e-8));
        assertThat(changed.model().intercept() + 1e7 * changed.model().coefficients()[0])
                .isCloseTo(plain.model().intercept(), within(1e-6));
    }

    @Test
    void aGroupEntersAlthoughItsFirstFeatureIsConstant() {
        Sample sample = Sample.of(Loss.squared(), 40, 6, 1, 8);
        Arrays.stream(sample.x()).forEach(row -> row[0] = 3);
        Arrays.setAll(sample.y(), i -> 3 * sample.x()[i][1] + Math.sin(i));
        Fit fit = Fit.of(
                sample.data(Layout.ARRAY_OF_ROWS), QUICK.withExponents(0.5).withGroups(new int[] {0, 0, 0, 1, 1, 1}));

        assertThat(fit.paths().get(0).get(1).model().support()).containsExactly(1, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void withoutAPenaltyAWideTableIsFittedByFewOfItsColumns(int loss) {
        Sample sample = Sample.of(Scenario.LOSSES.get(loss), 30, 20_000, 1, 9);
        Fit fit = Fit.of(
                sample.data(Layout.HEAP_BY_COLUMNS), QUICK.withExponents(1).withLambdas(0));

        assertThat(fit.chosen().objective()).isLessThan(1e-10);
        assertThat(fit.model().support().length).isLessThan(1000);
    }

    @Test
    void aFeatureThatOnlyTellsTheFoldsApartIsPointedOut() {
        Sample sample = Sample.of(Loss.squared(), 40, 5, 1, 10);
        IntStream.range(0, 40).forEach(i -> sample.x()[i][3] += 1e9 * (i % 2));
        Fit fit = Fit.of(
                sample.data(Layout.ARRAY_OF_ROWS),
                QUICK.withFolds(IntStream.range(0, 40).map(i -> i % 2).toArray()));

        assertThat(fit.notices()).anyMatch(notice -> notice.startsWith("feature 3 differs"));
    }

    @Test
    void leavingOneOutScoresEveryRow() {
        Sample sample = Sample.of(Loss.squared(), 40, 30, 1, 7);
        Fit fit = Fit.of(sample.data(Layout.ARRAY_OF_ROWS), QUICK.withFolds(40));
        double[] scores = fit.heldOutScores().orElseThrow();
        double error = IntStream.range(0, 40)
                .mapToDouble(i -> sample.weights()[i] * Math.pow(scores[i] - sample.y()[i], 2))
                .sum();

        assertThat(error / Arrays.stream(sample.weights()).sum())
                .isCloseTo(fit.chosen().error().orElseThrow().mean(), within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 30, 60, 95, 99, 101, 300, 1e4})
    void aNearlyExactFitConvergesWhateverAColumnsMeanIsBesideItsSpread(double ratio) {
        Random random = new Random(0);
        for (int table = 0; table < 6; table++) {
            double[][] x = new double[120][];
            double[] y = new double[x.length];
            for (int i = 0; i < x.length; i++) {
                int day = random.nextInt(700);
                x[i] = new double[] {day - 350 + 202 * ratio, random.nextGaussian()};
                y[i] = day / 20.0 + 0.003 * random.nextGaussian();
            }
            Fit fit = Fit.of(
                    Dataset.regression(Matrix.of(x), y),
                    FitOptions.defaults().withExponents(1).withLambdas(1e-4));

            assertThat(fit.chosen().status()).isEqualTo(Status.CONVERGED);
            assertThat(fit.model().coefficients()[0]).isCloseTo(0.05, within(1e-5));
        }
    }

    @Test
    void classesOfASparseTableAreFittedByARidgeTermAlone() {
        ClassSample sample = ClassSample.of(60, 12, 3, 0.3, 1);
        List<String> labels =
                Arrays.stream(sample.y()).mapToObj(String::valueOf).toList();
        FitOptions options = QUICK.withRidge(0.1).withPenaltyFactors(new double[12]);
        Fit sparse = Fit.of(Dataset.multiclass(Layout.SPARSE.of(sample.a()), labels), options);
        Fit dense = Fit.of(Dataset.multiclass(Layout.HEAP_BY_COLUMNS.of(sample.a()), labels), options);

        assertThat(sparse.certificate().holds()).isTrue();
        assertThat(sparse.model().coefficients(1))
                .doesNotContain(0)
                .containsExactly(dense.model().coefficients(1), within(1e-5));
    }
}
