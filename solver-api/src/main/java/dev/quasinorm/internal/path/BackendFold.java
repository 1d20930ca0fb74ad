package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.BackendLoss;
import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ExpandedMatrix;
import dev.quasinorm.internal.matrix.StandardizedMatrix;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.Resource;
import java.util.Arrays;
import java.util.Objects;

/** A fold's problem on the backend's own matrix, for when the host has no room for a copy of its candidates. */
final class BackendFold implements Resource {
    private final Scope scope;
    private final LinearModel f;
    private final int[] heldOut;

    /** Takes the rows of the matrix in the order of the fold's pool. */
    BackendFold(BatchData data, int[] rows, Fold fold) {
        scope = new Scope(data.backend());
        int width = fold.width();
        DeviceMatrix plain = new StandardizedMatrix(scope, data.matrix(), fold.units());
        DeviceMatrix matrix = width == 1 ? plain : new ExpandedMatrix(scope, plain, null, width, width);
        double[] own = Objects.requireNonNullElse(fold.function().weights(), Vectors.ones(rows.length));
        double[] norms = new double[fold.size()];
        Arrays.setAll(norms, fold::squaredNorm);
        f = new LinearModel(
                scope,
                matrix,
                norms,
                data.function().withWeights(Vectors.spread(own, rows, plain.rows())),
                fold.ridge());
        heldOut = BlockVectors.entries(
                Arrays.copyOfRange(rows, fold.heldOut().from(), fold.heldOut().to()), width);
    }

    BackendLoss loss() {
        return BackendLoss.of(scope, f);
    }

    /** Returns a point's predictions for the rows that the fold holds out. */
    double[] heldOut(Iterate point) {
        return heldOut.length == 0 ? new double[0] : Vectors.pick(f.predict(point.entries(), point.values()), heldOut);
    }

    @Override
    public void close() {
        scope.close();
    }
}
