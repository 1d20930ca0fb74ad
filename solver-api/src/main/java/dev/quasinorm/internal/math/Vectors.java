package dev.quasinorm.internal.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Plain operations on host vectors and index lists. */
public final class Vectors {
    private Vectors() {}

    /** Returns {@code 0, 1, ..., n - 1}. */
    public static int[] range(int n) {
        int[] indices = new int[n];
        Arrays.setAll(indices, i -> i);
        return indices;
    }

    /** Returns the indices below n that pass a test, in increasing order. */
    public static int[] where(int n, IntPredicate test) {
        int[] found = new int[Math.min(n, 64)];
        int count = 0;
        for (int i = 0; i < n; i++) {
            if (test.test(i)) {
                found = withRoom(found, count, n);
                found[count++] = i;
            }
        }
        return Arrays.copyOf(found, count);
    }

    /** Returns the indices of the nonzero entries. */
    public static int[] support(double[] x) {
        int[] support = new int[Math.min(x.length, 64)];
        int count = 0;
        for (int i = 0; i < x.length; i++) { // Several times faster than a call through a predicate, and n may be huge.
            if (x[i] != 0) {
                support = withRoom(support, count, x.length);
                support[count++] = i;
            }
        }
        return Arrays.copyOf(support, count);
    }

    private static int[] withRoom(int[] list, int count, int most) {
        return count < list.length ? list : Arrays.copyOf(list, (int) Math.min(most, 2L * count));
    }

    /** Returns the indices of up to {@code count} of the largest positive scores: largest first, ties by index. */
    public static int[] largest(double[] scores, int count) {
        return Ranking.largest(scores, count);
    }

    /** Returns the entries at the given indices. */
    public static double[] pick(double[] x, int[] indices) {
        double[] picked = new double[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = x[indices[k]];
        }
        return picked;
    }

    /** Returns the entries at the given indices. */
    public static int[] pick(int[] x, int[] indices) {
        int[] picked = new int[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = x[indices[k]];
        }
        return picked;
    }

    /** Returns the vector of length n that has the given values at the given indices and zero elsewhere. */
    public static double[] spread(double[] values, int[] indices, int n) {
        double[] x = new double[n];
        for (int k = 0; k < indices.length; k++) {
            x[indices[k]] = values[k];
        }
        return x;
    }

    /** Returns one list after the other. */
    public static int[] concat(int[] first, int[] second) {
        int[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** Returns a list without repeats, followed by those indices of another that it lacks. */
    public static int[] union(int[] first, int[] second) {
        BitSet seen = setOf(first);
        int[] both = Arrays.copyOf(first, first.length + second.length);
        int count = first.length;
        for (int index : second) {
            if (!seen.get(index)) {
                seen.set(index);
                both[count++] = index;
            }
        }
        return Arrays.copyOf(both, count);
    }

    /** Returns where each of some indices stands in a list that has them all, each once. */
    public static int[] placesOf(int[] indices, int[] list) {
        int mask = 4 * Integer.highestOneBit(list.length + 1) - 1;
        int[] table = new int[mask + 1]; // Open addressing; a slot holds a place plus one.
        for (int place = 0; place < list.length; place++) {
            int slot = hash(list[place]) & mask;
            while (table[slot] != 0) {
                slot = (slot + 1) & mask;
            }
            table[slot] = place + 1;
        }
        int[] places = new int[indices.length];
        for (int k = 0; k < indices.length; k++) {
            int slot = hash(indices[k]) & mask;
            while (list[table[slot] - 1] != indices[k]) {
                slot = (slot + 1) & mask;
            }
            places[k] = table[slot] - 1;
        }
        return places;
    }

    private static int hash(int index) {
        return Integer.rotateLeft(index * 0x9E3779B9, 16);
    }

    /** Returns {@code x + t d}. */
    public static double[] axpy(double[] x, double t, double[] d) {
        double[] moved = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            moved[i] = x[i] + t * d[i];
        }
        return moved;
    }

    /** Returns the inner product. */
    public static double dot(double[] x, double[] y) {
        double first = 0; // Four sums run side by side, since each addition waits for the one before it.
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < x.length; i += 4) {
            first += x[i] * y[i];
            second += x[i + 1] * y[i + 1];
            third += x[i + 2] * y[i + 2];
            fourth += x[i + 3] * y[i + 3];
        }
        for (; i < x.length; i++) {
            first += x[i] * y[i];
        }
        return (first + second) + (third + fourth);
    }

    /** Returns the inner product of a sparse vector, given by its values and their indices, with a dense one. */
    public static double dot(double[] values, int[] indices, double[] y) {
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k + 1 < values.length; k += 2) {
            even += values[k] * y[indices[k]];
            odd += values[k + 1] * y[indices[k + 1]];
        }
        return even + (k < values.length ? odd + values[k] * y[indices[k]] : odd);
    }

    /** Adds a multiple of a sparse vector to a dense one. */
    public static void scatter(double factor, double[] values, int[] indices, double[] y) {
        for (int k = 0; k < values.length; k++) {
            y[indices[k]] += factor * values[k];
        }
    }

    /** Returns the Euclidean norm. */
    public static double norm(double[] x) {
        return x.length == 1 ? Math.abs(x[0]) : Math.sqrt(dot(x, x));
    }

    /** Returns the sum of the entries. */
    public static double sum(double[] x) {
        return sum(x, 0, x.length);
    }

    /** Returns the sum of a range. Pairwise summation limits rounding, and four partial sums run side by side. */
    public static double sum(double[] x, int from, int to) {
        if (to - from > 1024) {
            int middle = (from + to) >>> 1;
            return sum(x, from, middle) + sum(x, middle, to);
        }
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i + 3 < to; i += 4) {
            first += x[i];
            second += x[i + 1];
            third += x[i + 2];
            fourth += x[i + 3];
        }
        for (; i < to; i++) {
            first += x[i];
        }
        return (first + second) + (third + fourth);
    }

    /** Returns the largest entry, or minus infinity if there is none. */
    public static double max(double[] x) {
        double max = Double.NEGATIVE_INFINITY;
        for (double entry : x) {
            max = Math.max(max, entry);
        }
        return max;
    }

    /** Returns the vector with each entry some number of times in a row. */
    public static double[] repeatEach(double[] x, int times) {
        double[] repeated = new double[x.length * times];
        Arrays.setAll(repeated, i -> x[i / times]);
        return repeated;
    }

    /** Returns a vector of ones. */
    public static double[] ones(int n) {
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Returns the product, entry by entry. */
    public static double[] times(double[] x, double[] y) {
        double[] product = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            product[i] = x[i] * y[i];
        }
        return product;
    }

    /** Returns the indices of a list that another lacks, in their order. */
    public static int[] difference(int[] list, int[] other) {
        int[] both = union(other, list);
        return Arrays.copyOfRange(both, other.length, both.length);
    }

    /** Returns the set of some indices. */
    public static BitSet setOf(int[] indices) {
        BitSet set = new BitSet();
        for (int index : indices) {
            set.set(index);
        }
        return set;
    }
}
