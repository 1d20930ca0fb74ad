package dev.quasinorm.spi;

import dev.quasinorm.spi.AcceleratedStep.Totals;
import dev.quasinorm.spi.Backend.Entries;
import dev.quasinorm.spi.Backend.Groups;
import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The host's loop for an {@link AcceleratedStep}. Most entries are zero and stay so, and take no power or division. */
final class AcceleratedLoop {
    private final Surrogate surrogate;
    private final double momentum;
    private final double shift;
    private final double curvature;
    private final double strength;
    private final double zeroWeight;
    private final int n;
    private final DoubleBuffer x;
    private final DoubleBuffer g;
    private final DoubleBuffer lastX;
    private final DoubleBuffer lastG;
    private final DoubleBuffer diagonal;
    private final DoubleBuffer next;
    private final @Nullable DoubleBuffer factors;
    private final @Nullable DoubleBuffer units;
    private final @Nullable DoubleBuffer floors;
    private final @Nullable DoubleBuffer starts;
    private final @Nullable DoubleBuffer members;

    private double squaredLength;
    private double slope;
    private double penaltyChange;
    private double cross;
    private double squaredViolation;
    private int nonzeros;
    private int changes;

    AcceleratedLoop(AcceleratedStep step, Function<DeviceVector, DoubleBuffer> view, DoubleBuffer next) {
        surrogate = step.surrogate();
        momentum = step.momentum();
        shift = step.metric().shift();
        curvature = step.metric().curvature();
        strength = surrogate.lambda() * surrogate.p();
        zeroWeight = surrogate.weight(0, 1);
        n = step.current().at().length();
        x = whole(view, step.current().at());
        g = whole(view, step.current().slopes());
        lastX = whole(view, step.previous().at());
        lastG = whole(view, step.previous().slopes());
        diagonal = whole(view, step.metric().diagonal());
        this.next = next;
        Entries entries = step.entries();
        factors = entries.factors() == null ? null : whole(view, entries.factors());
        units = entries.smoothing() == null ? null : whole(view, entries.smoothing());
        floors = entries.floors() == null ? null : whole(view, entries.floors());
        Groups groups = step.groups();
        starts = groups == null ? null : view.apply(groups.starts());
        members = groups == null ? null : whole(view, groups.members());
    }

    private DoubleBuffer whole(Function<DeviceVector, DoubleBuffer> view, DeviceVector vector) {
        if (vector.length() != n) {
            throw new IllegalArgumentException("expected " + n + " entries, but the vector has " + vector.length());
        }
        return view.apply(vector);
    }

    Totals run(int from, int to) {
        for (int k = from; k < to; k++) {
            if (starts == null || members == null) {
                stepEntry(k);
            } else {
                stepGroup(members, (int) starts.get(k), (int) starts.get(k + 1));
            }
        }
        return new Totals(squaredLength, slope, penaltyChange, cross, squaredViolation, nonzeros, changes);
    }

    private void stepEntry(int i) {
        double scale = diagonal.get(i) + shift;
        double from = x.get(i);
        double strength = strength(i, curvature * scale);
        double w = weight(i, Math.abs(from));
        double to = Math.abs(strength) <= w ? 0 : (strength - Math.copySign(w, strength)) / (curvature * scale);
        to = floors == null ? to : Math.max(floors.get(i), to);
        include(i, scale, w, Math.abs(from), Math.abs(to), move(i, to), Math.abs(to) - Math.abs(from));
    }

    private void stepGroup(DoubleBuffer indices, int begin, int end) {
        Objects.checkFromToIndex(begin, end, n);
        int first = Objects.checkIndex((int) indices.get(begin), n);
        double scale = diagonal.get(first) + shift;
        double squares = 0;
        double pullSquares = 0;
        for (int k = begin; k < end; k++) {
            int i = Objects.checkIndex((int) indices.get(k), n);
            double strength = strength(i, curvature * scale);
            next.put(i, strength);
            squares += x.get(i) * x.get(i);
            pullSquares += strength * strength;
        }
        double from = squares == 0 ? 0 : Math.sqrt(squares);
        double w = weight(first, from);
        double to = pullSquares <= w * w ? 0 : (Math.sqrt(pullSquares) - w) / (curvature * scale);
        double ratio = to == 0 ? 0 : to / Math.sqrt(pullSquares);
        double moved = 0;
        double squaresChange = 0;
        for (int k = begin; k < end; k++) {
            int i = (int) indices.get(k);
            double entry = to == 0 ? 0 : ratio * next.get(i);
            squaresChange += (entry - x.get(i)) * (entry + x.get(i));
            moved += move(i, entry);
        }
        include(first, scale, w, from, to, moved, squaresChange == 0 ? 0 : squaresChange / (to + from));
    }

    private double ahead(int i) {
        return x.get(i) + momentum * (x.get(i) - lastX.get(i));
    }

    /** Returns h v. */
    private double strength(int i, double h) {
        return h * ahead(i) - (g.get(i) + momentum * (g.get(i) - lastG.get(i)));
    }

    private double weight(int i, double size) {
        double scaled = factors == null ? strength : strength * factors.get(i);
        if (scaled == 0) {
            return 0;
        }
        return scaled * (size == 0 ? zeroWeight : surrogate.weight(units == null ? size : size / units.get(i), 1));
    }

    /** Writes an entry, and returns its squared distance from y. */
    private double move(int i, double to) {
        next.put(i, to);
        double step = to - x.get(i);
        slope += g.get(i) * step;
        cross += (g.get(i) - lastG.get(i)) * step;
        double distance = to - ahead(i);
        return distance * distance;
    }

    private void include(int i, double scale, double w, double from, double to, double moved, double growth) {
        if (moved != 0) {
            double barrier = weight(i, 0);
            double ratio = barrier == 0 ? 0 : curvature * scale / barrier;
            squaredLength += scale * moved;
            squaredViolation += ratio * ratio * moved;
        }
        penaltyChange += growth == 0 ? 0 : w * growth;
        nonzeros += to == 0 ? 0 : 1;
        changes += (to == 0) == (from == 0) ? 0 : 1;
    }
}
