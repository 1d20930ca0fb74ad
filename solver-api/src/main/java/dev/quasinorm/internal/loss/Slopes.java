package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The slopes of f in the entries that may join a working set. They may cover the set's own entries too.
 *
 * @param entries the entry of each slope, or null if there is a slope for each of the n entries in turn
 */
public record Slopes(int @Nullable [] entries, double[] values) {
    /** Returns the entry at a place. */
    public int entry(int place) {
        return entries == null ? place : entries[place];
    }

    /** Returns the entries at some places. */
    public int[] entries(int[] places) {
        return entries == null ? places : Vectors.pick(entries, places);
    }

    /** Returns the slopes of some of the entries. */
    public double[] of(int[] some) {
        return Vectors.pick(values, entries == null ? some : Vectors.placesOf(some, entries));
    }

    /** Returns for each place how steeply f falls as its entry or group leaves zero. */
    public IntToDoubleFunction descentRates(Regularizer penalty) {
        return entries == null ? penalty.descentRates(values) : penalty.descentRates(entries, values);
    }
}
