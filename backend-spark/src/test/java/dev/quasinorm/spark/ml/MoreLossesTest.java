package dev.quasinorm.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.spark.Sessions;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several classes, counts and proportions, and the params that steer the choice. */
@Tag("slow")
class MoreLossesTest {
    private final Dataset<Row> data = Samples.frame()
            .selectExpr(
                    "*",
                    "if(label < -1, 0, if(label < 3, 1, 2)) as grade",
                    "exp(1 + 0.5 * b) as rate",
                    "1 / (1 + exp(-e)) as share");

    @TempDir
    private Path folder;

    @Test
    void threeClassesGiveAMultinomialModelThatSurvivesSaving() throws IOException {
        QuasinormClassificationModel model =
                Samples.classifier().setLambdas(0.08).setLabelCol("grade").fit(data);
        model.write().overwrite().save(folder.toString());
        QuasinormClassificationModel loaded = QuasinormClassificationModel.load(folder.toString());

        assertThat(loaded.getLoss()).isEqualTo("multinomial");
        assertThat(loaded.coefficientMatrix()).isEqualTo(model.coefficientMatrix());
        assertThat(loaded.coefficientMatrix().apply(2, 1)).isPositive();
        assertThat(loaded.coefficientMatrix().numNonzeros()).isEqualTo(3 * 2);
        assertThat(loaded.interceptVector()).isEqualTo(model.interceptVector());
        assertThat(new MulticlassClassificationEvaluator().setLabelCol("grade").evaluate(loaded.transform(data)))
                .isGreaterThan(0.85);
        assertThatThrownBy(loaded::coefficients).hasMessageContaining("call coefficientMatrix");
    }

    @Test
    void aModelOfVersionTwoGivesProbabilitiesAndObeysItsThresholds() {
        Sessions.local();
        QuasinormClassificationModel model = QuasinormClassificationModel.load("src/test/resources/model-version-2");
        Vector features = Vectors.dense(9, Math.log(2), 9);

        assertThat(model.predictProbability(features).toArray())
                .containsExactly(new double[] {1 / 7.0, 2 / 7.0, 4 / 7.0}, within(1e-15));
        assertThat(model.predict(features)).isEqualTo(2);
        assertThat(model.setThresholds(new double[] {1, 1, 3}).predict(features))
                .isEqualTo(1);
    }

    @Test
    void whatSuitsOnlyTwoClassesIsRefusedForThree() {
        assertThatThrownBy(() -> Samples.classifier()
                        .setLabelCol("grade")
                        .setLoss("logistic")
                        .fit(data))
                .hasMessageContaining("0 or 1 unless the loss is multinomial");
        assertThatThrownBy(() -> Samples.classifier()
                        .setLabelCol("grade")
                        .setThreshold(0.3)
                        .fit(data))
                .hasMessageContaining("threshold cannot be set");
    }

    @Test
    void aClassWithoutWeightDoesNotCount() {
        Dataset<Row> weighted = data.selectExpr("*", "if(grade = 2, 0, 1) as w");

        assertThat(Samples.classifier()
                        .setLabelCol("grade")
                        .setWeightCol("w")
                        .fit(weighted)
                        .getLoss())
                .isEqualTo("logistic");
    }

    @Test
    void countsAndProportionsArePredictedOnTheirOwnScale() throws IOException {
        Samples.regression()
                .setLambdas(1e-5)
                .setLoss("poisson")
                .setLabelCol("rate")
                .fit(data)
                .write()
                .overwrite()
                .save(folder.toString());
        QuasinormRegressionModel shares = Samples.regression()
                .setLambdas(1e-5)
                .setLoss("logistic")
                .setLabelCol("share")
                .fit(data);
        Vector features = Vectors.dense(0, 2, 0, 0, 1, 0);

        assertThat(QuasinormRegressionModel.load(folder.toString()).predict(features))
                .isCloseTo(Math.exp(2), within(0.01));
        assertThat(shares.predict(features)).isCloseTo(1 / (1 + Math.exp(-1)), within(0.01));
        assertThatThrownBy(() -> Samples.regression().setLoss("poisson").fit(data))
                .hasMessageContaining("a count must be");
    }

    @Test
    void theNewParamsReachTheFit() {
        QuasinormClassificationModel capped = new QuasinormClassifier()
                .setLabelCol("class")
                .setExponents(1)
                .setNumFolds(3)
                .setPathLength(10)
                .setRule("least")
                .setMeasure("error-rate")
                .setMaxFeatures(1)
                .fit(data);
        Dataset<Row> large = data.selectExpr("features", "1000 * label as label");

        assertThat(capped.coefficients().toSparse().indices()).containsExactly(1);
        assertThat(capped.heldOutError().orElseThrow().mean()).isBetween(0.05, 0.4);
        assertThat(Samples.regression()
                        .setLoss("huber")
                        .setAutomaticHuberDelta(true)
                        .fit(large)
                        .getHuberDelta())
                .isGreaterThan(100);
        assertThat(Samples.regression().setStandardization(false).fit(data).coefficients())
                .isNotEqualTo(Samples.regression().fit(data).coefficients());
    }
}
