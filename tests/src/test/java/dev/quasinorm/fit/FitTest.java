package dev.quasinorm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.BackendChoice;
import dev.quasinorm.Loss;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Search;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths and cross-validation, with the cases that have tripped other solvers' users. */
class FitTest {
    private static final FitOptions QUICK =
            FitOptions.defaults().withExponents(1, 0.5).withPathLength(20).withFolds(4);

    private final Random random = new Random(8);

    /** Features of very different means and scales. */
    private double[][] features(int m, int n) {
        return Stream.generate(() -> IntStream.range(0, n)
                        .mapToDouble(j -> Math.pow(10, j % 3) * (5 * (j % 2) + random.nextGaussian()))
                        .toArray())
                .limit(m)
                .toArray(double[][]::new);
    }

    /** {@code 3 + 2 x_0 - 0.1 x_1} and a little noise. */
    private double[] targets(double[][] x) {
        return Arrays.stream(x)
                .mapToDouble(row -> 3 + 2 * row[0] - 0.1 * row[1] + 0.1 * random.nextGaussian())
                .toArray();
    }

    private Dataset regression(double[][] x) {
        return Dataset.regression(Matrix.of(x), targets(x));
    }

    private static Dataset classes(double[][] x, IntPredicate positive) {
        return Dataset.classification(
                Matrix.of(x),
                IntStream.range(0, x.length)
                        .mapToObj(i -> positive.test(i) ? "yes" : "no")
                        .toList());
    }

    private static Stream<PathPoint> points(Fit fit) {
        return fit.paths().stream().flatMap(List::stream);
    }

    private static Fit converged(Dataset data, FitOptions options) {
        Fit fit = Fit.of(data, options);
        assertThat(points(fit).map(PathPoint::status)).containsOnly(Status.CONVERGED);
        assertThat(fit.certificate().holds()).isTrue();
        return fit;
    }

    @Test
    void findsTheModelInTheOriginalUnitsAmongFarMoreFeaturesThanRows() {
        Dataset data = regression(features(40, 600));
        Fit fit = converged(data, QUICK);
        assertThat(fit.chosen().p()).isEqualTo(0.5);
        assertThat(fit.model().support()).containsExactly(0, 1);
        assertThat(Arrays.copyOf(fit.model().coefficients(), 2)).containsExactly(new double[] {2, -0.1}, within(0.06));
        assertThat(fit.model().intercept()).isCloseTo(3, within(0.4));
        assertThat(Fit.of(data, QUICK).chosen().error()).isEqualTo(fit.chosen().error());
        assertThat(Fit.of(data, QUICK.withSeed(2)).chosen().error())
                .isNotEqualTo(fit.chosen().error());
    }

    @Test
    void theErrorIsThatOfModelsFittedAndStandardisedWithoutTheirFold() {
        double[][] x = features(30, 5);
        double[] y = targets(x);
        int[] folds = IntStream.range(0, 30).map(i -> i % 3).toArray();
        Fit fit = Fit.of(
                Dataset.regression(Matrix.of(x), y),
                QUICK.withExponents(1).withLambdas(0.5, 0.2).withFolds(folds));
        double[] errors = new double[3];
        for (int fold = 0; fold < 3; fold++) {
            int own = fold;
            double[] weights = Arrays.stream(folds)
                    .mapToDouble(other -> other == own ? 0 : 1)
                    .toArray();
            double[] scores = Fit.of(
                            Dataset.regression(Matrix.of(x), y).withWeights(weights),
                            QUICK.withExponents(1).withLambdas(0.2))
                    .model()
                    .predict(Matrix.of(x));
            errors[fold] = IntStream.range(0, 30)
                            .mapToDouble(i -> (1 - weights[i]) * Math.pow(scores[i] - y[i], 2))
                            .sum()
                    / 10;
        }
        double mean = Arrays.stream(errors).average().orElseThrow();
        PathPoint.Estimate estimate = fit.paths().get(0).get(1).error().orElseThrow();
        assertThat(estimate.mean()).isCloseTo(mean, within(1e-8));
        assertThat(estimate.standardError())
                .isCloseTo(
                        Math.sqrt(Arrays.stream(errors)
                                        .map(e -> (e - mean) * (e - mean))
                                        .sum()
                                / 6),
                        within(1e-8));
    }

    @Test
    void aRidgeTermAndGroupsActOnTheStandardisedCoefficients() {
        // The features are orthogonal with spreads 2 and 1, so the standardised slopes are 3 and 4 before any penalty.
        Dataset data = Dataset.regression(Matrix.of(new double[][] {{2, 1}, {2, -1}, {-2, 1}, {-2, -1}}), new double[] {
            8, 0, 2, -6
        });
        FitOptions options = FitOptions.defaults().withExponents(1).withLambdas(1);

        assertThat(Fit.of(data, options.withRidge(1)).chosen().model().coefficients())
                .containsExactly(new double[] {0.5, 1.5}, within(1e-9));
        assertThat(Fit.of(data, options.withGroups(new int[] {5, 5}))
                        .chosen()
                        .model()
                        .coefficients())
                .containsExactly(new double[] {1.2, 3.2}, within(1e-9));
    }

    @Test
    void oneFeatureIsSoftThresholdedByTheMeanLossConvention() {
        // The feature has mean 20 and deviation 10, and its standardised slope is 3.
        Dataset data = Dataset.regression(Matrix.of(new double[][] {{10}, {30}}), new double[] {1, 7});
        Model model = Fit.of(data, QUICK.withExponents(1).withLambdas(1)).model();
        assertThat(model.coefficients()).containsExactly(new double[] {0.2}, within(1e-12));
        assertThat(model.intercept()).isCloseTo(0, within(1e-12));
    }

    @Test
    void theOneStandardErrorRuleTakesALargerLambda() {
        Fit fit = converged(
                regression(features(50, 30)),
                QUICK.withExponents(1).withPathLength(60).withRule(Rule.ONE_STANDARD_ERROR));
        PathPoint least = fit.chosenBy(Rule.MINIMUM).orElseThrow();
        assertThat(fit.chosen().lambda()).isGreaterThan(least.lambda());
        assertThat(fit.chosen().error().orElseThrow().mean())
                .isLessThan(least.error().orElseThrow().mean()
                        + least.error().orElseThrow().standardError());
    }

    @ParameterizedTest
    @CsvSource({"1, false", "0.5, false", "0.1, false", "1, true", "0.5, true", "0.1, true"})
    void theLargestLambdaIsWhereTheFirstFeatureEntersUnderItsFactor(double p, boolean classifies) {
        double[][] x = features(60, 6);
        Dataset data = classifies ? classes(x, i -> x[i][0] + random.nextGaussian() > 0) : regression(x);
        FitOptions options = QUICK.withExponents(p).withPenaltyFactors(new double[] {3, 0.5, 1, 1, 1, 0});
        double largest = Fit.of(data, options).paths().get(0).get(0).lambda();
        List<PathPoint> path = converged(data, options.withLambdas(largest, 0.999 * largest))
                .paths()
                .get(0);
        assertThat(path.get(0).model().support()).containsExactly(5);
        assertThat(path.get(1).model().support()).hasSizeGreaterThan(1);
    }

    @Test
    void constantAndDuplicateColumnsStayAtZeroWithANotice() {
        double[][] x = features(40, 6);
        for (double[] row : x) {
            row[2] = 0.1;
            row[4] = row[0];
        }
        Fit fit = converged(regression(x).withNames(List.of("a", "b", "flat", "d", "twin", "f")), QUICK);
        assertThat(points(fit))
                .allSatisfy(point -> assertThat(point.model().support()).doesNotContain(2, 4));
        assertThat(fit.model().support()).contains(0);
        assertThat(fit.notices())
                .anyMatch(text -> text.matches("constant.*flat"))
                .anyMatch(text -> text.matches("equal.*twin"));
    }

    @Test
    void aSparseTableWithAFeatureInOneRowOnlyFitsLikeItsDenseCopy() {
        double[][] x = features(40, 8);
        for (int i = 0; i < x.length; i++) {
            for (int j = 2; j < 8; j++) {
                x[i][j] = (j == 7 ? i == 3 : random.nextInt(4) == 0) ? x[i][j] : 0;
            }
        }
        double[] y = targets(x);
        double[] weights = random.doubles(40, 0.5, 2).toArray();
        int[] starts = IntStream.rangeClosed(0, 40).map(i -> 8 * i).toArray();
        Matrix sparse = SparseMatrix.ofRows(
                40,
                8,
                starts,
                IntStream.range(0, 320).map(k -> k % 8).toArray(),
                Arrays.stream(x).flatMapToDouble(Arrays::stream).toArray());
        Fit fit = converged(Dataset.regression(sparse, y).withWeights(weights), QUICK.withExponents(1));
        Fit dense = converged(Dataset.regression(Matrix.of(x), y).withWeights(weights), QUICK.withExponents(1));
        assertThat(fit.model().coefficients()).containsExactly(dense.model().coefficients(), within(1e-8));
        assertThat(fit.chosen().error().orElseThrow().mean())
                .isCloseTo(dense.chosen().error().orElseThrow().mean(), within(1e-8));
    }

    @Test
    void aConstantResponseGivesTheInterceptAlone() {
        Fit fit = converged(
                Dataset.regression(Matrix.of(features(12, 30)), Reference.filled(12, 0.1)), FitOptions.defaults());
        assertThat(fit.model().support()).isEmpty();
        assertThat(fit.model().intercept()).isEqualTo(0.1);
        assertThat(fit.notices()).anyMatch(text -> text.contains("target is constant"));
    }

    @ParameterizedTest
    @CsvSource({"30, 1", "30, 2", "600, 6"})
    void aRareClassIsInEveryTrainingSet(int samples, int positives) {
        double[][] x = features(samples, 5);
        IntStream.range(0, positives).forEach(i -> x[i][0] += 4);
        Fit fit = converged(classes(x, i -> i < positives), QUICK.withFolds(10));
        assertThat(Arrays.stream(fit.model().probabilities(Matrix.of(x)).orElseThrow())
                        .sum())
                .isCloseTo(positives, within(1e-4));
        assertThat(fit.notices()).anyMatch(text -> text.contains("class yes has only " + positives));
    }

    @ParameterizedTest
    @ValueSource(strings = {"logistic", "squared-hinge", "squared", "huber"})
    void separableClassesAreSeparatedByFiniteCoefficients(String loss) {
        double[][] x = features(40, 10);
        IntStream.range(0, 20).forEach(i -> x[i][0] += 12);
        Model model = converged(classes(x, i -> i < 20), QUICK.withLoss(Loss.named(loss)))
                .model();
        assertThat(model.classify(Matrix.of(x)))
                .isEqualTo(IntStream.range(0, 40)
                        .mapToObj(i -> i < 20 ? "yes" : "no")
                        .toList());
        assertThat(model.probabilities(Matrix.of(x)).isPresent()).isEqualTo(loss.equals("logistic"));
    }

    @Test
    void aPathMayHaveASinglePoint() {
        Dataset data = regression(features(20, 5));
        assertThat(converged(data, QUICK.withPathLength(1)).model().support()).isEmpty();
        assertThat(converged(data, QUICK.withLambdas(0.1)).paths()).hasSize(2).allMatch(path -> path.size() == 1);
        assertThat(converged(data, QUICK.withLambdas(0.1).withExponents(0.5))
                        .chosen()
                        .error())
                .isEmpty();
    }

    @Test
    void nonNegativityHoldsAlongThePath() {
        Fit fit = converged(regression(features(40, 20)), QUICK.withNonNegativity());
        assertThat(points(fit)
                        .flatMapToDouble(point -> Arrays.stream(point.model().coefficients()))
                        .min())
                .hasValue(0);
        assertThat(fit.model().support()).contains(0).doesNotContain(1);
    }

    @Test
    void numericLabelsAreOrderedByValue() {
        Dataset data = Dataset.classification(Matrix.of(new double[][] {{1}, {2}}), List.of("+1", "-1"));
        assertThat(Fit.of(data, QUICK.withExponents(1).withLambdas(0.1)).model().classes())
                .containsExactly("-1", "+1");
    }

    @Test
    void progressRisesToOneAndAnInterruptCancels() {
        List<Double> shares = new ArrayList<>();
        Dataset data = regression(features(20, 5));
        Fit.of(data, QUICK.withListener(shares::add));
        assertThat(shares)
                .hasSizeGreaterThan(20)
                .isSorted()
                .doesNotHaveDuplicates()
                .endsWith(1.0);
        Thread caller = Thread.currentThread();
        assertThatThrownBy(() -> Fit.of(data, QUICK.withListener(share -> caller.interrupt())))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        int heard = shares.size();
        assertThatThrownBy(() -> Fit.of(data, QUICK.withListener(share -> {
                    shares.add(share);
                    throw new IllegalStateException("enough");
                })))
                .hasMessage("enough");
        assertThat(shares.size() - heard).isBetween(1, Runtime.getRuntime().availableProcessors());
    }

    @Test
    void namesWhatItCannotFit() {
        Matrix two = Matrix.of(new double[][] {{1}, {Double.NaN}});
        assertThatThrownBy(() -> Dataset.classification(two, List.of("a", "a"))).hasMessageContaining("has 1: [a]");
        assertThatThrownBy(() -> Fit.of(Dataset.regression(two, new double[2])))
                .hasMessageContaining("feature 0 is NaN in row 1");
        assertThatThrownBy(() -> Fit.of(regression(features(2, 3)))).hasMessageContaining("at least 3 samples");
        assertThatThrownBy(() -> Fit.of(regression(features(9, 3)), QUICK.withLoss(Loss.logistic())))
                .hasMessageContaining("needs two classes");
    }

    @Test
    void oneTinyPenaltyFactorLeavesTheOtherFeaturesTheirTurn() {
        double[] factors = {1, 1, 1e-9, 1, 1, 1};
        assertThat(Fit.of(regression(features(60, 6)), QUICK.withPenaltyFactors(factors))
                        .model()
                        .support())
                .contains(0, 1);
    }

    @Test
    void aFeatureThatCannotBeStandardisedIsNamed() {
        double[][] x = features(30, 4);
        Arrays.stream(x).forEach(row -> row[3] = 1e16 + 2 * random.nextInt(2));
        assertThat(converged(regression(x), QUICK).notices()).anyMatch(notice -> notice.contains("feature 3"));
        Arrays.stream(x).forEach(row -> row[2] *= 1e160);
        assertThatThrownBy(() -> Fit.of(regression(x), QUICK)).hasMessageContainingAll("feature 2", "rescale");
    }

    @Test
    void aHugeOutlierDoesNotMoveAHuberFit() {
        double[][] x = features(60, 4);
        double[] y = targets(x);
        y[0] = 1e8;
        Model model = converged(
                        Dataset.regression(Matrix.of(x), y),
                        QUICK.withLoss(Loss.huber(1)).withExponents(0.5).withLambdas(0.01))
                .model();
        assertThat(model.coefficients()).containsExactly(new double[] {2, -0.1, 0, 0}, within(0.1));
    }

    @Test
    void theChosenPointLiesOnItsPathAndTheFitNamesItsBackend() {
        Fit fit = Fit.of(
                regression(features(40, 6)), QUICK.withSolver(Options.defaults().withBackend("cpu")));
        assertThat(points(fit)).contains(fit.chosen());
        assertThat(fit.chosenBy(Rule.MINIMUM)).contains(fit.chosen());
        assertThat(fit.backend()).isEqualTo(new BackendChoice("cpu", "cpu", Optional.empty()));
    }

    @Test
    void theChosenPAndLambdaGiveTheChosenModelAgainUnlessASearchLowersIt() {
        double[][] x = features(30, 200);
        Dataset data = Dataset.regression(
                Matrix.of(x),
                Arrays.stream(targets(x)).map(y -> y + random.nextGaussian()).toArray());
        FitOptions options = QUICK.withExponents(0.5);
        PathPoint point = Fit.of(data, options).paths().get(0).get(12);
        FitOptions again = options.withLambdas(point.lambda());
        assertThat(Fit.of(data, again).model().coefficients())
                .containsExactly(point.model().coefficients(), within(1e-6));
        assertThat(Fit.of(data, again.withSearch(Search.THOROUGH)).chosen().objective())
                .isLessThan(0.999 * point.objective());
    }

    @Test
    void anOutlierDoesNotEndAHuberPathEarly() {
        double[][] x = features(150, 2);
        double[] y = targets(x);
        y[0] = 1e6;
        Model model = Fit.of(
                        Dataset.regression(Matrix.of(x), y),
                        FitOptions.defaults().withLoss(Loss.huber(1)).withExponents(1))
                .model();
        assertThat(model.coefficients()).containsExactly(new double[] {2, -0.1}, within(0.05));
    }

    @Test
    void aMethodOrStartThatDoesNotApplyIsPointedOut() {
        Dataset data = Sample.of(Loss.squared(), 30, 5, 1, 1).data(Layout.HEAP_BY_COLUMNS);
        Options plain = Options.defaults().withMaxIterations(5000);
        assertThat(Stream.of(plain, plain.withMethod(Method.IRL1_3), plain.withStart(Start.zero()))
                        .map(solver -> Fit.of(
                                data, FitOptions.defaults().withLambdas(0.1).withSolver(solver)))
                        .map(fit -> fit.notices().stream().anyMatch(notice -> notice.contains("method and start"))))
                .containsExactly(false, true, true);
    }
}
