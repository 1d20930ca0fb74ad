package dev.quasinorm.cpu;

import static dev.quasinorm.cpu.internal.runtime.CpuVector.input;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.optional;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.orOne;
import static dev.quasinorm.cpu.internal.runtime.CpuVector.output;

import dev.quasinorm.spi.Backend.Groups;
import dev.quasinorm.spi.Backend.Stationarity;
import dev.quasinorm.spi.Backend.Step;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Surrogate;
import java.nio.DoubleBuffer;
import java.util.Objects;

/**
 * The fused kernels over groups, each one pass. A group is read for its norms, and then again from the cache.
 *
 * <p>Most groups are zero and share one weight and one value, which are computed once.
 */
final class GroupKernels {
    private GroupKernels() {}

    static Step shrink(
            Surrogate surrogate,
            Groups groups,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        int n = x.length();
        int count = groups.starts().length() - 1;
        DoubleBuffer starts = input(groups.starts(), count + 1);
        DoubleBuffer members = input(groups.members(), n);
        DoubleBuffer factors = optional(groups.factors(), count);
        DoubleBuffer from = input(x, n);
        DoubleBuffer slopes = input(gradient, n);
        DoubleBuffer to = output(next, n);
        double stride = 1 / curvature;
        double strength = surrogate.lambda() * surrogate.p() * stride;
        double zeroWeight = surrogate.weight(0, 1);
        double zeroValue = surrogate.nextValue(0, 1);
        double squaredLength = 0;
        double value = 0;
        int nonzeros = 0;
        for (int g = 0; g < count; g++) {
            int begin = (int) starts.get(g);
            int end = (int) starts.get(g + 1);
            Objects.checkFromToIndex(begin, end, n);
            double squares = 0;
            double movedSquares = 0;
            for (int k = begin; k < end; k++) {
                int i = Objects.checkIndex((int) members.get(k), n);
                double t = from.get(i);
                double moved = t - slopes.get(i) * stride;
                to.put(i, moved);
                squares += t * t;
                movedSquares += moved * moved;
            }
            double factor = orOne(factors, g);
            double scale = strength * factor;
            double length = Math.sqrt(movedSquares);
            double shrunk = length;
            if (scale != 0) {
                double weight = squares == 0 ? zeroWeight : surrogate.weight(Math.sqrt(squares), 1);
                shrunk = surrogate.shrink(length, scale * weight);
            }
            double ratio = shrunk / length;
            for (int k = begin; k < end; k++) {
                int i = (int) members.get(k);
                double moved = shrunk == 0 ? 0 : to.get(i) * ratio;
                double change = moved - from.get(i);
                to.put(i, moved);
                squaredLength += change * change;
                nonzeros += moved == 0 ? 0 : 1;
            }
            value += factor * (shrunk == 0 ? zeroValue : surrogate.nextValue(shrunk, 1));
        }
        return new Step(squaredLength, surrogate.lambda() * value, nonzeros);
    }

    static Stationarity stationarity(Surrogate surrogate, Groups groups, DeviceVector x, DeviceVector gradient) {
        int n = x.length();
        int count = groups.starts().length() - 1;
        DoubleBuffer starts = input(groups.starts(), count + 1);
        DoubleBuffer members = input(groups.members(), n);
        DoubleBuffer factors = optional(groups.factors(), count);
        DoubleBuffer point = input(x, n);
        DoubleBuffer slopes = input(gradient, n);
        double zeroValue = surrogate.value(0, 1);
        double squaredResidual = 0;
        double squaredSurrogateResidual = 0;
        double squaredFreeSlope = 0;
        double penalty = 0;
        double value = 0;
        for (int g = 0; g < count; g++) {
            int begin = (int) starts.get(g);
            int end = (int) starts.get(g + 1);
            Objects.checkFromToIndex(begin, end, n);
            double norm = norm(point, n, members, begin, end);
            double factor = orOne(factors, g);
            double lambda = surrogate.lambda() * factor;
            double penaltyRate = 0;
            double surrogatePull = 0;
            if (norm != 0 && lambda != 0) {
                double term = lambda * surrogate.penalty(norm);
                penalty += term;
                penaltyRate = surrogate.p() * term / norm;
                surrogatePull = surrogate.p() * lambda * surrogate.weightedPower(norm, 1) / norm;
            }
            value += lambda * (norm == 0 ? zeroValue : surrogate.value(norm, 1));

            // Expanding these squares would save the second reading, but cancel half the digits near a solution.
            double residuals = 0;
            double surrogateResiduals = 0;
            double slopeSquares = 0;
            for (int k = begin; k < end; k++) {
                int i = (int) members.get(k);
                double t = point.get(i);
                double slope = slopes.get(i);
                double residual = norm * slope + penaltyRate * t;
                double surrogateResidual = norm * slope + surrogatePull * t;
                residuals += residual * residual;
                surrogateResiduals += surrogateResidual * surrogateResidual;
                slopeSquares += slope * slope;
            }
            squaredResidual = Math.max(squaredResidual, residuals);
            squaredSurrogateResidual = Math.max(squaredSurrogateResidual, surrogateResiduals);
            if (factor == 0) {
                squaredFreeSlope = Math.max(squaredFreeSlope, slopeSquares);
            }
        }
        return new Stationarity(
                Math.sqrt(squaredResidual),
                Math.sqrt(squaredSurrogateResidual),
                penalty,
                value,
                Math.sqrt(squaredFreeSlope));
    }

    private static double norm(DoubleBuffer entries, int n, DoubleBuffer members, int begin, int end) {
        double squares = 0;
        for (int k = begin; k < end; k++) {
            double t = entries.get(Objects.checkIndex((int) members.get(k), n));
            squares += t * t;
        }
        return Math.sqrt(squares);
    }
}
