package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The starts that work by repeated {@link RidgeRegression}, of which more run if the best support is denser.
 *
 * <p>They shrink entries gradually and fix none at zero, and so recover signals far denser than l1 minimisation can. A
 * run takes some dozens of regressions.
 */
public final class RidgeStarts {
    private static final int MOST_RUNS = 24;

    private final LinearModel f;
    private final Regularizer penalty;
    private final Monitor monitor;
    private final Supplier<Point> origin;
    private final int effort;

    private RidgeStarts(LinearModel f, Regularizer penalty, Monitor monitor, Supplier<Point> origin, int effort) {
        this.f = f;
        this.penalty = penalty;
        this.monitor = monitor;
        this.origin = origin;
        this.effort = effort;
    }

    /**
     * Returns the starts in their order.
     *
     * @param origin gives the best point whose penalised entries are zero
     * @param effort the multiple of the normal work, which also seeds the restarts
     */
    public static List<Initializer> of(
            LinearModel f, Regularizer penalty, Monitor monitor, Supplier<Point> origin, int effort) {
        return new RidgeStarts(f, penalty, monitor, origin, effort).list();
    }

    private List<Initializer> list() {
        List<Initializer> starts = new ArrayList<>();
        starts.add(best -> runsByProducts(best) > 0 ? run(false, ExpectationPropagation::run) : Optional.empty());
        starts.add(best -> factoredRuns(best) > 0 ? run(true, ExpectationPropagation::run) : Optional.empty());
        starts.add(best -> runEitherWay(best, 1, EpsilonHomotopy::run));
        SplittableRandom random = new SplittableRandom(effort);
        IntStream.range(2, effort * MOST_RUNS)
                .forEach(before -> starts.add(
                        best -> runEitherWay(best, before, ridge -> ExpectationPropagation.restart(ridge, random))));
        return starts;
    }

    /** Returns how many runs may factor their systems. Work of 1e8 for each step takes about a third of a second. */
    private int factoredRuns(Point best) {
        Density density = Density.of(f, best.x());
        int most = switch (density) {
            case SPARSE -> 4;
            case DENSE -> 10;
            case FULL -> MOST_RUNS;
        };
        double work = density == Density.FULL ? 1e9 : 1e8;
        return (int) (effort * Math.min(most, work / FactoredSystem.work(f)));
    }

    /** Returns how many runs may use products. Each takes some hundreds of them, whatever the size of A. */
    private int runsByProducts(Point best) {
        return effort
                * switch (Density.of(f, best.x())) {
                    case SPARSE -> 0;
                    case DENSE -> 1;
                    case FULL -> 2;
                };
    }

    private Optional<double[]> runEitherWay(Point best, int before, Function<RidgeRegression, double[]> method) {
        boolean factored = factoredRuns(best) > before;
        return factored || runsByProducts(best) > before ? run(factored, method) : Optional.empty();
    }

    private Optional<double[]> run(boolean factored, Function<RidgeRegression, double[]> method) {
        return Effects.of(f, penalty, origin.get()).map(effects -> {
            try (Scope scope = new Scope(f.backend())) {
                RowSystem system =
                        factored ? new FactoredSystem(scope, f, effects) : new IterativeSystem(scope, f, effects);
                return effects.toPoint(method.apply(new RidgeRegression(f, effects, system, monitor)));
            }
        });
    }
}
