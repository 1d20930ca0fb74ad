package dev.quasinorm.spark;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A DataFrame's features as a matrix, cached on the executors in one block for each partition, and its labels.
 *
 * <pre>{@code
 * try (SparkMatrix a = SparkMatrix.of(data, "features", "label")) {
 *     Solution fit = Quasinorm.solve(Problem.leastSquares(a, a.targets()), Penalty.lp(0.5, 3e-3));
 * }
 * }</pre>
 *
 * <p>Rows have the order in which the DataFrame first gave them. Spark rebuilds a lost block from the DataFrame, whose
 * partition may then come in any order but must have the same rows. If it has others, the solve fails with a
 * {@link dev.quasinorm.spi.BackendException} and never pairs a row with another's label or weight.
 */
public final class SparkMatrix implements Matrix, AutoCloseable {
    /** The share of the driver's heap that fetched columns may take unless told otherwise: one part in this many. */
    private static final int HEAP_SHARE = 4;

    private final Blocks blocks;
    private final int columns;
    private final long driverBytes;

    SparkMatrix(Blocks blocks, int columns, long driverBytes) {
        this.blocks = blocks;
        this.columns = columns;
        this.driverBytes = driverBytes;
    }

    /** Reads a matrix and its labels from a data frame, with a quarter of the driver's heap for cached columns. */
    public static SparkMatrix of(Dataset<Row> data, String features, String label) {
        return of(data, features, label, defaultDriverBytes());
    }

    /** Reads a matrix, its labels and a column of numbers as its {@link #weights} from a data frame. */
    public static SparkMatrix of(Dataset<Row> data, String features, String label, String weight) {
        return read(data, features, label, Objects.requireNonNull(weight, "weight"), defaultDriverBytes());
    }

    /**
     * Reads a DataFrame once and caches it, in memory or else on the executors' disks. Names match in any letter case,
     * unless {@code spark.sql.caseSensitive} is set.
     *
     * @param features the name of a column of {@code spark.ml} vectors, dense or sparse, or of arrays of numbers
     * @param label the name of a column of numbers or booleans
     * @param driverBytes how much of the driver's heap a solve may fill with the columns that it works on. Work on
     *     more columns than fit takes a pass over the cluster for each product
     * @throws InvalidInputException if a column is missing, has another type or holds a null, if rows differ in length,
     *     or if there are no entries
     * @throws dev.quasinorm.spi.BackendException if Spark fails
     */
    public static SparkMatrix of(Dataset<Row> data, String features, String label, long driverBytes) {
        if (driverBytes < 0) {
            throw new InvalidInputException("driverBytes is " + driverBytes + ", but must not be negative");
        }
        return read(data, features, label, null, driverBytes);
    }

    private static long defaultDriverBytes() {
        return Runtime.getRuntime().maxMemory() / HEAP_SHARE;
    }

    private static SparkMatrix read(
            Dataset<Row> data, String features, String label, @Nullable String weight, long driverBytes) {
        Blocks blocks = new Blocks(BlockBuilder.blocks(data, features, label, weight));
        return new SparkMatrix(blocks, blocks.metadata().columns(), driverBytes);
    }

    /** Returns a copy of the labels, in the order of the matrix's rows. */
    public double[] targets() {
        return blocks.metadata().labels();
    }

    /**
     * Returns a copy of the weights in the order of the matrix's rows, or ones if no column of weights was named. They
     * take effect only where they are passed on, as to a problem or a fit.
     */
    public double[] weights() {
        return blocks.metadata().weights();
    }

    /** Returns the work done so far, by all solves and with or without an intercept. */
    public Traffic traffic() {
        return blocks.traffic();
    }

    @Override
    public int rows() {
        return blocks.metadata().rows();
    }

    @Override
    public int columns() {
        return columns;
    }

    /** Takes one pass over the cluster. */
    @Override
    public double get(int row, int column) {
        Objects.checkIndex(row, rows());
        return new Products(blocks).apply(new int[] {Objects.checkIndex(column, columns)}, new double[] {1})[row];
    }

    /** Returns a view that shares the blocks, so that closing either matrix closes both. */
    @Override
    public SparkMatrix withOnes() {
        return new SparkMatrix(blocks, Math.addExact(columns, 1), driverBytes);
    }

    Blocks blocks() {
        return blocks;
    }

    long driverBytes() {
        return driverBytes;
    }

    /** Drops the blocks from the executors. Closing again does nothing. */
    @Override
    public void close() {
        blocks.close();
    }

    @Override
    public String toString() {
        return "distributed " + rows() + " x " + columns + " matrix";
    }
}
