package dev.quasinorm.property;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Dataset;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.FitOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Scenarios that once had a fault. Each states its shape, so that a change to the generator cannot replace it unseen.
 */
class FoundFaultsTest {
    private static Draw draw(SplittableRandom random, String shape) {
        Draw draw = DrawGenerator.draw(random, Venue.of("cpu"));
        assertThat(draw.toString()).startsWith(shape);
        return draw;
    }

    private static void requireSound(long seed, String shape) {
        SplittableRandom random = new SplittableRandom(seed);
        PropertyRun.judge(draw(random, shape), random);
    }

    private static Solution solve(long seed, String shape) {
        return Judge.solve(draw(new SplittableRandom(seed), shape), Start.l1())
                .orElseThrow()
                .solution();
    }

    @Test
    void anOperatorWithoutAPenaltyTakesAcceleratedSteps() {
        Solution solution = solve(13011, "101 x 37");

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.products()).isLessThan(1000);
    }

    @Test
    void aTinyEntryDoesNotHideItsSlopeFromFirstOrderSteps() {
        requireSound(91, "17 x 93");
        requireSound(14193, "6 x 22");
    }

    @Test
    void firstOrderStepsRegainTheirLengthAfterASteepStart() {
        requireSound(13687, "75 x 54");
    }

    @Test
    void firstOrderStepsMoveAnInterceptBesideHugeColumns() {
        requireSound(27448, "37 x 5");
    }

    @Test
    void equalColumnsDoNotLeaveGroupsAtASaddle() {
        requireSound(28011, "89 x 85");
    }

    @Test
    void firstOrderRoundsKeepTheirMomentumForFreeEntries() {
        assertThat(solve(28674, "16 x 26").status()).isEqualTo(Status.CONVERGED);
    }

    @Test
    void aConvexSolveLeavesAStartWhoseRatesOverflow() {
        requireSound(32348, "20 x 28");
    }

    @Test
    void noStartOfTheDefaultMethodHasRatesThatOverflow() {
        Solution solution = solve(49445, "15 x 23");
        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.products()).isLessThan(5000);
    }

    @Test
    void aCallersOwnFunctionOfFarColumnsReachesItsMinimum() {
        requireSound(59646, "34 x 12");
    }

    @Test
    void aSteepFunctionOfTheCallersDoesNotLoosenTheTest() {
        requireSound(12379, "2 x 9");
    }

    @Test
    void newtonStepsOnASingularSupportLeaveFirstOrderStepsTheirMomentum() {
        Solution solution = solve(36659, "26 x 81");
        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.iterations()).isLessThan(2000);
    }

    @Test
    void theL1StartOfAPaperMethodEndsOnACallersOwnFunction() {
        Draw draw = draw(new SplittableRandom(319), "3 x 14");
        AtomicInteger steps = new AtomicInteger();

        Quasinorm.solve(
                draw.problem(),
                draw.sparsity().penalty(),
                draw.options()
                        .withListener(
                                progress -> assertThat(steps.incrementAndGet()).isLessThan(150_000)));

        assertThat(steps.get()).isPositive();
    }

    @Test
    void aGroupThatBeginsWithAConstantColumnCanEnterAFit() {
        requireSound(95, "27 x 27");
        requireSound(776, "19 x 26");
    }

    @Test
    void aFlatModelThatDropsGroupsDoesNotStallAFit() {
        requireSound(330, "25 x 16");
        requireSound(936, "7 x 17");
    }

    @Test
    void aFlatModelThatDropsGroupsDoesNotMakeASolveCrawl() {
        Solution solution = solve(10251, "25 x 21");

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.products()).isLessThan(20_000);
    }

    @Test
    void aSupportThatIsSingularToWorkingPrecisionEndsSoon() {
        assertThat(solve(1346, "18 x 8").iterations()).isLessThan(500);
    }

    @Test
    void anInterceptSeparatesOneClassDespiteARidgeTerm() {
        assertThat(solve(11123, "3 x 14").status()).isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void anExactFitEndsBeforeItsObjectiveUnderflows() {
        requireSound(12233, "14 x 19");
    }

    @Test
    void aResidualBoundIsTightOnColumnsOfVeryDifferentLengths() {
        Solution solution = solve(12935, "32 x 16");

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(solution.lambda()).isPositive();
    }

    @Test
    void aResidualBoundReleasesAnUnpenalisedEntryFromItsConstraint() {
        requireSound(20229, "31 x 14");
    }

    @Test
    void aResidualBoundGetsPastAVanishingMinimumOfGroups() {
        requireSound(34342, "9 x 23");
    }

    @Test
    void aRowOfOneLargeCodeLeavesNoPointOfAFitUnconverged() {
        Random random = new Random(0);
        double[][] a = new double[200][10];
        double[] y = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            Arrays.setAll(a[i], j -> random.nextGaussian());
            y[i] = a[i][0] - a[i][3] + random.nextGaussian();
        }
        Arrays.fill(a[7], 9999);

        Fit fit = Fit.of(
                Dataset.regression(Matrix.of(a), y), FitOptions.defaults().withExponents(1, 0.5));

        assertThat(fit.notices()).noneMatch(notice -> notice.contains("before it converged"));
        assertThat(fit.model().support()).containsExactly(0, 3);
    }

    @ParameterizedTest
    @CsvSource({"47780, 16 x 12", "54770, 34 x 19", "55933, 24 x 20", "57970, 34 x 24", "58236, 9 x 27"})
    void hugeCoefficientsThatCancelDoNotStallAFit(long seed, String shape) {
        requireSound(seed, shape);
    }

    @Test
    void unpenalisedFeaturesThatFitExactlyDoNotStallAFit() {
        requireSound(100895, "21 x 65");
    }

    @Test
    void aStartsEntryOnAColumnOfZerosIsRemoved() {
        requireSound(302133, "3 x 4");
        requireSound(302472, "2 x 17");
        requireSound(303331, "3 x 8");
    }

    @Test
    void aSlopeBeyondItsUsualRoundingErrorIsNotExcused() {
        requireSound(1664, "10 x 23");
    }

    @ParameterizedTest
    @CsvSource({"103715, 36 x 8", "209418, 153 x 178"})
    void aFlatValleyDoesNotMakeASolveCrawl(long seed, String shape) {
        assertThat(solve(seed, shape).iterations()).isLessThan(5000);
    }
}
