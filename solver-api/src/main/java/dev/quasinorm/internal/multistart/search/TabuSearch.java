package dev.quasinorm.internal.multistart.search;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.newton.SparsePoint;
import dev.quasinorm.internal.penalty.RatioTest;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * A tabu search over supports, within one {@link Tableau}.
 *
 * <p>Each move makes the best exchange, even if that raises the objective, and lets the members settle. Entries that
 * just moved may not move back for a while, which carries the walk over the ridges between local minima.
 */
final class TabuSearch {
    /** The longest that an entry stays barred, in moves. */
    private static final int TENURE = 20;

    /** The reweighted steps after each move. The search needs only to rank supports, not to converge on them. */
    private static final int SETTLING_STEPS = 2;

    /** A move tries swaps for this many outsiders with the steepest slopes, and as many others in turn. */
    private static final int SWAPPERS = 8;

    /** A table with no more entries than this has all its swaps tried. */
    private static final int SMALL_TABLE = 2000;

    /** The overheads of a move, per column and fixed, in units of one updated table entry. */
    private static final int COST_PER_COLUMN = 32;

    private static final int OVERHEAD = 2000;

    private final Tableau tableau;
    private final int[] columns;
    private final SplittableRandom random;
    private final int[] barredUntil;
    private int moves;
    private long work;

    TabuSearch(Tableau tableau, int[] columns, SplittableRandom random) {
        this.tableau = tableau;
        this.columns = columns;
        this.random = random;
        barredUntil = new int[columns.length];
    }

    /** Returns the work done so far, in entries of the table that were updated. */
    long work() {
        return work;
    }

    /** Tells whether no other support comes close. */
    boolean isIsolated(Regularizer penalty) {
        return new Neighbourhood(tableau, penalty, columns, entry -> true).isIsolated(outsiders());
    }

    /** Moves for as long as that lowers the objective under some other penalty, and at most once for each entry. */
    void descend(Regularizer penalty, Monitor monitor) {
        settle(penalty);
        for (int k = 0; k < columns.length && monitor.halt().isEmpty() && move(penalty, 0); k++) {
            Arrays.fill(barredUntil, 0);
        }
    }

    /**
     * Walks until {@code patience} moves in a row find nothing lower by the margin, or the work reaches a limit.
     *
     * @return up to {@code wanted} of the points met, on different supports, lowest first
     */
    List<Candidate> explore(Regularizer penalty, int patience, double margin, long limit, int wanted, Monitor monitor) {
        List<Candidate> found = new ArrayList<>();
        settle(penalty);
        double lowest = point(penalty).objective();
        for (int idle = 0; idle < patience && work < limit && monitor.halt().isEmpty(); idle++) {
            if (!move(penalty, Double.NEGATIVE_INFINITY)) {
                moves += 2; // Everything useful is barred, so let time pass.
                continue;
            }
            Candidate point = point(penalty);
            if (point.objective() < lowest - margin) {
                lowest = point.objective();
                idle = -1;
            }
            keep(found, point, wanted);
        }
        return found;
    }

    private static void keep(List<Candidate> found, Candidate point, int wanted) {
        Predicate<Candidate> same =
                other -> Arrays.equals(other.point().entries(), point.point().entries());
        if (Double.isFinite(point.objective())
                && found.stream().noneMatch(same.and(other -> other.objective() <= point.objective()))) {
            found.removeIf(same);
            found.add(point);
            found.sort(Comparator.comparingDouble(Candidate::objective));
            found.subList(Math.min(wanted, found.size()), found.size()).clear();
        }
    }

    /** Returns the current point, with the model's objective. */
    Candidate point(Regularizer penalty) {
        int[] places = Vectors.where(columns.length, tableau::isMember);
        int[] support = Vectors.pick(columns, places);
        double[] values = Vectors.pick(tableau.x(), places);
        return new Candidate(new SparsePoint(support, values), tableau.value() + penalty.value(support, values));
    }

    private boolean move(Regularizer penalty, double leastGain) {
        work += (long) (tableau.size() + COST_PER_COLUMN) * columns.length + OVERHEAD;
        int[] outsiders = outsiders();
        Optional<Exchange> best = new Neighbourhood(tableau, penalty, columns, entry -> barredUntil[entry] <= moves)
                .best(outsiders, swappers(outsiders))
                .filter(exchange -> exchange.gain() > leastGain);
        if (best.isEmpty()) {
            return false;
        }
        Exchange exchange = best.get();
        moves++;
        if (exchange.row() != Exchange.NONE) {
            bar(tableau.member(exchange.row()), columns.length - tableau.size(), TENURE);
            tableau.drop(exchange.row());
        }
        if (exchange.entry() != Exchange.NONE) {
            bar(exchange.entry(), tableau.size(), TENURE / 2);
            tableau.add(exchange.entry(), exchange.value());
        }
        settle(penalty);
        return true;
    }

    /** Bars an entry for a random time, which breaks cycles, and short enough to leave most of its peers free. */
    private void bar(int entry, int peers, int longest) {
        int tenure = Math.min(longest, 1 + peers / 2);
        barredUntil[entry] = moves + 1 + tenure / 2 + random.nextInt(1 + tenure / 2);
    }

    private int[] outsiders() {
        return Vectors.where(columns.length, j -> !tableau.isMember(j) && barredUntil[j] <= moves);
    }

    private int[] swappers(int[] outsiders) {
        if ((long) outsiders.length * tableau.size() <= SMALL_TABLE || outsiders.length <= 2 * SWAPPERS) {
            return outsiders;
        }
        double[] scores = new double[outsiders.length];
        for (int k = 0; k < scores.length; k++) {
            int j = outsiders[k];
            double slope = tableau.gradient()[j];
            scores[k] = slope * slope / Math.max(tableau.curvature(j), tableau.dependence(j));
        }
        int[] steepest = Vectors.largest(scores, SWAPPERS);
        int[] inTurn = new int[SWAPPERS];
        Arrays.setAll(inTurn, k -> (int) (((long) moves * SWAPPERS + k) % outsiders.length));
        return Vectors.pick(outsiders, Vectors.concat(steepest, inTurn));
    }

    /** Takes reweighted l1 steps on the members. One that reaches zero leaves. */
    private void settle(Regularizer penalty) {
        double[] x = tableau.x();
        for (int steps = 0; steps < SETTLING_STEPS; ) {
            double[] slopes = new double[tableau.size()];
            for (int row = 0; row < slopes.length; row++) {
                int i = tableau.member(row);
                slopes[row] = -tableau.gradient()[i] - (x[i] == 0 ? 0 : penalty.slope(columns[i], x[i]));
            }
            double[] response = tableau.respond(slopes);
            RatioTest step = RatioTest.of(slopes.length, 1, row -> {
                int i = tableau.member(row);
                return x[i] == 0 && !penalty.isSmooth(columns[i])
                        ? 0
                        : penalty.stepToKink(columns[i], Math.signum(x[i]), x[i], -response[i]);
            });
            tableau.shift(step.length(), slopes, response);
            if (step.isBlocked()) {
                barredUntil[tableau.member(step.blocker())] = moves + 2;
                tableau.drop(step.blocker());
            } else {
                steps++;
            }
        }
    }
}
