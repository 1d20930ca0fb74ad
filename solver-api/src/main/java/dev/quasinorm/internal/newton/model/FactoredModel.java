package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.loss.ColumnLoss;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.HostMatrix;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model that stores its Hessian and that Hessian's Cholesky factor, and updates both as entries come and go. It is
 * the one place that picks {@link ActiveSet}, {@link SupportNewton} or {@link BlockNewton}.
 */
public final class FactoredModel implements QuadraticModel {
    /** A rough minimiser on groups lowers the violation to this share. */
    private static final double REDUCTION = 0.02;

    private Scope scope;

    /** Both triangles of the Hessian on the entries held, in its top left corner. */
    private HostMatrix storage;

    private Cholesky factor;
    private int[] held = {};
    private ColumnLoss.@Nullable RestrictedHessian source;

    /** Starts with no entry. */
    public FactoredModel(Backend backend) {
        scope = new Scope(backend);
        storage = scope.matrix(0, 0);
        factor = new Cholesky(scope, storage);
    }

    @Override
    public void refresh(ColumnLoss loss, double damping) {
        source = loss.hessian(damping);
        held = new int[0];
        factor.clear();
    }

    @Override
    public double[] minimize(ColumnLoss loss, ModelProblem problem, Monitor monitor) {
        HostMatrix hessian = hessian(loss, problem.entries());
        // A quadratic is its own model, so no later one would correct a rough minimiser.
        boolean rough = problem.rough() && !loss.scale().isQuadratic();
        try (Scope inner = new Scope(scope.backend())) {
            if (problem.penalty().isGrouped()) {
                BlockNewton newton = new BlockNewton(new StoredHessian(inner, hessian), problem);
                return rough ? newton.approach(REDUCTION, monitor) : newton.minimize(monitor);
            }
            if (problem.penalty().shape().isLinear()) {
                return new ActiveSet(inner, hessian, factor, problem).minimize(monitor);
            }
            SupportNewton newton = new SupportNewton(inner, hessian, factor, problem);
            return rough ? newton.approach(monitor) : newton.minimize(monitor);
        }
    }

    /** Returns both triangles of the Hessian on some entries. Only the rows of those that are new are computed. */
    public HostMatrix hessian(ColumnLoss loss, int[] entries) {
        int order = entries.length;
        int known = retain(entries);
        if (order > storage.rows()) {
            grow(known, Math.min(loss.scale().size(), order + order / 2 + 32));
        }
        HostMatrix hessian = storage.corner(order, order);
        if (known < order) {
            // A constant Hessian outlives the loss that began it, as when a fold changes between rows and a Gram
            // matrix.
            (loss.scale().isQuadratic() ? loss.hessian(0) : Objects.requireNonNull(source))
                    .write(entries, known, hessian);
            Symmetric.mirror(hessian, known);
        }
        held = entries;
        return hessian;
    }

    /** Keeps the entries with which a list begins, as far as they are held in that order. Returns their number. */
    private int retain(int[] entries) {
        int[] places = new int[held.length];
        int count = 0;
        for (int place = 0; place < held.length && count < entries.length; place++) {
            if (held[place] == entries[count]) {
                places[count++] = place;
            }
        }
        if (count < held.length) {
            int[] kept = Arrays.copyOf(places, count);
            double[] column = new double[held.length];
            for (int j = 0; j < count; j++) {
                storage.corner(held.length, held.length).readColumn(kept[j], column);
                storage.corner(count, count).writeColumn(j, Vectors.pick(column, kept));
            }
            factor.renumber(kept);
            held = Vectors.pick(held, kept);
        }
        return count;
    }

    private void grow(int known, int capacity) {
        Scope larger = new Scope(scope.backend());
        Scope unused = larger;
        try {
            HostMatrix room = larger.matrix(capacity, capacity);
            for (int j = 0; j < known; j++) {
                room.buffer().put(room.index(0, j), storage.buffer(), storage.index(0, j), known);
            }
            factor = factor.copyFor(larger, room);
            storage = room;
            unused = scope;
            scope = larger;
        } finally {
            unused.close();
        }
    }

    @Override
    public boolean raiseDiagonal(double share) {
        for (int k = 0; k < held.length; k++) {
            storage.set(k, k, (1 + share) * storage.get(k, k));
        }
        factor.clear();
        return true;
    }

    @Override
    public void close() {
        scope.close();
    }
}
