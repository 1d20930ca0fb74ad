package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Stop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rows whose loss falls for ever along a direction of the unpenalised entries in which no row's loss rises. A
 * minimiser exists exactly if there are none (Albert and Anderson, 1984), whatever the offsets and the penalty's size.
 *
 * <p>Such a direction raises some {@link Margins} and lowers none. So the sum of their gradients is projected on the
 * cone in which none falls, and the result is zero or such a direction. The margins that it raises can then be left
 * out, since a longer step along it outweighs any other, and the search is repeated.
 */
public final class SeparatedRows {

    /** The most entries to search among. The work grows with the cube of their number. */
    private static final int MOST_ENTRIES = 1024;

    /** The most values of their columns to copy, and the largest share of the heap for them. */
    private static final double MOST_VALUES = 1 << 25;

    private static final double HEAP_SHARE = 1.0 / 16;

    /** Along a unit direction, a margin counts as falling below {@code -LEVEL}, and as rising above {@code RISING}. */
    private static final double LEVEL = 1e-11;

    private static final double RISING = 1e-7;

    /** A guard against cycles that rounding causes. Some ten passes over the rows are usual. */
    private static final int PASSES = 200;

    private SeparatedRows() {}

    /**
     * Returns a notice if the unpenalised ones among some entries separate any rows. On a backend that takes a product
     * for each.
     */
    public static Optional<String> notice(LinearPredictor f, Regularizer penalty, int[] entries, Monitor monitor) {
        LossFunction function = f.function();
        if (!function.mayLackMinimum() || monitor.halt().orElse(Stop.ITERATION_LIMIT) != Stop.ITERATION_LIMIT) {
            return Optional.empty();
        }
        int width = function.width();
        int[] firsts = Arrays.stream(entries)
                .filter(j ->
                        j % width == 0 && penalty.weight(j) == 0 && f.ridge().curvature(j) == 0 && f.squaredNorm(j) > 0)
                .toArray();
        if (firsts.length == 0
                || firsts.length * width
                        > Math.min(MOST_ENTRIES, monitor.products().remaining())
                || f.costs(firsts).stored() * (firsts.length - 1) / firsts.length
                        > Math.min(
                                MOST_VALUES, HEAP_SHARE * Runtime.getRuntime().maxMemory() / Double.BYTES)) {
            return Optional.empty();
        }
        int count = count(function, f.columns(firsts), c -> penalty.bounds().constrains(firsts[c]));
        return count == 0 ? Optional.empty() : Optional.of(describe(function, count));
    }

    /** Returns the number of separated rows or, after an interrupt, of those found so far. */
    static int count(LossFunction function, List<ColumnPool.Column> columns, IntPredicate constrained) {
        Margins margins = new Margins(function, columns);
        BitSet rows = new BitSet();
        int[] open = margins.all(constrained);
        for (int before = -1; open.length != before; ) {
            before = open.length;
            int[] tried = open;
            double[] rises = direction(margins, tried)
                    .map(direction -> margins.at(tried, direction))
                    .orElse(new double[before]);
            IntStream.range(0, before)
                    .filter(k -> rises[k] > RISING && margins.isOfSample(tried[k]))
                    .forEach(k -> rows.set(margins.sample(tried[k])));
            open = Vectors.pick(tried, Vectors.where(before, k -> !(rises[k] > RISING)));
        }
        return rows.cardinality();
    }

    /** Returns a unit direction in which none of some margins falls, unless none could rise. */
    private static Optional<double[]> direction(Margins margins, int[] open) {
        NonNegativeLeastSquares projection = new NonNegativeLeastSquares(margins.sum(open));
        for (int pass = 0; pass < PASSES && !Thread.currentThread().isInterrupted(); pass++) {
            Optional<double[]> direction = unit(projection.residual());
            if (direction.isEmpty()) {
                break;
            }
            int[] falling = falling(margins.at(open, direction.get()), 2 * margins.size());
            if (falling.length == 0) {
                return direction;
            }
            admit(projection, margins.gradients(Vectors.pick(open, falling)));
        }
        return Optional.empty();
    }

    /** Adds the gradient along which the residual falls most, for as long as there is one. */
    private static void admit(NonNegativeLeastSquares projection, double[][] gradients) {
        for (int step = 0; step < gradients.length; step++) {
            int[] worst = unit(projection.residual())
                    .map(direction -> falling(
                            Arrays.stream(gradients)
                                    .mapToDouble(gradient -> Vectors.dot(gradient, direction))
                                    .toArray(),
                            1))
                    .orElse(new int[0]);
            if (worst.length == 0) {
                return;
            }
            projection.add(gradients[worst[0]]);
        }
    }

    private static int[] falling(double[] rises, int most) {
        Arrays.setAll(rises, k -> Math.max(0, -rises[k] - LEVEL));
        return Vectors.largest(rises, most);
    }

    /**
     * Normalises the residual. Returns empty if its norm, which bounds the sum of the margins' rises, is negligible.
     */
    private static Optional<double[]> unit(double[] residual) {
        double norm = Vectors.norm(residual);
        return norm > RISING
                ? Optional.of(Vectors.axpy(new double[residual.length], 1 / norm, residual))
                : Optional.empty();
    }

    private static String describe(LossFunction function, int count) {
        long classes = IntStream.range(0, function.targets().length)
                .filter(i -> function.weight(i) > 0)
                .mapToDouble(i -> function.targets()[i])
                .distinct()
                .count();
        if (classes < function.width()) {
            return "a class has no row, so the loss has no minimum and that class's probability tends to zero";
        }
        return "the unpenalised columns separate " + count + (count == 1 ? " row" : " rows")
                + (function.isOfCounts() ? " with a count of zero from the others" : " from another class")
                + ", so the loss has no minimum and the size of their coefficients means nothing; penalise them";
    }
}
