package dev.quasinorm.operators.internal.wavelet;

import dev.quasinorm.operators.internal.fft.Fft;
import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.loops.Taps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The basis functions of a wavelet transform along one axis, level by level, and how each spreads its energy over the
 * samples or the frequencies. Shifts of one function share its storage and its spectrum. Only those that meet the end
 * of an odd line differ.
 */
final class AxisBasis {
    private final FilterBank bank;
    private final int n;
    private final @Nullable Fft fft;
    private final double[] sums;
    private final boolean[] touched;
    private final int[] places;
    private List<Shifted> coarse;

    /** A function by its nonzero values and their distances from its start, modulo the length. */
    private record Waveform(int[] distances, double[] values) {}

    private record Shifted(int start, Waveform waveform) {}

    /** Shares that add up to one, by their distances from a start, modulo the length. */
    record Energy(int start, int[] distances, double[] shares) {
        @SuppressWarnings("ReferenceEquality") // Equal shares are found when they are made, and then are one array.
        boolean isSameAs(Energy other) {
            return start == other.start && shares == other.shares;
        }

        double dot(double[] weights) {
            double sum = 0;
            for (int k = 0; k < shares.length; k++) {
                sum += shares[k] * weights[wrap(start + distances[k], weights.length)];
            }
            return sum;
        }

        double[] combineRows(double[] weights, int length) {
            Taps taps = new Taps(shares.length);
            for (int k = 0; k < shares.length; k++) {
                taps.add(wrap(start + distances[k], weights.length / length) * length, shares[k]);
            }
            double[] row = new double[length];
            taps.accumulate(weights, 0, row, 0, length);
            return row;
        }
    }

    AxisBasis(FilterBank bank, int n, boolean spectral) {
        this.bank = bank;
        this.n = n;
        fft = spectral ? Fft.of(n, false, 1) : null;
        sums = new double[n];
        touched = new boolean[n];
        places = new int[n];
        Waveform unit = new Waveform(new int[] {0}, new double[] {1});
        coarse = IntStream.range(0, n).mapToObj(i -> new Shifted(i, unit)).toList();
    }

    private static int wrap(int index, int length) {
        return index < length ? index : index - length;
    }

    /** Goes down one level, and returns the energies of its coarse functions and then of its details. */
    List<Energy> split() {
        Taps taps = new Taps(bank.taps());
        List<Shifted> functions = new ArrayList<>();
        List<Energy> energies = new ArrayList<>();
        for (int k = 0; k < coarse.size(); k++) {
            bank.analysisTaps(coarse.size(), k, 1, taps);
            Shifted function = combine(taps);
            Waveform last = k == 0 ? null : functions.get(k - 1).waveform;
            if (last != null
                    && Arrays.equals(last.distances, function.waveform.distances)
                    && Arrays.equals(last.values, function.waveform.values)) {
                Energy same = energies.get(k - 1);
                functions.add(new Shifted(function.start, last));
                energies.add(fft == null ? new Energy(function.start, same.distances, same.shares) : same);
            } else {
                functions.add(function);
                energies.add(energy(function));
            }
        }
        coarse = functions.subList(0, FilterBank.coarseLength(coarse.size()));
        return energies;
    }

    private Shifted combine(Taps taps) {
        int count = 0;
        for (int t = 0; t < taps.count(); t++) {
            Shifted term = coarse.get(taps.offset(t));
            for (int k = 0; k < term.waveform.values.length; k++) {
                int place = wrap(term.start + term.waveform.distances[k], n);
                if (!touched[place]) {
                    touched[place] = true;
                    places[count++] = place;
                }
                sums[place] += taps.weight(t) * term.waveform.values[k];
            }
        }
        Waveform waveform = new Waveform(new int[count], new double[count]);
        for (int k = 0; k < count; k++) {
            waveform.distances[k] = wrap(places[k] - places[0] + n, n);
            waveform.values[k] = sums[places[k]];
            sums[places[k]] = 0;
            touched[places[k]] = false;
        }
        return new Shifted(places[0], waveform);
    }

    private Energy energy(Shifted function) {
        Waveform waveform = function.waveform;
        if (fft == null) {
            return new Energy(
                    function.start,
                    waveform.distances,
                    Arrays.stream(waveform.values).map(v -> v * v).toArray());
        }
        double[] line = new double[2 * n];
        for (int k = 0; k < waveform.values.length; k++) {
            line[2 * waveform.distances[k]] = waveform.values[k] / Math.sqrt(n);
        }
        fft.run(line);
        return new Energy(0, IntStream.range(0, n).toArray(), Phasors.squaredModuli(line));
    }
}
