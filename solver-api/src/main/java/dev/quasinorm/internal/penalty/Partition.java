package dev.quasinorm.internal.penalty;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A division of the entries of a vector into groups, which are numbered in the order of their first members. */
public final class Partition {
    private final int[] groupOf;
    private final int[] starts;
    private final int[] members;

    private Partition(int[] groupOf, int count) {
        this.groupOf = groupOf;
        starts = new int[count + 1];
        members = new int[groupOf.length];
        for (int group : groupOf) {
            starts[group + 1]++;
        }
        for (int group = 0; group < count; group++) {
            starts[group + 1] += starts[group];
        }
        int[] next = starts.clone();
        for (int entry = 0; entry < groupOf.length; entry++) {
            members[next[groupOf[entry]]++] = entry;
        }
    }

    /** Groups those of n entries that have the same label. */
    public static Partition of(int n, IntUnaryOperator label) {
        Map<Integer, Integer> numbers = new HashMap<>();
        int[] groupOf = new int[n];
        for (int entry = 0; entry < n; entry++) {
            int own = label.applyAsInt(entry);
            groupOf[entry] = entry > 0 && own == label.applyAsInt(entry - 1)
                    ? groupOf[entry - 1]
                    : numbers.computeIfAbsent(own, key -> numbers.size());
        }
        return new Partition(groupOf, numbers.size());
    }

    /** Gives each of n entries a group of its own. */
    static Partition singletons(int n) {
        return new Partition(Vectors.range(n), n);
    }

    /** Returns the groups among the places of a list of entries. */
    Partition among(int[] entries) {
        int[] numbers = new int[count()]; // Each group's new number, plus one.
        int[] own = new int[entries.length];
        int count = 0;
        for (int k = 0; k < entries.length; k++) {
            int group = groupOf[entries[k]];
            if (numbers[group] == 0) {
                numbers[group] = ++count;
            }
            own[k] = numbers[group] - 1;
        }
        return new Partition(own, count);
    }

    /**
     * Returns the largest of some values in each entry's group. It remembers the last group, so it serves one thread.
     */
    IntToDoubleFunction largest(IntToDoubleFunction value) {
        return new IntToDoubleFunction() {
            private int group = -1;
            private double largest;

            @Override
            public double applyAsDouble(int entry) {
                if (group != groupOf[entry]) {
                    group = groupOf[entry];
                    largest = Double.NEGATIVE_INFINITY;
                    for (int k = starts[group]; k < starts[group + 1]; k++) {
                        largest = Math.max(largest, value.applyAsDouble(members[k]));
                    }
                }
                return largest;
            }
        };
    }

    /** Returns the number of groups. */
    public int count() {
        return starts.length - 1;
    }

    /** Returns the group of an entry. */
    public int groupOf(int entry) {
        return groupOf[entry];
    }

    /** Returns the number of entries in a group. */
    public int size(int group) {
        return starts[group + 1] - starts[group];
    }

    /** Returns the first entry of a group. */
    public int first(int group) {
        return members[starts[group]];
    }

    /** Returns the entries of a group, in increasing order. */
    public int[] members(int group) {
        return Arrays.copyOfRange(members, starts[group], starts[group + 1]);
    }

    /** Returns the inner product of a group's parts of two vectors. */
    public double dot(int group, double[] u, double[] v) {
        double sum = 0;
        for (int k = starts[group]; k < starts[group + 1]; k++) {
            sum += u[members[k]] * v[members[k]];
        }
        return sum;
    }

    /** Returns the norm of a group's part of a vector. */
    public double norm(int group, double[] v) {
        return size(group) == 1 ? Math.abs(v[first(group)]) : Math.sqrt(dot(group, v, v));
    }

    /** Returns the norm of a group's part of {@code u + t v}. */
    public double norm(int group, double[] u, double t, double[] v) {
        double squares = 0;
        for (int k = starts[group]; k < starts[group + 1]; k++) {
            double entry = u[members[k]] + t * v[members[k]];
            squares += entry * entry;
        }
        return Math.sqrt(squares);
    }

    /** Returns all members of the groups that hold any of some entries, group after group. */
    int[] closure(int[] entries) {
        return Arrays.stream(entries)
                .map(this::groupOf)
                .distinct()
                .flatMap(group -> Arrays.stream(members, starts[group], starts[group + 1]))
                .toArray();
    }

    /** Puts this partition on the backend, with a factor for each group or none. */
    Backend.Groups upload(Scope scope, double @Nullable [] factors) {
        return new Backend.Groups(
                scope.vector(Arrays.stream(starts).asDoubleStream().toArray()),
                scope.vector(Arrays.stream(members).asDoubleStream().toArray()),
                scope.optionalVector(factors));
    }
}
