package dev.quasinorm.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages inside Spark's own meta-estimators. */
@Tag("slow")
class PipelineTest {
    private final Dataset<Row> data = Samples.frame();

    @TempDir
    private Path folder;

    @Test
    void everyParamBelongsToItsStagesUid() {
        FittedModel fitted =
                new FittedModel("squared", 1, new int[0], new double[1][0], new double[1], 1, 1, null, new String[0]);
        for (Params stage : List.<Params>of(
                new QuasinormRegression("one"),
                new QuasinormClassifier("two"),
                new QuasinormRegressionModel("three", fitted),
                new QuasinormClassificationModel("four", fitted))) {
            assertThat(Arrays.stream(stage.params()).map(Param::parent)).containsOnly(stage.uid());
            assertThat(stage.explainParams()).contains("featuresCol", "weightCol", "exponents", "loss");
        }
    }

    @Test
    void aCopyKeepsTheUidTakesTheExtraParamsAndLeavesTheOriginal() {
        QuasinormRegression original = Samples.regression().setPredictionCol("guess");
        QuasinormRegression copy = original.copy(
                new ParamMap().put(original.labelCol(), "b").put(original.seed().w(9)));
        QuasinormRegressionModel model = copy.fit(data);
        QuasinormRegressionModel renamed = model.copy(new ParamMap().put(original.predictionCol(), "other"));

        assertThat(original.getLabelCol()).isEqualTo("label");
        assertThat(renamed.uid()).isEqualTo(original.uid());
        assertThat(renamed.getSeed()).isEqualTo(9);
        assertThat(renamed.parent()).isSameAs(copy);
        assertThat(renamed.coefficients().toSparse().indices()).containsExactly(1);
        assertThat(model.transform(data).columns()).contains("guess");
        assertThat(renamed.transform(data).columns()).contains("other").doesNotContain("guess");
    }

    @Test
    void aPipelineAndItsModelWorkTheSameAfterSavingAndLoading() throws IOException {
        Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {
            Samples.assembler(Samples.NAMES),
            Samples.regression().setFeaturesCol("assembled").setPredictionCol("amount"),
            Samples.classifier().setFeaturesCol("assembled").setThreshold(0.8)
        });
        PipelineModel model = pipeline.fit(data);
        pipeline.save(path("pipeline"));
        model.save(path("model"));
        List<Row> expected = model.transform(data).collectAsList();

        assertThat(PipelineModel.load(path("model")).transform(data).collectAsList())
                .isEqualTo(expected);
        assertThat(Pipeline.load(path("pipeline")).fit(data).transform(data).collectAsList())
                .isEqualTo(expected);
    }

    @Test
    void crossValidatorTunesAParamOnTwoThreadsAndIsSavedWithItsGrid() throws IOException {
        QuasinormRegression regression = Samples.regression();
        new CrossValidator()
                .setEstimator(regression)
                .setEstimatorParamMaps(new ParamGridBuilder()
                        .addGrid(regression.ridge(), new double[] {5, 0})
                        .build())
                .setEvaluator(new RegressionEvaluator())
                .setNumFolds(2)
                .setSeed(1)
                .setParallelism(2)
                .fit(data)
                .save(path("tuned"));

        CrossValidatorModel tuned = CrossValidatorModel.load(path("tuned"));

        assertThat(tuned.avgMetrics()[0]).isGreaterThan(2 * tuned.avgMetrics()[1]);
        assertThat(((QuasinormRegressionModel) tuned.bestModel()).getRidge()).isZero();
        assertThat(tuned.getEstimatorParamMaps()[0].apply(regression.ridge())).isEqualTo(5.0);
    }

    @Test
    void oneVsRestTellsThreeClassesApart() {
        Dataset<Row> three =
                data.selectExpr("features", "case when b > 0 then 0d when e > 0 then 1d else 2d end as label");

        Dataset<Row> scored =
                new OneVsRest().setClassifier(Samples.classifier()).fit(three).transform(three);

        assertThat(scored.where("prediction = label").count()).isGreaterThan(50);
    }

    @Test
    void oneVsRestPassesItsWeightsOn() {
        Dataset<Row> weighted = data.selectExpr("features", "class", "1 + 9 * class as w");
        OneVsRest outer = new OneVsRest()
                .setClassifier(Samples.classifier())
                .setLabelCol("class")
                .setWeightCol("w");

        QuasinormClassificationModel inner =
                (QuasinormClassificationModel) outer.fit(weighted).models()[1];

        assertThat(inner.intercept())
                .isEqualTo(Samples.classifier().setWeightCol("w").fit(weighted).intercept());
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }
}
