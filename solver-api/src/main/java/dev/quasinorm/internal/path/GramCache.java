package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Gram;
import dev.quasinorm.internal.runtime.Workers;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.Resource;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrices of a batch's folds. A fold's is that of all the rows, less the share of those that it holds out.
 */
final class GramCache implements Resource {
    /** The largest Gram matrix of all the rows: about 200 MB. Beyond it, each fold computes its own. */
    private static final int LARGEST_SHARED = 4500;

    /** The rows of a Gram matrix that one task computes. */
    private static final int PANEL = 128;

    private final DenseAlgebra algebra;
    private final ColumnPool pool;
    private final Workers workers;
    private final double @Nullable [] weights;
    private final IdentityHashMap<Fold, Gram> grams = new IdentityHashMap<>();
    private Gram whole;

    /** Takes the weights of all the pool's rows, or null for ones. */
    GramCache(DenseAlgebra algebra, ColumnPool pool, double @Nullable [] weights, Workers workers) {
        this.weights = weights;
        this.algebra = algebra;
        this.pool = pool;
        this.workers = workers;
        whole = new Gram(algebra, pool);
    }

    /** Makes each fold's matrix cover the columns given for it, and the ones and the target. */
    void cover(List<Fold> folds, List<int[]> columns) {
        int[] union = {pool.ones(), pool.target()};
        for (int f = 0; f < folds.size(); f++) {
            Gram gram = grams.computeIfAbsent(folds.get(f), fold -> new Gram(algebra, pool));
            gram.cover(Vectors.union(new int[] {pool.ones(), pool.target()}, columns.get(f)));
            union = Vectors.union(union, gram.columns());
        }
        // Sharing pays only if the folds want much the same columns.
        double apart = folds.stream()
                .mapToDouble(fold -> Math.pow(of(fold).columns().length, 2))
                .sum();
        boolean shared = union.length <= LARGEST_SHARED && 1.5 * union.length * union.length < apart;
        if (shared) {
            whole.cover(union);
            workers.forEach(whole.computation(weights, PANEL), Runnable::run);
            whole.mirror();
        } else {
            whole.close();
            whole = new Gram(algebra, pool);
        }
        workers.forEach(folds, fold -> {
            Gram gram = of(fold);
            if (!shared || !gram.subtract(whole, weights, fold.heldOut(), column -> !fold.omits(column))) {
                gram.computation(fold.function().weights(), Integer.MAX_VALUE).forEach(Runnable::run);
            }
            gram.mirror();
        });
    }

    Gram of(Fold fold) {
        return Objects.requireNonNull(grams.get(fold));
    }

    /** Returns the columns that the pool must go on holding. */
    int[] columns() {
        return grams.values().stream().map(Gram::columns).reduce(whole.columns(), Vectors::union);
    }

    /** Frees the matrices of all but some folds. */
    void retain(List<Fold> wanted) {
        Set<Fold> kept = Collections.newSetFromMap(new IdentityHashMap<>());
        kept.addAll(wanted);
        List.copyOf(grams.keySet()).stream()
                .filter(fold -> !kept.contains(fold))
                .forEach(this::release);
    }

    /** Frees a fold's matrix, if it has one. */
    void release(Fold fold) {
        Optional.ofNullable(grams.remove(fold)).ifPresent(Gram::close);
    }

    @Override
    public void close() {
        grams.values().forEach(Gram::close);
        whole.close();
    }
}
