package dev.quasinorm.cuda;

import dev.quasinorm.cpu.CpuProvider;
import dev.quasinorm.cuda.internal.device.CudaVector;
import dev.quasinorm.cuda.internal.device.Device;
import dev.quasinorm.cuda.internal.driver.DeviceMemory;
import dev.quasinorm.cuda.internal.driver.Pieces;
import dev.quasinorm.cuda.internal.driver.Scratch;
import dev.quasinorm.cuda.internal.kernel.Arguments;
import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.matrix.DenseDeviceMatrix;
import dev.quasinorm.cuda.internal.matrix.DenseUpload;
import dev.quasinorm.cuda.internal.matrix.SparseDeviceMatrix;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.spi.AcceleratedStep;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.HostMatrix;
import dev.quasinorm.spi.Pending;
import dev.quasinorm.spi.SampleLoss;
import dev.quasinorm.spi.Surrogate;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** The operations over vectors, each as one launch. Arguments follow the signatures in {@code native/kernels}. */
final class CudaBackend implements Backend {
    private final Device device;

    /** The two sides of a product with columns from the host. */
    private final Scratch batch;

    /** Opened at first need, since the paper's methods factor nothing. */
    private @Nullable Backend host;

    private int threads = Integer.MAX_VALUE;

    CudaBackend(Device device) {
        this.device = device;
        batch = new Scratch(device.stream(), device.limits().bandEntries());
    }

    @Override
    public String description() {
        return device.description();
    }

    @Override
    public DeviceMatrix load(Matrix matrix) {
        if (matrix instanceof DenseMatrix dense) {
            return new DenseUpload(device, dense).run();
        }
        if (matrix instanceof SparseMatrix sparse) {
            return new SparseDeviceMatrix(device, sparse, this::host);
        }
        throw new BackendUnavailableException(
                "the CUDA backend holds only dense and sparse matrices, and this is of the type "
                        + matrix.getClass().getSimpleName(),
                "leave the backend on auto",
                null);
    }

    @Override
    public DeviceVector allocate(int capacity) {
        return new CudaVector(device, capacity);
    }

    @Override
    public DenseAlgebra algebra() {
        return host().algebra();
    }

    @Override
    public int threads() {
        return host().threads();
    }

    @Override
    public void limitThreads(int most) {
        threads = most;
    }

    private Backend host() {
        device.stream().context().requireOpen();
        if (host == null) {
            host = new CpuProvider().open(0);
            host.limitThreads(threads);
        }
        return host;
    }

    /** Works in one allocation that it keeps, so that a batch waits only for its download. */
    @Override
    public void applyTransposed(DeviceMatrix matrix, HostMatrix ys, HostMatrix images) {
        int m = ys.rows();
        int n = images.rows();
        if (m != matrix.rows() || n != matrix.columns()) {
            throw new IllegalArgumentException("a transposed product with a " + matrix.rows() + " x " + matrix.columns()
                    + " matrix cannot take " + m + " entries to " + n);
        }
        int most = Math.max(1, (int) (device.limits().bandEntries() / ((long) m + n)));
        Pieces.forEach(ys.columns(), most, (first, count) -> {
            DeviceMemory room = batch.memory(((long) m + n) * count);
            long split = (long) count * m;
            device.transfers().upload(room.start(), ys.view(0, first, m, count));
            if (matrix instanceof DenseDeviceMatrix dense && dense.isOn(device)) {
                dense.applyTransposed(count, room.start(), room.at(split));
            } else {
                matrix.applyTransposed(views(room, 0, m, count), views(room, split, n, count));
            }
            device.transfers().download(room.at(split), images.view(0, first, n, count));
        });
    }

    /** Views vectors that lie side by side. */
    private List<DeviceVector> views(DeviceMemory memory, long offset, int length, int count) {
        return IntStream.range(0, count)
                .<DeviceVector>mapToObj(k -> CudaVector.view(device, memory, offset + (long) k * length, length))
                .toList();
    }

    @Override
    public void copy(DeviceVector source, DeviceVector target) {
        CudaVector.on(device, target).copyFrom(CudaVector.on(device, source));
    }

    @Override
    public void gather(DeviceVector source, int[] indices, DeviceVector target) {
        for (int index : indices) {
            Objects.checkIndex(index, source.length());
        }
        device.indexLists().gather(input(source, source.length()), indices, output(target, indices.length));
    }

    @Override
    public int[] support(DeviceVector x) {
        return device.indexLists().nonzeros(input(x, x.length()), x.length());
    }

    @Override
    public Pending<Fit> loss(Samples samples, Prediction prediction, @Nullable Prediction previous) {
        int m = prediction.values().length();
        Arguments arguments = new Arguments()
                .index(m)
                .code(code(samples.loss().kind()))
                .real(samples.loss().delta())
                .pointer(input(samples.targets(), m))
                .pointer(input(samples.weights(), m))
                .pointer(input(prediction.values(), m))
                .pointer(output(prediction.slopes(), m))
                .pointer(input(previous == null ? null : previous.values(), m))
                .pointer(input(previous == null ? null : previous.slopes(), m));
        return device.reductions().launch(Kernel.LOSS, m, arguments, 2, sums -> new Fit(sums[0], sums[1]));
    }

    @Override
    public Pending<Step> shrink(
            Surrogate surrogate,
            Entries entries,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        int n = x.length();
        Arguments arguments =
                overEntries(surrogate, entries, x, gradient).real(curvature).pointer(output(next, n));
        return device.reductions().launch(Kernel.REWEIGHT_AND_SHRINK, n, arguments, 3, CudaBackend::stepOf);
    }

    @Override
    public Pending<Stationarity> stationarity(
            Surrogate surrogate, Entries entries, DeviceVector x, DeviceVector gradient) {
        Arguments arguments = overEntries(surrogate, entries, x, gradient);
        return device.reductions().launch(Kernel.STATIONARITY, x.length(), arguments, 5, CudaBackend::stationarityOf);
    }

    @Override
    public Pending<Step> shrinkGroups(
            Surrogate surrogate,
            Groups groups,
            DeviceVector x,
            DeviceVector gradient,
            double curvature,
            DeviceVector next) {
        Arguments arguments =
                overGroups(surrogate, groups, x, gradient).real(curvature).pointer(output(next, x.length()));
        return device.reductions().launch(Kernel.SHRINK_GROUPS, count(groups), arguments, 3, CudaBackend::stepOf);
    }

    @Override
    public Pending<Stationarity> groupStationarity(
            Surrogate surrogate, Groups groups, DeviceVector x, DeviceVector gradient) {
        Arguments arguments = overGroups(surrogate, groups, x, gradient);
        return device.reductions()
                .launch(Kernel.GROUP_STATIONARITY, count(groups), arguments, 5, CudaBackend::stationarityOf);
    }

    @Override
    public Pending<AcceleratedStep.Totals> accelerate(AcceleratedStep step) {
        int n = step.current().at().length();
        Groups groups = step.groups();
        Arguments arguments = overEntries(
                        step.surrogate(),
                        step.entries(),
                        step.current().at(),
                        step.current().slopes())
                .pointer(input(step.previous().at(), n))
                .pointer(input(step.previous().slopes(), n))
                .real(step.momentum())
                .pointer(input(step.metric().diagonal(), n))
                .real(step.metric().shift())
                .real(step.metric().curvature())
                .index(step.count())
                .pointer(input(groups == null ? null : groups.starts(), step.count() + 1))
                .pointer(input(groups == null ? null : groups.members(), n))
                .pointer(output(step.next(), n));
        return device.reductions()
                .launch(
                        Kernel.ACCELERATE,
                        step.count(),
                        arguments,
                        7,
                        sums -> new AcceleratedStep.Totals(
                                sums[0], sums[1], sums[2], sums[3], sums[4], (int) sums[5], (int) sums[6]));
    }

    private static Step stepOf(double[] totals) {
        return new Step(totals[0], totals[1], (int) totals[2]);
    }

    /** The kernels put their two sums before their three maxima. */
    private static Stationarity stationarityOf(double[] totals) {
        return new Stationarity(totals[2], totals[3], totals[0], totals[1], totals[4]);
    }

    /** Returns the arguments with which both kernels of {@code penalty.cuh} begin. */
    private Arguments overEntries(Surrogate surrogate, Entries entries, DeviceVector x, DeviceVector gradient) {
        int n = x.length();
        return penaltyArguments(n, surrogate)
                .pointer(input(entries.factors(), n))
                .pointer(input(entries.smoothing(), n))
                .pointer(input(entries.floors(), n))
                .pointer(input(x, n))
                .pointer(input(gradient, n));
    }

    /** Returns the arguments with which both kernels of {@code groups.cuh} begin. */
    private Arguments overGroups(Surrogate surrogate, Groups groups, DeviceVector x, DeviceVector gradient) {
        int n = x.length();
        int count = count(groups);
        return penaltyArguments(n, surrogate)
                .index(count)
                .pointer(input(groups.starts(), count + 1))
                .pointer(input(groups.members(), n))
                .pointer(input(groups.factors(), count))
                .pointer(input(x, n))
                .pointer(input(gradient, n));
    }

    private static int count(Groups groups) {
        return groups.starts().length() - 1;
    }

    /** Returns the length of x and the kernels' {@code Surrogate}. */
    private static Arguments penaltyArguments(int n, Surrogate surrogate) {
        return new Arguments()
                .index(n)
                .struct(
                        surrogate.lambda(),
                        surrogate.p(),
                        surrogate.alpha(),
                        surrogate.epsilon(),
                        surrogate.nextEpsilon(),
                        surrogate.cap(),
                        surrogate.knot(),
                        surrogate.offset(),
                        surrogate.weight(0, 1),
                        surrogate.value(0, 1),
                        surrogate.nextValue(0, 1));
    }

    /** Returns the kernel's {@code LossKind}. A new kind of loss does not compile until it has one. */
    private static int code(SampleLoss.Kind kind) {
        return switch (kind) {
            case SQUARED -> 0;
            case LOGISTIC -> 1;
            case HUBER -> 2;
            case SQUARED_HINGE -> 3;
            case POISSON -> 4;
            case BINOMIAL -> 5;
        };
    }

    private CUdeviceptr input(@Nullable DeviceVector vector, int length) {
        return CudaVector.input(device, vector, length);
    }

    private CUdeviceptr output(DeviceVector vector, int length) {
        return CudaVector.output(device, vector, length);
    }

    @Override
    public void close() {
        device.close();
        if (host != null) {
            host.close();
        }
    }
}
