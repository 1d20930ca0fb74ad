package dev.quasinorm.internal.multistart.search;

import static dev.quasinorm.internal.multistart.search.Exchange.NONE;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Scores the exchanges at the tableau's point.
 *
 * <p>Holding the other members' penalty at its tangent makes every score a few operations. The best few are then
 * computed exactly, which adds what the penalty's concavity gains as those members move.
 */
final class Neighbourhood {
    /** How many exchanges of each kind are computed exactly. */
    private static final int SHORTLIST = 3;

    /**
     * A support with a variance inflation factor above this is not isolated: several correlated members might be
     * replaced by one column, which no single exchange would show.
     */
    private static final double ENTANGLED = 4;

    private final Tableau tableau;
    private final Regularizer penalty;
    private final int[] columns;
    private final double[] x;
    private final double[] gradient;
    private final double[] terms;
    private final double[] pushes;
    private final double[] stiffness;
    private final double[] dropCosts;

    /** Prepares the scores. Entries that are not allowed neither leave nor enter. */
    Neighbourhood(Tableau tableau, Regularizer penalty, int[] columns, IntPredicate allowed) {
        this.tableau = tableau;
        this.penalty = penalty;
        this.columns = columns;
        x = tableau.x();
        gradient = tableau.gradient();
        int k = tableau.size();
        terms = new double[k];
        pushes = new double[k];
        stiffness = new double[k];
        dropCosts = new double[k];
        for (int row = 0; row < k; row++) {
            int i = tableau.member(row);
            terms[row] = penalty.value(columns[i], x[i]);
            stiffness[row] = 1 / tableau.compliance(row);
            pushes[row] = -x[i] * stiffness[row];
            dropCosts[row] = allowed.test(i) && !penalty.isSmooth(columns[i]) && stiffness[row] > 0
                    ? -0.5 * x[i] * pushes[row] - (terms[row] - penalty.shape().logSlope(terms[row]))
                    : Double.POSITIVE_INFINITY;
        }
    }

    /** Returns the best exchange, where swaps are tried only for the outsiders given for them. */
    Optional<Exchange> best(int[] outsiders, int[] swappers) {
        List<Exchange> drops = new ArrayList<>();
        List<Exchange> adds = new ArrayList<>();
        List<Exchange> swaps = new ArrayList<>();
        for (int row = 0; row < dropCosts.length; row++) {
            shortlist(drops, new Exchange(row, NONE, 0, -dropCosts[row]));
        }
        for (int j : tableau.hasRoom() ? outsiders : new int[0]) {
            shortlist(adds, entering(NONE, j, gradient[j], tableau.curvature(j)));
        }
        for (int j : swappers) {
            shortlist(swaps, swap(j));
        }
        return Stream.of(drops, adds, swaps)
                .flatMap(List::stream)
                .map(this::exact)
                .filter(exchange -> Double.isFinite(exchange.gain()))
                .max(Comparator.comparingDouble(Exchange::gain));
    }

    /**
     * Tells whether the support lies well below all its neighbours: no member comes near to leaving or to the span of
     * the rest, and no outsider comes near to entering, alone or in a member's place.
     */
    boolean isIsolated(int[] outsiders) {
        double least = Double.POSITIVE_INFINITY;
        for (int row = 0; row < terms.length; row++) {
            if (dropCosts[row] < 2 * terms[row] || (terms[row] > 0 && tableau.inflation(row) > ENTANGLED)) {
                return false;
            }
            least = terms[row] > 0 ? Math.min(least, terms[row]) : least;
        }
        for (int j : outsiders) {
            Exchange swap = swap(j);
            if (entering(NONE, j, gradient[j], tableau.curvature(j)) != null
                    || (swap != null && swap.gain() > -least)) {
                return false;
            }
        }
        return true;
    }

    private static void shortlist(List<Exchange> list, @Nullable Exchange exchange) {
        if (exchange == null || !Double.isFinite(exchange.gain())) {
            return;
        }
        int place = list.size();
        while (place > 0 && list.get(place - 1).gain() < exchange.gain()) {
            place--;
        }
        if (place < SHORTLIST) {
            list.add(place, exchange);
            list.subList(Math.min(SHORTLIST, list.size()), list.size()).clear();
        }
    }

    /** Pairs an outsider with the member whose leaving lets it lower the loss most. */
    private @Nullable Exchange swap(int j) {
        double[] column = tableau.column(j);
        double own = Math.max(0, tableau.curvature(j));
        double most = Double.NEGATIVE_INFINITY;
        int best = NONE;
        for (int row = 0; row < column.length; row++) {
            double slope = gradient[j] + pushes[row] * column[row];
            double curvature = own + column[row] * column[row] * stiffness[row];
            double gain = 0.5 * slope * slope / curvature - dropCosts[row];
            if (gain > most && curvature > tableau.dependence(j)) {
                most = gain;
                best = row;
            }
        }
        return best == NONE
                ? null
                : entering(
                        best,
                        j,
                        gradient[j] + pushes[best] * column[best],
                        own + column[best] * column[best] * stiffness[best]);
    }

    /**
     * Scores the entry of column j. Returns null if it is dependent on the members, or has no feasible nonzero minimum.
     */
    private @Nullable Exchange entering(int row, int j, double slope, double curvature) {
        if (!(curvature > tableau.dependence(j)) || penalty.bounds().descentRate(columns[j], slope) == 0) {
            return null;
        }
        double value = -slope / curvature;
        double fall = -slope * value;
        double term = penalty.value(columns[j], value);
        if (!penalty.shape().hasInteriorMinimum(term, fall)) {
            return null;
        }
        value *= 1 - penalty.shape().logSlope(term) / fall; // One reweighted step toward the minimum.
        return new Exchange(row, j, value, 0.5 * fall - term - (row == NONE ? 0 : dropCosts[row]));
    }

    /** Returns the exchange with its exact gain in the model, or minus infinity if it breaks a constraint. */
    private Exchange exact(Exchange exchange) {
        double[] steps = new double[terms.length];
        double rise = 0;
        int j = exchange.entry();
        if (j != NONE) {
            double t = exchange.value();
            steps = Vectors.axpy(steps, -t, tableau.column(j));
            rise += t * (gradient[j] + 0.5 * t * tableau.curvature(j)) + penalty.value(columns[j], t);
        }
        if (exchange.row() != NONE) {
            int i = tableau.member(exchange.row());
            double rest = x[i] + steps[exchange.row()];
            steps = Vectors.axpy(steps, rest * stiffness[exchange.row()], tableau.column(i));
            steps[exchange.row()] = -x[i];
            rise += 0.5 * rest * rest * stiffness[exchange.row()];
        }
        for (int row = 0; row < steps.length; row++) {
            int i = tableau.member(row);
            double moved = x[i] + steps[row];
            rise += !penalty.bounds().allows(columns[i], moved)
                    ? Double.POSITIVE_INFINITY
                    : gradient[i] * steps[row] + penalty.value(columns[i], moved) - terms[row];
        }
        return new Exchange(exchange.row(), j, exchange.value(), -rise);
    }
}
