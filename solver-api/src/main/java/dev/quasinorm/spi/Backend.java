package dev.quasinorm.spi;

import dev.quasinorm.data.Matrix;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Storage and kernels on one device.
 *
 * <p>Operations take effect in the order of the calls, and the same calls give the same bits. A kernel sets the length
 * of each output, which must not be an input. Kernels allocate no vectors, and pass NaN on into their scalars. One
 * thread uses a backend at a time, though not always the same one; separate backends are independent. A failure of the
 * device is a {@link BackendException}.
 */
public interface Backend extends AutoCloseable {
    /** Names the device and its libraries in one line. */
    String description();

    /**
     * Makes a matrix available for products.
     *
     * @throws BackendUnavailableException if it does not fit, with room for a solve's vectors
     */
    DeviceMatrix load(Matrix matrix);

    /** Allocates a vector of zeros whose length is its capacity. */
    DeviceVector allocate(int capacity);

    /** Returns factorisations and products for matrices small enough for the host. It closes with this backend. */
    DenseAlgebra algebra();

    /** Returns how many threads may use {@link #algebra} at once, each on its own matrices. */
    default int threads() {
        return 1;
    }

    /** Computes on at most so many of the host's threads from now on. It must come before a matrix is loaded. */
    default void limitThreads(int most) {}

    /** Computes {@code images = A' ys} for columns on the host, sharing passes over A and waiting once if it can. */
    default void applyTransposed(DeviceMatrix matrix, HostMatrix ys, HostMatrix images) {
        List<DeviceVector> inputs = new ArrayList<>();
        List<DeviceVector> outputs = new ArrayList<>();
        try {
            double[] column = new double[ys.rows()];
            for (int k = 0; k < ys.columns(); k++) {
                inputs.add(allocate(ys.rows()));
                outputs.add(allocate(images.rows()));
                ys.readColumn(k, column);
                inputs.get(k).write(column);
            }
            matrix.applyTransposed(inputs, outputs);
            for (int k = 0; k < ys.columns(); k++) {
                images.writeColumn(k, outputs.get(k).read());
            }
        } finally {
            inputs.forEach(DeviceVector::close);
            outputs.forEach(DeviceVector::close);
        }
    }

    /** Computes {@code target = source}. */
    void copy(DeviceVector source, DeviceVector target);

    /** Computes {@code target_k = source[indices[k]]}, for at most as many indices as {@code source} has entries. */
    void gather(DeviceVector source, int[] indices, DeviceVector target);

    /** Returns the indices of the nonzero entries in increasing order, and waits. */
    int[] support(DeviceVector x);

    /**
     * Evaluates a loss and its derivative at the predictions {@code z = A x}: {@code slopes_i = w_i loss'(z_i, y_i)}.
     *
     * @param previous the last iterate's predictions and slopes, or null to leave {@link Fit#secant} zero
     */
    Pending<Fit> loss(Samples samples, Prediction prediction, @Nullable Prediction previous);

    /**
     * Reweights and shrinks in one pass: the paper's step 1a. With {@code v = x - gradient / curvature} and
     * {@code s_i = surrogate.weight(x_i, e_i)}, it computes
     *
     * <pre>next_i = max(floor_i, surrogate.shrink(v_i, lambda p c_i s_i / curvature))</pre>
     *
     * An entry with {@code c_i = 0} is not shrunk, whatever its weight.
     */
    Pending<Step> shrink(
            Surrogate surrogate,
            Entries entries,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next);

    /** Measures how far x is from stationary, for the penalty itself and for its surrogate. */
    Pending<Stationarity> stationarity(Surrogate surrogate, Entries entries, DeviceVector x, DeviceVector gradient);

    /**
     * Takes the step of {@link #shrink} for a penalty on the Euclidean norms of groups. With {@code s_g =
     * surrogate.weight(|x_g|, 1)}, each group keeps the direction of {@code v_g} and takes the length
     *
     * <pre>|next_g| = surrogate.shrink(|v_g|, lambda p c_g s_g / curvature)</pre>
     *
     * {@link Step#nonzeros} still counts entries. The default computes on the host.
     */
    default Pending<Step> shrinkGroups(
            Surrogate surrogate,
            Groups groups,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        return Pending.of(new HostGroupKernels(surrogate, groups, x, gradient).shrink(curvature, next));
    }

    /**
     * Measures {@link #stationarity} for groups, with norms in the place of sizes. A group's residual is the norm of
     * {@code |x_g| g_g + lambda p c_g |x_g|^(p - 1) x_g}, and its free slope that of {@code g_g}. The default
     * computes on the host.
     */
    default Pending<Stationarity> groupStationarity(
            Surrogate surrogate, Groups groups, DeviceVector x, DeviceVector gradient) {
        return Pending.of(new HostGroupKernels(surrogate, groups, x, gradient).stationarity());
    }

    /** Takes a step with momentum in one pass, over entries or groups. The default computes on the host. */
    default Pending<AcceleratedStep.Totals> accelerate(AcceleratedStep step) {
        double[] next = new double[step.current().at().length()];
        AcceleratedStep.Totals totals =
                step.onHost(vector -> DoubleBuffer.wrap(vector.read()), DoubleBuffer.wrap(next), 0, step.count());
        step.next().write(next);
        return Pending.of(totals);
    }

    /** Frees everything that this backend handed out, even after a failure. Closing again does nothing. */
    @Override
    void close();

    /**
     * The data of {@code f = sum_i w_i loss(z_i, y_i)}.
     *
     * @param loss the loss of one sample
     * @param targets y
     * @param weights w, or null for ones
     */
    record Samples(
            SampleLoss loss, DeviceVector targets, @Nullable DeviceVector weights) {}

    /**
     * A point as the samples see it.
     *
     * @param values z, which {@link #loss} reads
     * @param slopes the derivative of f by z, which {@link #loss} writes
     */
    record Prediction(DeviceVector values, DeviceVector slopes) {}

    /**
     * What differs between the entries of x.
     *
     * @param factors c, which multiplies each entry's penalty, or null for ones
     * @param smoothing e, which multiplies each entry's epsilon, or null for ones
     * @param floors each entry's lower bound, zero or minus infinity, or null for none
     */
    record Entries(
            @Nullable DeviceVector factors,
            @Nullable DeviceVector smoothing,
            @Nullable DeviceVector floors) {}

    /**
     * A partition of the entries of x into groups, none of them empty. The indices are whole numbers.
     *
     * @param starts for each group its first place in {@code members}, and last the length of x
     * @param members every index of x once, group after group
     * @param factors c, which multiplies each group's penalty, or null for ones
     */
    record Groups(
            DeviceVector starts,
            DeviceVector members,
            @Nullable DeviceVector factors) {}

    /**
     * The scalars of {@link #loss}.
     *
     * @param value f
     * @param secant the change in predictions times the change in slopes. It equals the paper's {@code dx' dg}, so the
     *     spectral step needs no gradient
     */
    record Fit(double value, double secant) {}

    /**
     * The scalars of {@link #shrink}.
     *
     * @param squaredLength {@code |next - x|^2}
     * @param surrogate {@code lambda sum c_i surrogate.nextValue(next_i, e_i)}
     * @param nonzeros how many entries of {@code next} are not zero
     */
    record Step(double squaredLength, double surrogate, int nonzeros) {}

    /**
     * The scalars of {@link #stationarity}. All are zero for an empty vector.
     *
     * @param residual {@code max |x_i g_i + lambda p c_i |x_i|^p|}
     * @param surrogateResidual {@code max |x_i g_i + lambda p c_i s_i |x_i|^alpha|}, where zero entries give zero
     * @param penalty {@code lambda sum c_i |x_i|^p}
     * @param surrogate {@code lambda sum c_i surrogate.value(x_i, e_i)}
     * @param freeSlope the steepest feasible slope among entries with {@code c_i = 0}, which the residuals miss at
     *     zero: {@code max |g_i|}, counting only {@code -g_i} where x_i is on its floor
     */
    record Stationarity(
            double residual, double surrogateResidual, double penalty, double surrogate, double freeSlope) {}
}
