package dev.quasinorm.internal.search;

import dev.quasinorm.internal.convex.Lasso;
import dev.quasinorm.internal.model.LinearModel;
import dev.quasinorm.internal.model.Point;
import dev.quasinorm.internal.model.Regularizer;
import dev.quasinorm.internal.model.Stop;
import dev.quasinorm.internal.model.Vectors;
import java.util.function.Consumer;

/**
 * Further starts: exact l1 solutions, for as long as they stay sparse.
 *
 * <p>Where neighbouring columns are almost equal, as in deconvolution, a rough solution smears each spike over several.
 * No single exchange gathers them again, but the exact solution has them in their places.
 */
final class SparsePath {
    /** The path is given up at this share of the rows or this many entries, up to which it is cheap. */
    private static final double SHARE = 0.25;

    private static final int MOST = 512;
    private static final double RATIO = 0.25;
    private static final double ACCURACY = 1e-4;

    private SparsePath() {}

    /**
     * Hands over the solution for each of some falling penalties, down to a target or until the support is too large.
     */
    static void follow(LinearModel f, Lasso lasso, Regularizer target, Point origin, Consumer<double[]> visit) {
        double lambda = target.lambda() * target.steepest(origin);
        Point point = origin;
        while (lambda > target.lambda()) {
            lambda = Math.max(target.lambda(), RATIO * lambda);
            Lasso.Result stage = lasso.solve(target.withLambda(lambda), point, ACCURACY, false);
            if (stage.stop() != Stop.CONVERGED
                    || Vectors.support(stage.point().x()).length > Math.min(MOST, SHARE * f.rows())) {
                return;
            }
            point = stage.point();
            visit.accept(point.x());
        }
    }
}
