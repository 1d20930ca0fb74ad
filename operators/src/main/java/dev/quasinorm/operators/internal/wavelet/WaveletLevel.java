package dev.quasinorm.operators.internal.wavelet;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.RowSegments;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import dev.quasinorm.operators.internal.loops.Taps;
import java.util.Arrays;

/**
 * One level of a wavelet transform, along both axes in one pass. It splits a block of the given shape into a coarse
 * block and details.
 *
 * @param stride the length of a row of the coefficients, in which the details lie
 * @param coarse holds the coarse block, with no gaps between its rows
 */
record WaveletLevel(FilterBank bank, Extent block, int stride, double[] coarse) {
    /** Plans the loop from the block to the coefficients, or back. It runs over pairs of columns. */
    ReusableLoop plan(boolean adjoint, int threads) {
        return RowSegments.loop(
                block.rows(),
                block.columns() / 2,
                4.0 * bank.taps(),
                threads,
                () -> adjoint ? new Synthesis() : new Analysis());
    }

    private final class Analysis implements RowSegments.SegmentBody {
        private final Extent kept = block.coarse(1);
        private final Taps down = new Taps(bank.taps());
        private final double[] line = new double[2 * RowSegments.LONGEST + bank.taps()];

        @Override
        public void run(int row, int from, int to, double[] signal, double[] coefficients) {
            int pairs = block.columns() / 2;
            int reach = 2 * (to - from) + bank.taps() - 2;
            bank.analysisTaps(block.rows(), row, block.columns(), down);
            Arrays.fill(line, 0, reach, 0);
            down.accumulatePeriodic(signal, 0, 2 * pairs, 2 * from - bank.shift(), line, reach);
            double[] target = row < kept.rows() ? coarse : coefficients;
            int start = row * (row < kept.rows() ? kept.columns() : stride);
            decimate(bank.low(), target, start + from, to - from);
            decimate(bank.high(), coefficients, row * stride + kept.columns() + from, to - from);
            if (to == pairs && kept.columns() > pairs) {
                target[start + pairs] = 0;
                down.accumulate(signal, 2 * pairs, target, start + pairs, 1);
            }
        }

        private void decimate(double[] filter, double[] target, int at, int count) {
            Arrays.fill(target, at, at + count, 0);
            for (int t = 0; t < filter.length; t += 2) {
                double even = filter[t];
                double odd = filter[t + 1];
                for (int k = 0; k < count; k++) {
                    target[at + k] += even * line[2 * k + t] + odd * line[2 * k + t + 1];
                }
            }
        }
    }

    private final class Synthesis implements RowSegments.SegmentBody {
        private final Extent kept = block.coarse(1);
        private final Taps fromCoarse = new Taps(bank.taps());
        private final Taps fromBelow = new Taps(bank.taps());
        private final Taps fromRight = new Taps(bank.taps());
        private final double[] lows = new double[RowSegments.LONGEST + bank.taps()];
        private final double[] highs = new double[lows.length];

        @Override
        public void run(int row, int from, int to, double[] coefficients, double[] signal) {
            fromCoarse.clear();
            fromBelow.clear();
            fromRight.clear();
            bank.addSynthesisTaps(block.rows(), row, false, kept.columns(), fromCoarse);
            bank.addSynthesisTaps(block.rows(), row, true, stride, fromBelow);
            bank.addSynthesisTaps(block.rows(), row, false, stride, fromRight);
            bank.addSynthesisTaps(block.rows(), row, true, stride, fromRight);
            int pairs = block.columns() / 2;
            int margin = bank.taps() / 4;
            int reach = to - from + 2 * margin;
            Arrays.fill(lows, 0, reach, 0);
            Arrays.fill(highs, 0, reach, 0);
            fromCoarse.accumulatePeriodic(coarse, 0, pairs, from - margin, lows, reach);
            fromBelow.accumulatePeriodic(coefficients, 0, pairs, from - margin, lows, reach);
            fromRight.accumulatePeriodic(coefficients, kept.columns(), pairs, from - margin, highs, reach);
            int start = row * block.columns();
            interpolate(margin, signal, start + 2 * from, to - from);
            if (to == pairs && kept.columns() > pairs) {
                signal[start + 2 * pairs] = 0;
                fromCoarse.accumulate(coarse, pairs, signal, start + 2 * pairs, 1);
                fromBelow.accumulate(coefficients, pairs, signal, start + 2 * pairs, 1);
            }
        }

        /** Tap t carries entry k of each band to entry {@code 2 k + t - shift} of the row. */
        private void interpolate(int margin, double[] signal, int at, int count) {
            Arrays.fill(signal, at, at + 2 * count, 0);
            for (int t = 0; t < bank.taps(); t++) {
                int first = at + Math.floorMod(t - bank.shift(), 2);
                int source = margin - Math.floorDiv(t - bank.shift(), 2);
                double low = bank.low()[t];
                double high = bank.high()[t];
                for (int k = 0; k < count; k++) {
                    signal[first + 2 * k] += low * lows[source + k] + high * highs[source + k];
                }
            }
        }
    }
}
