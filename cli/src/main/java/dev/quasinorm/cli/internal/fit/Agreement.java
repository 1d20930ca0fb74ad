package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.cli.internal.report.Axis;
import dev.quasinorm.cli.internal.report.Chart;
import dev.quasinorm.cli.internal.report.Page;
import dev.quasinorm.cli.internal.report.Series;
import dev.quasinorm.cli.internal.report.Series.Point;
import dev.quasinorm.cli.internal.report.Series.Style;
import dev.quasinorm.fit.Model;
import dev.quasinorm.io.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The chosen model's scores against the truth.
 *
 * @param pairs each row's score as x and its target as y, which for classes is 1 or 0
 * @param heldOut whether each score comes from a model that did not see its row
 */
record Agreement(List<Point> pairs, List<String> classes, boolean heldOut) {
    static Agreement of(FittedTable result) {
        Table table = result.table();
        Model model = result.fit().model();
        Optional<double[]> heldOut = result.fit().heldOutScores();
        double[] scores = heldOut.orElseGet(() -> model.predict(table.matrix()));
        double[] truth = model.classes().isEmpty()
                ? table.targetNumbers().orElseThrow()
                : table.targetLabels().stream()
                        .mapToDouble(model.classes()::indexOf)
                        .toArray();
        List<Point> pairs = IntStream.range(0, scores.length)
                .filter(i -> !Double.isNaN(scores[i]))
                .mapToObj(i -> new Point(scores[i], truth[i]))
                .toList();
        return new Agreement(pairs, model.classes(), heldOut.isPresent());
    }

    void addTo(Page page) {
        String caveat = heldOut
                ? "Each row is scored by the fold that held it out. The same folds chose the model,"
                        + " so new data may do a little worse."
                : "There was no cross-validation. These rows were fitted, so new data will do worse.";
        if (classes.isEmpty()) {
            page.chart(scatter(), caveat);
            return;
        }
        List<Point> curve = curve();
        List<Series> series = List.of(Series.guide("chance", 0, 0, 1, 1), new Series(Style.LINE, "model", 0, curve));
        page.chart(
                new Chart("ROC curve", Axis.linear("false positive rate"), Axis.linear("true positive rate"), series),
                (curve.isEmpty()
                                ? "Only one class was held out. "
                                : "The area under the curve is " + Text.number(area(curve), 3) + ". ")
                        + caveat);
        page.table(
                "Classes against predictions",
                List.of("True class", "Predicted right", "Predicted wrong"),
                List.of(tally(0), tally(1)),
                "Counts of the same rows, each taken once whatever its weight.");
    }

    private Chart scatter() {
        DoubleSummaryStatistics range = pairs.stream().mapToDouble(Point::y).summaryStatistics();
        return new Chart(
                "Fit against truth",
                Axis.linear(heldOut ? "held-out prediction" : "fitted value"),
                Axis.linear("true value"),
                List.of(
                        new Series(Style.CLOUD, "", 0, pairs),
                        Series.guide(
                                "perfect prediction", range.getMin(), range.getMin(), range.getMax(), range.getMax())));
    }

    /** Returns the ROC curve, on which equal scores make one step, or nothing if a class is absent. */
    List<Point> curve() {
        double positives = pairs.stream().mapToDouble(Point::y).sum();
        double negatives = pairs.size() - positives;
        if (positives == 0 || negatives == 0) {
            return List.of();
        }
        List<Point> ranked = pairs.stream()
                .sorted(Comparator.comparingDouble(Point::x).reversed())
                .toList();
        List<Point> curve = new ArrayList<>(List.of(new Point(0, 0)));
        double hits = 0;
        for (int k = 0; k < ranked.size(); k++) {
            hits += ranked.get(k).y();
            if (k + 1 == ranked.size() || ranked.get(k + 1).x() != ranked.get(k).x()) {
                curve.add(new Point((k + 1 - hits) / negatives, hits / positives));
            }
        }
        return curve;
    }

    static double area(List<Point> curve) {
        return IntStream.range(1, curve.size())
                .mapToDouble(k -> (curve.get(k).x() - curve.get(k - 1).x())
                        * (curve.get(k).y() + curve.get(k - 1).y())
                        / 2)
                .sum();
    }

    private Page.Row tally(int label) {
        List<Point> members = pairs.stream().filter(pair -> pair.y() == label).toList();
        long right =
                members.stream().filter(pair -> (pair.x() > 0 ? 1 : 0) == label).count();
        return new Page.Row(
                List.of(classes.get(label), Long.toString(right), Long.toString(members.size() - right)), 0);
    }
}
