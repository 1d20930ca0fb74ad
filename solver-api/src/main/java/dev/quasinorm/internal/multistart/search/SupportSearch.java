package dev.quasinorm.internal.multistart.search;

import dev.quasinorm.internal.loss.HostEvaluator;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.SolverChoice;
import dev.quasinorm.internal.newton.SparsePoint;
import dev.quasinorm.internal.newton.WorkingSet;
import dev.quasinorm.internal.newton.WorkingSetSolver;
import dev.quasinorm.internal.optimality.OptimalityTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.HostMatrix;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Looks for a better support than a local minimiser's, in rounds.
 *
 * <p>A round picks a pool of promising columns by one pass over A, and {@linkplain TabuSearch walks} on the quadratic
 * model of f over that pool. When a round finds nothing, the next is perturbed first: it descends under a penalty
 * several times larger or smaller, which trades many entries at once.
 */
public final class SupportSearch {
    /** The work that even the smallest problem gets, in entries of the table: a millisecond or two. */
    private static final double LEAST_WORK = 2e6;

    /** The moves that a larger problem gets, per member. */
    private static final double MOVES_PER_MEMBER = 0.8;

    /** The moves in a row that a walk may make without a new lowest point. */
    private static final int MOST_IDLE_MOVES = 12;

    private static final double OUTSIDERS_PER_MEMBER = 0.8;

    /** The multiplications that a pool's Gram matrix may take however small the support is. */
    private static final double LEAST_POOL_WORK = 2e7;

    /** For a loss that is not quadratic the model is only a guide, so this many of a walk's points are tried on f. */
    private static final int TRIALS = 6;

    /** The Newton steps that a trial's base cost covers, and the overhead of each further one, in units of work. */
    private static final int USUAL_MODELS = 30;

    private static final int MODEL_OVERHEAD = 5000;

    /** The least fall in the objective that counts, as a share of its size. */
    private static final double GAIN = 1e-6;

    private static final double DAMPING = 1e-6;

    private final LinearModel f;
    private final Regularizer penalty;
    private final OptimalityTest test;
    private final WorkingSet set;
    private final WorkingSetSolver solver;
    private final Monitor monitor;
    private final HostEvaluator whole;

    /** Seeded, so that a solve repeats. */
    private final SplittableRandom random = new SplittableRandom(1);

    private long work;

    /** Takes a solver for the test's penalty, and the working set that it runs on. */
    public SupportSearch(
            Scope scope, LinearModel f, OptimalityTest test, WorkingSet set, WorkingSetSolver solver, Monitor monitor) {
        this.f = f;
        this.test = test;
        this.set = set;
        this.solver = solver;
        this.monitor = monitor;
        penalty = test.penalty();
        whole = new HostEvaluator(f, scope);
    }

    /** Tells whether a point's support is small enough to search from. */
    public boolean covers(Point point) {
        return SolverChoice.canFactor(f, penalty, 2 * Vectors.support(point.x()).length);
    }

    /** Tells whether a local minimiser lies so far below its neighbours that walking from it would be in vain. */
    public boolean isIsolated(Point point) {
        return withWalk(point, 0.25, walk -> walk.isIsolated(penalty));
    }

    /**
     * Searches, and hands over each point that is lower than all before it.
     *
     * @param effort the multiple of the normal work
     * @param improved takes the point, and tells whether to go on
     */
    public void run(Point start, int effort, Predicate<Point> improved) {
        int size = Vectors.support(start.x()).length;
        double moves = MOVES_PER_MEMBER * size;
        long limit = work + (long) (effort * Math.max(LEAST_WORK, moves * size * (size + outsiders(size, 1))));
        Point best = start;
        Point current = start;
        boolean stuck = false;
        while (work < limit && covers(current) && monitor.halt().isEmpty()) {
            boolean perturbed = stuck;
            Point from = perturbed ? best : current;
            // Huge entries that cancel can lower the objective, but no descent from them could pass the test.
            Optional<Point> next = lowest(withWalk(
                            from, 1, walk -> explore(walk, perturbed, limit - work, GAIN * test.objectiveScale(from))))
                    .filter(point -> test.canResolve(point) || !test.canResolve(start));
            stuck = next.isEmpty() || (!perturbed && !isLower(next.get(), from));
            current = next.orElse(best);
            if (isLower(current, best)) {
                best = current;
                if (!improved.test(best)) {
                    return;
                }
            }
        }
    }

    private boolean isLower(Point point, Point other) {
        return penalty.objective(point) < penalty.objective(other) - GAIN * test.objectiveScale(other);
    }

    private List<Candidate> explore(TabuSearch walk, boolean perturbed, long allowance, double margin) {
        if (perturbed) {
            double factor = Math.pow(10, random.nextDouble(0.5, 1.3) * (random.nextInt(3) == 0 ? -1 : 1));
            walk.descend(penalty.withLambda(factor * penalty.lambda()), monitor);
        }
        List<Candidate> found =
                walk.explore(penalty, MOST_IDLE_MOVES, margin, allowance, f.isQuadratic() ? 1 : TRIALS, monitor);
        work += walk.work();
        return found;
    }

    /** Returns the point that is lowest by f itself, with its whole gradient. */
    private Optional<Point> lowest(List<Candidate> found) {
        return found.stream()
                .filter(this::isFeasible)
                .map(candidate -> f.isQuadratic() ? candidate : refine(candidate))
                .min(Comparator.comparingDouble(Candidate::objective))
                .map(candidate -> whole.at(candidate.point().spread(f.size())));
    }

    private Candidate refine(Candidate candidate) {
        long before = set.newtonSteps();
        set.moveTo(penalty, candidate.point().spread(f.size()));
        solver.minimizeWithinSupport(false);
        long pass = (long) f.rows() * candidate.point().entries().length;
        work += 10 * pass + Math.max(0, set.newtonSteps() - before - USUAL_MODELS) * (pass + MODEL_OVERHEAD);
        return new Candidate(
                new SparsePoint(set.entries(), set.values()),
                set.point().value() + penalty.value(set.entries(), set.values()));
    }

    private boolean isFeasible(Candidate candidate) {
        SparsePoint point = candidate.point();
        return IntStream.range(0, point.entries().length)
                .allMatch(k -> penalty.bounds().allows(point.entries()[k], point.values()[k]));
    }

    private int outsiders(int size, double share) {
        double wanted = share * Math.max(OUTSIDERS_PER_MEMBER * size, Math.sqrt(LEAST_POOL_WORK / f.rows()));
        return (int) Math.min(Math.max(16, wanted), Math.min(f.size(), SolverChoice.LARGEST_FACTORED) - size);
    }

    private <T> T withWalk(Point point, double share, Function<TabuSearch, T> use) {
        double[] x = point.x();
        int[] members = Vectors.where(x.length, j -> f.curvature(j) > 0 && (x[j] != 0 || penalty.isSmooth(j)));
        double[] scores = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            boolean eligible = x[j] == 0 && f.curvature(j) > 0 && !penalty.isSmooth(j);
            double slope = penalty.bounds().descentRate(j, point.gradient()[j]);
            scores[j] = eligible ? Double.MIN_NORMAL + slope * slope / (f.curvature(j) * penalty.weight(j)) : 0;
        }
        int[] columns = Vectors.concat(members, Vectors.largest(scores, outsiders(members.length, share)));
        // Matrix products run about a hundred times faster per entry than the walk's updates.
        work += (long) (1e-2 * columns.length * columns.length * (f.rows() + members.length)) + 4L * x.length + 10_000;
        try (Scope scope = new Scope(f.backend())) {
            Point base = point.pick(columns);
            HostMatrix hessian = scope.matrix(columns.length, columns.length);
            set.writeHessian(penalty, new SparsePoint(columns, base.x()), DAMPING, hessian);
            return use.apply(new TabuSearch(new Tableau(scope, hessian, base, members.length), columns, random));
        }
    }
}
