package dev.quasinorm.internal.penalty;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.Surrogate;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A penalty on some entries, as a backend's kernels take it. It lives as long as its scope. */
public final class DevicePenalty {
    private final Scope scope;
    private final Regularizer penalty;
    private final Backend.Entries entries;
    private Backend.@Nullable Groups groups;

    /** Uploads the factors, constraints and groups of some entries, and their multipliers of epsilon if any. */
    public DevicePenalty(Scope scope, Regularizer penalty, int[] columns, double @Nullable [] smoothing) {
        this.scope = scope;
        this.penalty = penalty;
        double[] factors = penalty.isGrouped() ? null : penalty.factors();
        double[] floors = penalty.bounds().isEmpty()
                ? null
                : Arrays.stream(columns).mapToDouble(penalty.bounds()::lower).toArray();
        entries = new Backend.Entries(
                factors == null ? null : scope.vector(Vectors.pick(factors, columns)),
                smoothing == null ? null : scope.vector(Vectors.pick(smoothing, columns)),
                scope.optionalVector(floors));
        groups = uploadGroups(columns);
    }

    private Backend.@Nullable Groups uploadGroups(int[] columns) {
        if (!penalty.isGrouped()) {
            return null;
        }
        Partition partition = penalty.partition(columns);
        int[] firsts = IntStream.range(0, partition.count())
                .map(group -> columns[partition.first(group)])
                .toArray();
        double[] factors = penalty.factors();
        return partition.upload(scope, factors == null ? null : Vectors.pick(factors, firsts));
    }

    /** Reweights and shrinks, as {@link Backend#shrink} does. */
    public Pending<Backend.Step> shrink(
            Surrogate surrogate, DeviceVector x, DeviceVector gradient, double curvature, DeviceVector next) {
        return groups == null
                ? scope.backend().shrink(surrogate, entries, x, gradient, curvature, next)
                : scope.backend().shrinkGroups(surrogate, groups, x, gradient, curvature, next);
    }

    /** Measures a point, as {@link Backend#stationarity} does. */
    public Pending<Backend.Stationarity> stationarity(Surrogate surrogate, DeviceVector x, DeviceVector gradient) {
        return groups == null
                ? scope.backend().stationarity(surrogate, entries, x, gradient)
                : scope.backend().groupStationarity(surrogate, groups, x, gradient);
    }

    /**
     * Keeps fewer entries.
     *
     * @param columns those that stay
     * @param narrow cuts a vector over the old entries down to them
     */
    public void narrow(int[] columns, Consumer<DeviceVector> narrow) {
        Stream.of(entries.factors(), entries.smoothing(), entries.floors())
                .filter(Objects::nonNull)
                .forEach(narrow);
        groups = uploadGroups(columns);
    }

    /** Returns the floors, or null for none. */
    public @Nullable DeviceVector floors() {
        return entries.floors();
    }

    /** Returns the groups, or null for none. */
    public Backend.@Nullable Groups groups() {
        return groups;
    }
}
