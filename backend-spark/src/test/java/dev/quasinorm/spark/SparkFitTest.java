package dev.quasinorm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.fit.Dataset;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.FitOptions;
import dev.quasinorm.fit.PathPoint;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit on a cluster's matrix against the same fit on one machine. */
@Tag("slow")
class SparkFitTest {
    private static final FitOptions QUICK =
            FitOptions.defaults().withExponents(1, 0.5).withPathLength(12).withFolds(3);

    /** The properties m, n and spikes give it another size. */
    private static final Planted PLANTED =
            new Planted(Integer.getInteger("m", 100), Integer.getInteger("n", 1200), Integer.getInteger("spikes", 4));

    @Test
    void aDefaultFitTakesAtMostAHundredPassesAndGivesTheLocalModel() {
        try (SparkMatrix a = SparkMatrix.of(PLANTED.frame(Sessions.local(), 2), "features", "label")) {
            Fit fit = Fit.of(Dataset.regression(a, a.targets()));
            Traffic traffic = a.traffic();
            Fit local = Fit.of(Dataset.regression(Matrix.of(PLANTED.rows()), a.targets()));

            System.out.println(fit + "; " + traffic);
            assertThat(traffic.passes()).isLessThanOrEqualTo(100);
            assertThat(fit.model().support()).contains(PLANTED.support());
            assertSame(fit, local);
            assertThat(fit.model().predict(a))
                    .containsExactly(local.model().predict(Matrix.of(PLANTED.rows())), within(1e-8));
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 1000000", "true, 1000000", "false, 0"})
    void classesAndAwkwardColumnsFitAsTheyDoLocallyWithOrWithoutRoomOnTheDriver(boolean classes, long driverBytes) {
        double[][] x = new Planted(40, 6, 2).rows();
        for (double[] row : x) {
            row[2] = 7.1;
            row[4] = row[0];
        }
        FitOptions options =
                driverBytes == 0 ? QUICK.withExponents(1).withLambdas(0.1, 0.05).withFolds(2) : QUICK;
        Function<Matrix, Dataset> data = matrix -> classes
                ? Dataset.classification(
                        matrix,
                        Arrays.stream(x)
                                .map(row -> row[0] + row[1] + Math.sin(1e3 * row[5]) / 9 > 0 ? "a" : "b")
                                .toList())
                : Dataset.regression(
                        matrix,
                        Arrays.stream(x)
                                .mapToDouble(row -> row[0] + Math.sin(1e3 * row[5]) / 20)
                                .toArray());
        try (SparkMatrix a = SparkMatrix.of(Sessions.dense(x, 2), "features", "label", driverBytes)) {
            Fit fit = Fit.of(data.apply(a), options);
            Fit local = Fit.of(data.apply(Matrix.of(x)), options);

            assertSame(fit, local);
            assertThat(fit.notices()).isEqualTo(local.notices()).anyMatch(notice -> notice.contains("feature 4"));
        }
    }

    @Test
    void aFeatureFarFromZeroIsRefusedByName() {
        double[][] x = new Planted(20, 3, 1).rows();
        Arrays.stream(x).forEach(row -> row[1] += 1e9);
        try (SparkMatrix a = SparkMatrix.of(Sessions.dense(x, 2), "features", "label")) {
            assertThatThrownBy(() -> Fit.of(Dataset.regression(a, a.targets())))
                    .hasMessageContainingAll("feature 1", "centre it");
        }
    }

    private static void assertSame(Fit fit, Fit local) {
        assertThat(fit.backend().used()).isEqualTo("spark");
        assertThat(fit.certificate().holds()).isTrue();
        assertThat(fit.model().support()).isNotEmpty();
        assertThat(fit.model().coefficients()).containsExactly(local.model().coefficients(), within(1e-7));
        assertThat(fit.heldOutScores().orElseThrow())
                .containsExactly(local.heldOutScores().orElseThrow(), within(1e-7));
    }

    /** A benchmark, which asserts only that both programs find the planted features. */
    @Test
    @EnabledIfSystemProperty(named = "race", matches = "true")
    void raceAgainstMllib() {
        org.apache.spark.sql.Dataset<Row> frame =
                PLANTED.frame(Sessions.local(), 2).cache();
        frame.count();
        long began = System.nanoTime();
        Fit fit;
        try (SparkMatrix a = SparkMatrix.of(frame, "features", "label")) {
            fit = Fit.of(Dataset.regression(a, a.targets()));
        }
        long between = System.nanoTime();
        List<PathPoint> path = fit.paths().get(0);
        LinearRegression lasso = new LinearRegression().setElasticNetParam(1);
        int count = Integer.getInteger("lambdas", 5);
        double[] lambdas = IntStream.rangeClosed(1, count)
                .mapToDouble(k -> path.get(k * (path.size() - 1) / count).lambda())
                .toArray();
        LinearRegressionModel best = (LinearRegressionModel) new CrossValidator()
                .setEstimator(lasso)
                .setEvaluator(new RegressionEvaluator())
                .setEstimatorParamMaps(new ParamGridBuilder()
                        .addGrid(lasso.regParam(), lambdas)
                        .build())
                .setNumFolds(Integer.getInteger("folds", 10))
                .fit(frame)
                .bestModel();

        System.out.printf(
                "Quasinorm %.1f s for %d points; MLlib %.1f s for %d%n",
                (between - began) / 1e9,
                fit.paths().stream().mapToInt(List::size).sum(),
                (System.nanoTime() - between) / 1e9,
                count);
        assertThat(fit.model().support()).contains(PLANTED.support());
        assertThat(best.coefficients().toSparse().indices()).contains(PLANTED.support());
    }
}
