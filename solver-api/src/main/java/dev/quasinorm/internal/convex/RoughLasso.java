package dev.quasinorm.internal.convex;

import dev.quasinorm.internal.accelerated.FirstOrderMethod;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.smooth.Smooth;
import dev.quasinorm.internal.stopping.Monitor;
import java.util.Optional;

/**
 * Rough solutions of the l1 problem, which are all that a start needs.
 *
 * <p>It follows the path of solutions as {@link Lasso} does. But while the columns are nearly orthogonal, a few
 * gradient steps settle a working set for a fraction of its Gram matrix's cost, and the strides can be longer. The
 * first time that they fall short, it turns to factorisations for good.
 */
public final class RoughLasso {
    /** The violation that may remain in an entry, as a share of its weight. */
    private static final double ACCURACY = 0.1;

    /** The most rounds at the target penalty after the first. */
    private static final int LATE_ROUNDS = 20;

    /** While gradient steps suffice: their number, the ratio of penalties, and the entries that may enter. */
    private static final int EASY_STEPS = 30;

    private static final double EASY_RATIO = 0.3;
    private static final int EASY_GROWTH = 200;

    private final Smooth f;
    private final Lasso lasso;
    private final Monitor monitor;
    private boolean easy = true;

    /** Works through an exact solver of the same f. */
    public RoughLasso(Smooth f, Lasso lasso, Monitor monitor) {
        this.f = f;
        this.lasso = lasso;
        this.monitor = monitor;
    }

    /** Returns a rough solution, from one for a larger penalty. */
    public Point approach(Regularizer penalty, Point start) {
        return checked(follow(penalty, start, LATE_ROUNDS));
    }

    /** Returns the entries after a single round at the penalty, which saves the pass that would check them. */
    public double[] glimpse(Regularizer penalty, Point start) {
        return follow(penalty, start, 0).x();
    }

    /** The last entries, with their gradient if a pass has checked them. */
    private record End(double[] x, Optional<Point> checked) {
        static End at(Point point) {
            return new End(point.x(), Optional.of(point));
        }
    }

    private Point checked(End end) {
        return end.checked().orElseGet(() -> lasso.at(end.x()));
    }

    private End follow(Regularizer penalty, Point start, int lateRounds) {
        Continuation continuation = new Continuation(penalty, true);
        Point point = start;
        FirstOrderMethod firstOrder = lasso.firstOrder(penalty, false);
        int[] columns = penalty.support(start.x());
        for (int late = 0; monitor.innerRound(penalty, point).isEmpty(); ) {
            Regularizer stage = continuation.next(point, easy ? EASY_RATIO : Continuation.RATIO);
            Violations violations = new Violations(f, stage, point, ACCURACY);
            if (continuation.hasArrived() && violations.count() == 0) {
                break;
            }
            int least = easy ? Math.max(Lasso.LEAST_GROWTH, Math.min(EASY_GROWTH, f.size() / 16)) : Lasso.LEAST_GROWTH;
            L1Entries set = violations.workingSet(columns, least);
            columns = set.columns();
            End end = round(firstOrder, set, point.x());
            if (continuation.hasArrived() && late++ == lateRounds) {
                return end;
            }
            point = checked(end);
        }
        return End.at(point);
    }

    private End round(FirstOrderMethod firstOrder, L1Entries set, double[] x) {
        if (!Lasso.canFactor(f, set.penalty(), set.columns().length)) {
            return End.at(Lasso.round(firstOrder, set, x, ACCURACY));
        }
        if (easy) {
            double enough = Math.sqrt(Vectors.dot(set.tolerances(), set.tolerances()));
            GradientSteps steps = GradientSteps.take(f, set.penalty(), set.columns(), x, enough, EASY_STEPS, monitor);
            if (steps.arrived()) {
                return new End(steps.x(), Optional.empty());
            }
            easy = false;
        }
        return new End(lasso.round(set, x), Optional.empty());
    }
}
