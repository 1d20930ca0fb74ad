package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.RestrictedLoss;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Workers;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Advances many paths on one resident matrix, in rounds. In each round:
 *
 * <ol>
 *   <li>The paths' candidates are copied to the pool on the host, and for the squared loss their Gram matrices grow.
 *   <li>Each path solves for its next few values of lambda among its candidates, on any thread.
 *   <li>One matrix product checks all those points against all the columns, and chooses the next candidates.
 * </ol>
 *
 * This is the batch screening of Qian and others (snpnet, 2020), for many folds and exponents at once.
 */
public final class Batch implements Resource {
    /** What the paths may keep between rounds: so many bytes, or this share of the matrix's. */
    private static final double KEPT_BYTES = 1.5e8;

    private static final double KEPT_SHARE = 0.07;

    /** The bytes up to which the pool keeps every column that it has had. */
    private static final double SMALL_POOL = 5e7;

    private final BatchData data;
    private final int[] rows;
    private final LossFunction function;
    private final int lookahead;
    private final Workers workers;
    private final ColumnPool pool;
    private final GramCache grams;
    private final List<BatchedPath> paths = new ArrayList<>();
    private final List<Fold> folds = new ArrayList<>();
    private final Set<Integer> remote = new TreeSet<>();

    /**
     * Starts with no path.
     *
     * @param rows the rows that count, in an order in which each fold's held-out rows are neighbours
     * @param lookahead how many values of lambda a path takes in a round
     */
    public Batch(BatchData data, int[] rows, int lookahead) {
        this.data = data;
        this.rows = rows;
        this.lookahead = lookahead;
        function = data.function().pick(rows);
        DenseAlgebra algebra = data.backend().algebra();
        workers = new Workers(data.backend().threads());
        pool = ColumnPool.of(algebra, data.isSparse(), data.features().columns(), function.targets());
        grams = new GramCache(algebra, pool, function.weights(), workers);
    }

    /**
     * Returns a fold.
     *
     * @param heldOut a range of places in the batch's list of rows
     * @param squaredNorms those of the standardised columns, or null if each is about the sum of the weights
     * @param ridge gives the ridge term for that sum
     */
    public Fold fold(
            ColumnPool.Rows heldOut,
            Standardization units,
            double @Nullable [] squaredNorms,
            DoubleFunction<Ridge> ridge) {
        folds.add(new Fold(pool, function, heldOut, units, squaredNorms, ridge));
        return folds.get(folds.size() - 1);
    }

    /** Adds a path, for a penalty whose lambda is one. Its first round finds the origin. */
    public BatchedPath add(Fold fold, Regularizer unit) {
        paths.add(new BatchedPath(data, fold, unit, lookahead));
        return paths.get(paths.size() - 1);
    }

    /**
     * Runs one round for some paths.
     *
     * @param progress is told whenever one has solved its points, on any thread
     */
    public void advance(List<BatchedPath> due, Runnable progress) {
        List<BatchedPath> pooled = withPool(due, (path, loss) -> {
            path.solveAhead(loss);
            progress.run();
        });
        new Screening(data, rows, workers).review(pooled);
        for (BatchedPath path : due) {
            if (!path.isPooled()) {
                try (BackendFold fold = new BackendFold(data, rows, path.fold())) {
                    path.solveAhead(fold.loss());
                    path.review(
                            k -> new double[0],
                            path.pending().stream().map(fold::heldOut).toArray(double[][]::new));
                }
                progress.run();
            }
        }
    }

    /** Returns for some paths at their origins the least lambda at which no entry leaves zero. */
    public double[] largestLambdas(List<BatchedPath> some) {
        double[] lambdas = new double[some.size()];
        withPool(some, (path, loss) -> lambdas[some.indexOf(path)] = path.largestLambda(loss));
        for (BatchedPath path : some) {
            if (!path.isPooled()) {
                try (BackendFold fold = new BackendFold(data, rows, path.fold())) {
                    lambdas[some.indexOf(path)] = path.largestLambda(fold.loss());
                }
            }
        }
        return lambdas;
    }

    /** Returns a point's predictions for the rows that a path's fold holds out. */
    public double[] heldOut(BatchedPath path, Iterate point) {
        Fold fold = path.fold();
        if (fetch(fold.columnsOf(point.entries()))) {
            return Screening.predictions(fold, List.of(point), fold.heldOut())[0];
        }
        try (BackendFold whole = new BackendFold(data, rows, fold)) {
            return whole.heldOut(point);
        }
    }

    /**
     * Gives each path a loss on the pool, and runs a task for it. If their columns do not fit, the paths leave the
     * pool instead. Returns those that stay.
     */
    private List<BatchedPath> withPool(List<BatchedPath> due, BiConsumer<BatchedPath, RestrictedLoss> task) {
        List<BatchedPath> wanting = due.stream().filter(BatchedPath::isPooled).toList();
        if (!fetch(candidates(wanting))) {
            wanting.forEach(BatchedPath::leavePool);
        }
        List<BatchedPath> pooled =
                wanting.stream().filter(BatchedPath::isPooled).toList();
        List<List<BatchedPath>> waves = waves(pooled);
        grams.retain(paths.stream()
                .filter(BatchedPath::wantsGram)
                .map(path -> path.fold())
                .toList());
        for (List<BatchedPath> wave : waves) {
            List<List<BatchedPath>> byFold =
                    byFold(wave.stream().filter(BatchedPath::wantsGram).toList());
            List<Fold> own = byFold.stream().map(some -> some.get(0).fold()).toList();
            grams.cover(own, byFold.stream().map(Batch::candidates).toList());
            // The longest tasks go first, so that the threads finish together.
            List<BatchedPath> ordered = wave.stream()
                    .sorted(Comparator.comparingInt(path -> -path.columns().length))
                    .toList();
            workers.forEach(
                    ordered,
                    path -> task.accept(path, path.pooledLoss(path.wantsGram() ? grams.of(path.fold()) : null)));
            if (waves.size() > 1) {
                // A path on all the rows keeps its Hessian, so that its steps do not depend on the other paths.
                wave.stream().filter(path -> path.fold().heldOut().count() > 0).forEach(BatchedPath::release);
                own.forEach(grams::release);
            }
        }
        return pooled;
    }

    /** Copies columns to the pool, and tells whether they fit. A large pool first evicts those no longer needed. */
    private boolean fetch(int[] columns) {
        ColumnSupply supply = new ColumnSupply(data, rows, pool, workers);
        double held = supply.bytes(pool.size());
        if (held > SMALL_POOL || !supply.hasRoom(2 * held)) {
            pool.retain(Vectors.union(columns, grams.columns()));
        }
        boolean fits = supply.fetch(columns);
        for (Fold fold : fits ? folds : List.<Fold>of()) {
            Arrays.stream(columns).filter(fold::omitIfRemote).forEach(remote::add);
        }
        return fits;
    }

    /** Returns the features that some fold had to leave out, because its rows lie too far from all the others. */
    public Set<Integer> remoteFeatures() {
        return remote;
    }

    /** Cuts paths into runs of whole folds whose Hessians and factors fit in memory together. */
    private List<List<BatchedPath>> waves(List<BatchedPath> pooled) {
        DeviceMatrix matrix = data.matrix();
        double budget = Math.max(
                KEPT_BYTES,
                KEPT_SHARE * Double.BYTES * matrix.entriesPerColumn().orElse(0) * matrix.columns());
        List<List<BatchedPath>> waves = new ArrayList<>();
        double bytes = budget;
        for (List<BatchedPath> own : byFold(pooled)) {
            double order =
                    candidates(own.stream().filter(BatchedPath::wantsGram).toList()).length;
            double needed = 1.5 * Double.BYTES * order * order
                    + own.stream().mapToDouble(BatchedPath::bytes).sum();
            if (waves.isEmpty() || bytes + needed > budget) {
                waves.add(new ArrayList<>());
                bytes = 0;
            }
            waves.get(waves.size() - 1).addAll(own);
            bytes += needed;
        }
        return waves;
    }

    private static List<List<BatchedPath>> byFold(List<BatchedPath> some) {
        return List.copyOf(some.stream()
                .collect(Collectors.groupingBy(path -> path.fold().heldOut(), LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private static int[] candidates(List<BatchedPath> some) {
        return some.stream().map(BatchedPath::columns).reduce(new int[0], Vectors::union);
    }

    @Override
    public void close() {
        workers.close();
        paths.forEach(BatchedPath::close);
        grams.close();
        pool.close();
    }
}
