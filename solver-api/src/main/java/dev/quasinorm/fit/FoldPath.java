package dev.quasinorm.fit;

import dev.quasinorm.internal.path.Batch;
import dev.quasinorm.internal.path.BatchedPath;
import dev.quasinorm.internal.path.Iterate;
import dev.quasinorm.internal.runtime.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A path on one training set, with the held-out error at each of its points. */
final class FoldPath {
    private final BatchedPath path;
    private final HeldOutFold heldOut;
    private final Scaling scaling;
    private final Measure measure;

    /** Written by one thread at a time. */
    private final List<Scored> points = new ArrayList<>();

    private BitSet features = new BitSet();

    /**
     * One point. It keeps either the solution or its predictions, whichever takes less room.
     *
     * @param loss the mean of the held-out loss
     * @param error the held-out error in the fit's measure
     * @param size the number of features
     * @param changes the features that entered or left since the point before
     */
    record Scored(
            Stop stop,
            List<String> notices,
            double loss,
            double error,
            int size,
            int[] changes,
            @Nullable Iterate iterate,
            double @Nullable [] predictions) {}

    /** Takes a path at its null model and gives it a grid to follow. Each point is scored as it is solved. */
    FoldPath(LoadedTable table, BatchedPath path, HeldOutFold heldOut, LambdaGrid grid) {
        this.path = path;
        this.heldOut = heldOut;
        scaling = table.scaling();
        measure = table.task().options().measure;
        double total = path.fold().weight();
        path.follow(k -> grid.values()[k] * total, grid.values().length, (k, iterate, predictions) -> {
            if (k >= grid.hidden()) {
                add(iterate, predictions);
            }
        });
    }

    private void add(Iterate iterate, double[] predictions) {
        BitSet changes = features;
        features = scaling.features(iterate.entries());
        changes.xor(features);
        double loss = heldOut.error(Measure.LOSS, predictions);
        boolean brief = predictions.length > 0 && predictions.length < iterate.entries().length;
        points.add(new Scored(
                iterate.stop(),
                iterate.notices(),
                loss,
                measure == Measure.LOSS ? loss : heldOut.error(measure, predictions),
                features.cardinality(),
                changes.stream().toArray(),
                brief ? null : iterate,
                brief ? predictions : null));
    }

    BatchedPath path() {
        return path;
    }

    HeldOutFold heldOut() {
        return heldOut;
    }

    Scored get(int k) {
        return points.get(k);
    }

    /** Returns the features of a point's model. */
    BitSet features(int k) {
        BitSet own = new BitSet();
        points.subList(0, k + 1).forEach(point -> Arrays.stream(point.changes()).forEach(own::flip));
        return own;
    }

    /** Returns a point's predictions for the rows held out. */
    double[] predictions(Batch batch, int k) {
        Scored point = get(k);
        return point.predictions() == null
                ? batch.heldOut(path, Objects.requireNonNull(point.iterate()))
                : point.predictions();
    }
}
