package dev.quasinorm.internal.validation;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Numbers the distinct keys of a list. */
public final class DenseLabels {
    private DenseLabels() {}

    /** Returns for each key how many distinct ones come before its first appearance. */
    public static int[] of(long[] keys) {
        int[] labels = new int[keys.length];
        int[] firsts = new int[2 * keys.length + 1]; // Open addressing; a slot holds a place plus one.
        int count = 0;
        for (int k = 0; k < keys.length; k++) {
            int slot = Math.floorMod(FeatureSummary.mix(keys[k]), firsts.length);
            while (firsts[slot] != 0 && keys[firsts[slot] - 1] != keys[k]) {
                slot = (slot + 1) % firsts.length;
            }
            if (firsts[slot] == 0) {
                firsts[slot] = k + 1;
                labels[k] = count++;
            } else {
                labels[k] = labels[firsts[slot] - 1];
            }
        }
        return labels;
    }

    /** Numbers the distinct pairs of two lists of labels. */
    static int[] of(int[] first, int[] second) {
        return of(IntStream.range(0, first.length)
                .mapToLong(k -> (long) first[k] * first.length + second[k])
                .toArray());
    }

    /** Returns for each label how often it has come before. */
    static int[] occurrences(int[] labels) {
        int[] seen = new int[labels.length];
        int[] occurrences = new int[labels.length];
        for (int k = 0; k < labels.length; k++) {
            occurrences[k] = seen[labels[k]]++;
        }
        return occurrences;
    }

    /** Returns how often each label occurs. */
    public static int[] sizes(int[] labels) {
        int[] sizes = new int[Arrays.stream(labels).max().orElse(-1) + 1];
        for (int label : labels) {
            sizes[label]++;
        }
        return sizes;
    }
}
