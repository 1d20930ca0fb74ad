package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.internal.loss.CallbackModel;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.matrix.CountedMatrix;
import dev.quasinorm.internal.matrix.ExpandedMatrix;
import dev.quasinorm.internal.matrix.FarColumns;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.BackendRequest;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.LoadedMatrix;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.Workload;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A problem's matrix on its backend, from which the smooth term of each solve is made. */
final class Design {
    /** A function of the caller's own has no matrix, so its backend is chosen as for the smallest one. */
    private static final Matrix NONE = Matrix.of(new double[1][1]);

    /** The products that {@link Matrix#of(Operator)} has taken. */
    private static final int TRANSPOSE_CHECK = 4;

    private final Matrix source;

    private final boolean intercept;
    private final Backends.Loaded loaded;
    private final @Nullable Matrix imaginarySource;
    private final @Nullable DeviceMatrix imaginary;

    private final double @Nullable [] centres;

    /** The norms from the check, which a solve that allows estimates uses whatever has been computed since. */
    private final double[] first;

    private ColumnNorms.Checked norms;

    private Design(
            Problem problem, Matrix matrix, double @Nullable [] centres, BackendRequest job, ProductBudget products) {
        source = sourceOf(problem);
        intercept = problem.hasIntercept();
        this.centres = centres;
        loaded = matrix instanceof LoadedMatrix borrowed
                ? borrowed.loaded()
                : Backends.installed().load(intercept ? matrix.withOnes() : matrix, job);
        Matrix second = problem.layout().imaginary();
        imaginarySource = second;
        DeviceMatrix part = second == null ? null : orClose(() -> backend().load(second));
        imaginary = part;
        norms = orClose(() -> ColumnNorms.checked(
                backend(),
                new CountedMatrix(matrix(), products),
                part == null ? null : new CountedMatrix(part, products)));
        first = norms.squares();
    }

    private static Matrix sourceOf(Problem problem) {
        return problem.term() instanceof Problem.Linear linear ? linear.matrix() : NONE;
    }

    /** Loads and checks a problem's matrix, or the copy of it that {@link FarColumns} calls for. */
    static Design load(Problem problem, Options options, Workload work, ProductBudget products) {
        BackendRequest job = new BackendRequest(options.backend(), options.fallback(), options.values.threads, work);
        Matrix source = sourceOf(problem);
        products.spend(source instanceof Operator ? TRANSPOSE_CHECK : 0);
        Design plain = new Design(problem, source, null, job, products);
        DeviceMatrix counted = new CountedMatrix(plain.matrix(), products);
        Optional<FarColumns> far = problem.term() instanceof Problem.Linear linear
                        && problem.hasSingleIntercept()
                        && !(source instanceof LoadedMatrix)
                ? plain.orClose(() -> FarColumns.of(
                        source,
                        linear.function().weights(),
                        plain.backend(),
                        counted,
                        plain.norms(counted, linear.function(), false)))
                : Optional.empty();
        if (far.isEmpty()) {
            return plain;
        }
        plain.close();
        return new Design(problem, far.get().matrix(), far.get().centres(), job, products);
    }

    private <T> T orClose(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    void close() {
        if (!(source instanceof LoadedMatrix)) {
            backend().close();
        }
    }

    Backend backend() {
        return loaded.backend();
    }

    DeviceMatrix matrix() {
        return loaded.matrix();
    }

    /** Returns how many solves may run at once. */
    int concurrency() {
        return matrix().isThreadSafe() && (imaginary == null || imaginary.isThreadSafe())
                ? backend().threads()
                : 1;
    }

    BackendChoice choice() {
        return new BackendChoice(loaded.requested(), loaded.used(), loaded.reason());
    }

    /** Returns the shifts under which a problem is solved. */
    Centring centring(Problem problem) {
        if (problem.term() instanceof Problem.Linear linear
                && (!linear.matrix().equals(source)
                        || !Objects.equals(linear.layout().imaginary(), imaginarySource)
                        || linear.intercept() != intercept)) {
            throw new InvalidInputException("the problem has another matrix or intercept than this workspace holds;"
                    + " derive it from the problem that the workspace was opened with");
        }
        if (centres != null && !problem.hasSingleIntercept()) {
            throw new InvalidInputException(
                    "this workspace has centred some columns for a single intercept; open one for this problem");
        }
        return problem.term() instanceof Problem.Linear linear && problem.hasSingleIntercept()
                ? Centring.of(linear.function(), centres)
                : Centring.NONE;
    }

    /** Returns a problem's f under its centring, through a view of the matrix. It lives as long as the scope. */
    Smooth smooth(
            Scope scope,
            Problem problem,
            Centring centring,
            Regularizer penalty,
            UnaryOperator<DeviceMatrix> counting,
            DeviceMatrix matrix,
            boolean estimates) {
        if (!(problem.term() instanceof Problem.Linear linear)) {
            return callback((Problem.Custom) problem.term(), penalty);
        }
        LossFunction function = centring.inward(linear.function());
        ColumnNorms.check("b", function.targets());
        VectorLayout layout = linear.layout();
        DeviceMatrix whole = counting.apply(
                layout.expanded()
                        ? matrix
                        : new ExpandedMatrix(scope, matrix, imaginary, layout.sides(), layout.width()));
        return new LinearModel(scope, whole, norms(whole, function, estimates), function, problem.ridge());
    }

    private synchronized double[] norms(DeviceMatrix whole, LossFunction function, boolean estimates) {
        double[] weights = function.predictionWeights();
        if (weights == null) {
            if (!estimates && !norms.exact()) {
                norms = new ColumnNorms.Checked(ColumnNorms.of(backend(), matrix(), null), true);
            }
            double[] squaredNorms = estimates ? first : norms.squares();
            int width = whole.columns() / squaredNorms.length;
            return width == 1 ? squaredNorms : Vectors.repeatEach(squaredNorms, width);
        }
        ColumnNorms.check("the weights", weights);
        return ColumnNorms.of(backend(), whole, weights);
    }

    private Smooth callback(Problem.Custom custom, Regularizer penalty) {
        SmoothFunction function = custom.function();
        double lipschitz = function.lipschitz().stream()
                .map(bound -> Require.positive("the Lipschitz constant", bound))
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        double lowerBound = function.lowerBound().orElse(Double.NEGATIVE_INFINITY);
        if (!(lowerBound < Double.POSITIVE_INFINITY)) {
            throw new InvalidInputException("the lower bound is " + lowerBound + ", but must be finite");
        }
        Function<double[], UnaryOperator<double[]>> hessian =
                function.hessianAt(new double[custom.size()]).isPresent()
                        ? x -> function.hessianAt(x).orElseThrow()
                        : null;
        try {
            return new CallbackModel(
                    backend(),
                    new CallbackModel.Callback(custom.size(), function::evaluate, hessian, lipschitz, lowerBound),
                    penalty);
        } catch (CallbackModel.Failure failure) {
            throw new InvalidInputException("at or near x = 0, " + failure.getMessage(), failure);
        }
    }
}
