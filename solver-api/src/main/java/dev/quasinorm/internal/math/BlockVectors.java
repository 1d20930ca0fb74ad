package dev.quasinorm.internal.math;

import java.util.Arrays;

/** Vectors in which each column, or each row, of a matrix stands for a block of consecutive entries. */
public final class BlockVectors {
    private BlockVectors() {}

    /** Returns the entries of some blocks. */
    public static int[] entries(int[] blocks, int width) {
        if (width == 1) {
            return blocks;
        }
        int[] entries = new int[blocks.length * width];
        for (int b = 0; b < blocks.length; b++) {
            for (int k = 0; k < width; k++) {
                entries[b * width + k] = blocks[b] * width + k;
            }
        }
        return entries;
    }

    /** Returns the blocks that some entries lie in, each once. The entries of a block must be neighbours. */
    public static int[] of(int[] entries, int width) {
        if (width == 1) {
            return entries;
        }
        int[] blocks = new int[entries.length];
        int count = 0;
        for (int entry : entries) {
            if (count == 0 || blocks[count - 1] != entry / width) {
                blocks[count++] = entry / width;
            }
        }
        return Arrays.copyOf(blocks, count);
    }

    /**
     * Returns the vectors that are interleaved in one: for each k, the k-th entry of every block. A lone one is not
     * copied.
     */
    public static double[][] deinterleave(double[] v, int width) {
        if (width == 1) {
            return new double[][] {v};
        }
        double[][] components = new double[width][v.length / width];
        for (int k = 0; k < width; k++) {
            for (int b = 0; b < components[k].length; b++) {
                components[k][b] = v[b * width + k];
            }
        }
        return components;
    }

    /** Returns some vectors of one length, interleaved. A lone one is not copied. */
    public static double[] interleave(double[][] components) {
        int width = components.length;
        if (width == 1) {
            return components[0];
        }
        double[] v = new double[width * components[0].length];
        for (int k = 0; k < width; k++) {
            for (int b = 0; b < components[k].length; b++) {
                v[b * width + k] = components[k][b];
            }
        }
        return v;
    }

    /** Adds one block of x, times each of some values, to the blocks of y at their indices. */
    public static void scatter(double[] x, int block, int width, double[] values, int[] indices, double[] y) {
        for (int k = 0; k + 1 < width; k += 2) { // Two entries of a block share the work of finding it.
            double even = x[block * width + k];
            double odd = x[block * width + k + 1];
            for (int e = 0; e < values.length; e++) {
                y[indices[e] * width + k] += even * values[e];
                y[indices[e] * width + k + 1] += odd * values[e];
            }
        }
        double last = x[(block + 1) * width - 1];
        for (int e = 0; width % 2 == 1 && e < values.length; e++) {
            y[(indices[e] + 1) * width - 1] += last * values[e];
        }
    }

    /** Adds to one block of x the blocks of y at some indices, each times its value. */
    public static void gather(double[] x, int block, int width, double[] values, int[] indices, double[] y) {
        for (int k = 0; k < width; k += 2) {
            int next = Math.min(k + 1, width - 1);
            double even = 0;
            double odd = 0;
            for (int e = 0; e < values.length; e++) {
                even += values[e] * y[indices[e] * width + k];
                odd += values[e] * y[indices[e] * width + next];
            }
            x[block * width + k] += even;
            x[block * width + next] += next == k ? 0 : odd;
        }
    }

    /** Takes each block's mean from it, in place, and returns the vector. */
    public static double[] centre(double[] v, int width) {
        for (int first = 0; first < v.length; first += width) {
            double mean = Vectors.sum(v, first, first + width) / width;
            for (int k = first; k < first + width; k++) {
                v[k] -= mean;
            }
        }
        return v;
    }

    /** Returns the sum of the blocks. */
    public static double[] sum(double[] v, int width) {
        if (width == 1) {
            return new double[] {Vectors.sum(v)};
        }
        double[] sums = new double[width];
        for (int first = 0; first < v.length; first += width) {
            for (int k = 0; k < width; k++) {
                sums[k] += v[first + k];
            }
        }
        return sums;
    }
}
