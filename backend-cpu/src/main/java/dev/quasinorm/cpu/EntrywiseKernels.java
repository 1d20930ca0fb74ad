package dev.quasinorm.cpu;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.optional;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.orOne;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;

import dev.quasinorm.spi.Backend.Entries;
import dev.quasinorm.spi.Backend.Fit;
import dev.quasinorm.spi.Backend.Prediction;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.Backend.Stationarity;
import dev.quasinorm.spi.Backend.Step;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.SampleLoss;
import dev.quasinorm.spi.Surrogate;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The fused elementwise kernels, each one pass over its vectors.
 *
 * <p>Powers dominate their cost. Most entries are zero and share one weight and one value, which are computed once.
 */
final class EntrywiseKernels {
    /**
     * The losses that are added up apart. In one long sum, like terms round alike, by more than a line search allows.
     */
    private static final int RUN = 256;

    private EntrywiseKernels() {}

    static Fit loss(Samples samples, Prediction prediction, @Nullable Prediction previous) {
        int m = samples.targets().length();
        SampleLoss loss = samples.loss();
        DoubleBuffer targets = input(samples.targets(), m);
        DoubleBuffer weights = optional(samples.weights(), m);
        DoubleBuffer values = input(prediction.values(), m);
        DoubleBuffer slopes = output(prediction.slopes(), m);
        DoubleBuffer oldValues = previous == null ? values : input(previous.values(), m);
        DoubleBuffer oldSlopes = previous == null ? slopes : input(previous.slopes(), m);
        int length = Math.min(RUN, m);
        double[] z = new double[length];
        double[] y = new double[length];
        double[] w = new double[length];
        double[] own = new double[length];
        double[] terms = new double[length];
        Arrays.fill(w, 1);
        double value = 0;
        double secant = 0;
        for (int first = 0; first < m; first += RUN) {
            int count = Math.min(RUN, m - first);
            values.get(first, z, 0, count);
            targets.get(first, y, 0, count);
            if (weights != null) {
                weights.get(first, w, 0, count);
            }
            loss.evaluate(z, y, w, own, terms, 0, count);
            slopes.put(first, own, 0, count);
            double run = 0;
            for (int i = 0; i < count; i++) {
                run += terms[i];
                secant += (z[i] - oldValues.get(first + i)) * (own[i] - oldSlopes.get(first + i));
            }
            value += run;
        }
        return new Fit(value, previous == null ? 0 : secant);
    }

    static Step shrink(
            Surrogate surrogate,
            Entries entries,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        int n = x.length();
        DoubleBuffer from = input(x, n);
        DoubleBuffer slopes = input(gradient, n);
        DoubleBuffer factors = optional(entries.factors(), n);
        DoubleBuffer smoothing = optional(entries.smoothing(), n);
        DoubleBuffer floors = optional(entries.floors(), n);
        DoubleBuffer to = output(next, n);
        double stride = 1 / curvature;
        double strength = surrogate.lambda() * surrogate.p() * stride;
        double zeroWeight = surrogate.weight(0, 1);
        double zeroValue = surrogate.nextValue(0, 1);
        double squaredLength = 0;
        double value = 0;
        int nonzeros = 0;
        for (int i = 0; i < n; i++) {
            double t = from.get(i);
            double factor = orOne(factors, i);
            double e = orOne(smoothing, i);
            double moved = t - slopes.get(i) * stride;
            if (factor != 0) {
                double weight = t == 0 && e == 1 ? zeroWeight : surrogate.weight(t, e);
                moved = surrogate.shrink(moved, strength * factor * weight);
            }
            if (floors != null) {
                moved = Math.max(floors.get(i), moved);
            }
            to.put(i, moved);
            squaredLength += (moved - t) * (moved - t);
            value += factor * (moved == 0 && e == 1 ? zeroValue : surrogate.nextValue(moved, e));
            nonzeros += moved == 0 ? 0 : 1;
        }
        return new Step(squaredLength, surrogate.lambda() * value, nonzeros);
    }

    static Stationarity stationarity(Surrogate surrogate, Entries entries, DeviceVector x, DeviceVector gradient) {
        int n = x.length();
        DoubleBuffer point = input(x, n);
        DoubleBuffer slopes = input(gradient, n);
        DoubleBuffer factors = optional(entries.factors(), n);
        DoubleBuffer smoothing = optional(entries.smoothing(), n);
        DoubleBuffer floors = optional(entries.floors(), n);
        double zeroValue = surrogate.value(0, 1);
        double residual = 0;
        double surrogateResidual = 0;
        double penalty = 0;
        double value = 0;
        double freeSlope = 0;
        for (int i = 0; i < n; i++) {
            double t = point.get(i);
            double slope = slopes.get(i);
            double lambda = surrogate.lambda() * orOne(factors, i);
            double e = orOne(smoothing, i);
            double term = 0;
            double penaltyTerm = 0;
            if (t != 0) {
                term = lambda * surrogate.penalty(t);
                penaltyTerm = lambda * surrogate.weightedPower(t, e);
            }
            residual = Math.max(residual, Math.abs(t * slope + surrogate.p() * term));
            surrogateResidual = Math.max(surrogateResidual, Math.abs(t * slope + surrogate.p() * penaltyTerm));
            penalty += term;
            value += lambda * (t == 0 && e == 1 ? zeroValue : surrogate.value(t, e));
            if (factors != null && factors.get(i) == 0) {
                freeSlope = Math.max(freeSlope, floors != null && t == floors.get(i) ? -slope : Math.abs(slope));
            }
        }
        return new Stationarity(residual, surrogateResidual, penalty, value, freeSlope);
    }
}
