package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Deals rows into folds at random, so that both the classes and the folds are as even as they can be. Each array has
 * an entry for each row that counts.
 *
 * @param classes each row's class, or zeros for a regression
 */
public record FoldDealer(int[] classes, int folds, long seed) {
    /** The fold of a row that is never held out. */
    public static final int NONE = -1;

    /**
     * Returns each row's fold. A class that would lie in one fold alone has a unit that is never held out.
     *
     * @param units a label for each row, as {@link DenseLabels} numbers them. Rows with one label stay together
     */
    public int[] deal(int[] units) {
        int[] sizes = DenseLabels.sizes(units);
        int[] classSizes = DenseLabels.sizes(classes);
        // A unit of several classes goes with its rarest, which most needs spreading.
        int[] strata = new int[sizes.length];
        Arrays.fill(strata, -1);
        for (int k = 0; k < units.length; k++) {
            int known = strata[units[k]];
            strata[units[k]] = known < 0 || classSizes[classes[k]] < classSizes[known] ? classes[k] : known;
        }
        int[] foldOf = new int[sizes.length];
        Arrays.fill(foldOf, NONE);
        int[] totals = new int[Math.min(folds, sizes.length)];
        Random random = new Random(seed);
        for (int c = 0; c < classSizes.length; c++) {
            int stratum = c;
            if (classSizes[c] > 1) {
                List<Integer> own = Arrays.stream(Vectors.where(sizes.length, unit -> strata[unit] == stratum))
                        .boxed()
                        .collect(Collectors.toCollection(ArrayList::new));
                Collections.shuffle(own, random);
                own.sort(Comparator.comparingInt(unit -> -sizes[unit]));
                spread(own, sizes, totals, foldOf);
            }
        }
        for (int k : confinedClasses(Vectors.pick(foldOf, units))) {
            foldOf[units[k]] = NONE;
        }
        return Vectors.pick(foldOf, units);
    }

    /** Gives each unit in turn to the fold with the fewest rows of this stratum, and then with the fewest of all. */
    private static void spread(List<Integer> units, int[] sizes, int[] totals, int[] foldOf) {
        int[] counts = new int[totals.length];
        PriorityQueue<Integer> emptiest = new PriorityQueue<>(Comparator.<Integer>comparingInt(fold -> counts[fold])
                .thenComparingInt(fold -> totals[fold])
                .thenComparingInt(fold -> fold));
        IntStream.range(0, totals.length).forEach(emptiest::add);
        for (int unit : units) {
            int fold = emptiest.remove();
            foldOf[unit] = fold;
            counts[fold] += sizes[unit];
            totals[fold] += sizes[unit];
            emptiest.add(fold);
        }
    }

    /** Returns the first row of each class that one fold holds entirely, so that its training set would lack it. */
    public int[] confinedClasses(int[] assignment) {
        int[] firsts = new int[DenseLabels.sizes(classes).length];
        boolean[] spread = new boolean[firsts.length];
        for (int k = classes.length - 1; k >= 0; k--) {
            firsts[classes[k]] = k;
        }
        for (int k = 0; k < classes.length; k++) {
            spread[classes[k]] |= assignment[k] == NONE || assignment[k] != assignment[firsts[classes[k]]];
        }
        return Vectors.pick(firsts, Vectors.where(firsts.length, c -> !spread[c]));
    }
}
