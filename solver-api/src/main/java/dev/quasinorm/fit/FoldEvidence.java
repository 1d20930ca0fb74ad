package dev.quasinorm.fit;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.path.Batch;
import dev.quasinorm.internal.runtime.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The held-out predictions and selected features of the folds' models, at one point of a path.
 *
 * @param scores each row's score from the fold that held it out, or NaN; null if a row has several
 * @param confusion the held-out weights by actual and predicted class; empty without classes
 * @param shares for each feature, the share of the folds that use it
 * @param notices the folds whose solve did not converge, or has a notice of its own
 */
record FoldEvidence(double @Nullable [] scores, double[][] confusion, double[] shares, List<String> notices) {
    static FoldEvidence of(FitProblem task, Batch batch, List<FoldPath> folds, int k) {
        int classes = task.data().classes().size();
        double[] scores = new double[task.data().features().rows()];
        Arrays.fill(scores, Double.NaN);
        double[][] confusion = new double[classes][classes];
        double[] counts = new double[task.factors().length];
        for (FoldPath fold : folds) {
            double[] predictions = fold.predictions(batch, k);
            double[] own = fold.heldOut().scores(predictions);
            int[] rows = fold.heldOut().rows();
            for (int i = 0; i < rows.length; i++) {
                scores[rows[i]] = own[i];
            }
            fold.heldOut().tally(predictions, confusion);
            fold.features(k).stream().forEach(j -> counts[j]++);
        }
        return new FoldEvidence(
                task.outputs() == 1 ? scores : null,
                confusion,
                Arrays.stream(counts).map(count -> count / folds.size()).toArray(),
                troubles(folds, k));
    }

    FoldEvidence withScores(UnaryOperator<double[]> change) {
        return new FoldEvidence(scores == null ? null : change.apply(scores), confusion, shares, notices);
    }

    private static List<String> troubles(List<FoldPath> folds, int k) {
        List<String> notices = new ArrayList<>();
        for (Stop stop : Stop.values()) {
            int[] some =
                    Vectors.where(folds.size(), fold -> folds.get(fold).get(k).stop() == stop);
            if (stop != Stop.CONVERGED && some.length > 0) {
                notices.add("in " + (some.length == 1 ? "fold " : "folds ")
                        + Arrays.stream(some)
                                .mapToObj(fold -> String.valueOf(fold + 1))
                                .collect(Collectors.joining(", "))
                        + " of " + folds.size() + ", the solve for the chosen lambda ended with the status "
                        + stop.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ", so the held-out error is rough");
            }
        }
        int[] noted = Vectors.where(folds.size(), fold -> {
            FoldPath.Scored point = folds.get(fold).get(k);
            return point.stop() != Stop.UNBOUNDED && !point.notices().isEmpty();
        });
        if (noted.length > 0) {
            notices.add("in fold " + (noted[0] + 1) + " of " + folds.size()
                    + (noted.length > 1 ? ", and likewise in " + (noted.length - 1) + " more, " : ", ")
                    + folds.get(noted[0]).get(k).notices().get(0));
        }
        return notices;
    }
}
