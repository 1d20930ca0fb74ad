package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.loss.CallbackModel;
import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.matrix.CountedMatrix;
import dev.quasinorm.internal.matrix.SharedPasses;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.ProductBudget;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.WorkspaceLock;
import dev.quasinorm.internal.solve.Minimizer;
import dev.quasinorm.internal.solve.SolveResult;
import dev.quasinorm.spi.DeviceMatrix;
import dev.quasinorm.spi.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A matrix kept on its backend, for many solves: other penalties, starts, right-hand sides or sample weights.
 *
 * <p>Closing frees the backend's memory. Solves on one workspace take turns; open one for each thread that should run
 * at the same time. A listener must not use the workspace that calls it.
 */
public final class Workspace implements AutoCloseable {
    /** Enough solves for a matrix-matrix product to run at full speed. Each holds its own working set meanwhile. */
    private static final int MOST_TOGETHER = 32;

    /** The unknowns and samples that solves may always have among them: some hundreds of megabytes of vectors. */
    private static final double AFFORDABLE = 1 << 22;

    /** Beyond that they may have one for this many entries of the matrix, and add a sixth to its memory. */
    private static final int ENTRIES_EACH = 64;

    private final Design design;
    private final WorkspaceLock lock = new WorkspaceLock();

    Workspace(Problem problem, Options options, Workload work) {
        this(problem, options, work, new ProductBudget(options.values.maxProducts));
    }

    Workspace(Problem problem, Options options, Workload work, ProductBudget products) {
        try {
            design = Design.load(problem, options, work, products);
        } catch (ProductBudget.Exhausted exhausted) {
            throw tooFew(products);
        }
    }

    private static InvalidInputException tooFew(ProductBudget products) {
        return new InvalidInputException(
                "the limit of " + products.limit() + " products does not cover setting up this problem; raise it");
    }

    /** Returns the backend that was asked for and the one that holds the matrix. */
    public BackendChoice backend() {
        return design.choice();
    }

    /**
     * Solves as {@link Quasinorm#solve} does, on this workspace's backend whatever the options ask for.
     *
     * @throws InvalidInputException if the problem differs from the workspace's in its matrix or its intercept
     */
    public Solution solve(Problem problem, Penalty penalty, Options options) {
        Request request = Request.of(problem, penalty, options);
        return solve(request, request.startMonitor());
    }

    /**
     * Solves several problems on this matrix, such as one for each right-hand side. They share their passes over it,
     * which pays when the matrix is large, and on the CPU they use all the cores.
     *
     * <p>The results may differ by rounding from those of separate solves. Up to 32 solves advance together (fewer if
     * their vectors are long), and each one's times and time limit include its companions' work. The listener is called
     * by threads of the library, one at a time. To stop them all, interrupt the thread that called this method.
     */
    public List<Solution> solveAll(List<Problem> problems, Penalty penalty, Options options) {
        Object turn = new Object();
        Options serial = options.withListener(progress -> {
            synchronized (turn) {
                options.values.listener.accept(progress);
            }
        });
        List<Request> requests = problems.stream()
                .map(problem -> Request.of(problem, penalty, serial))
                .toList();
        Solution[] solutions = new Solution[requests.size()];
        int together = together(problems.stream()
                .mapToInt(problem -> problem.layout().width())
                .max()
                .orElse(1));
        for (int first = 0; first < solutions.length; first += together) {
            List<Consumer<DeviceMatrix>> solves = new ArrayList<>();
            for (int k : IntStream.range(first, Math.min(solutions.length, first + together))
                    .toArray()) {
                Request request = requests.get(k);
                solves.add(matrix -> solutions[k] = lock.assist(() -> solve(request, request.startMonitor(), matrix)));
            }
            lock.run(() -> SharedPasses.run(design.matrix(), design.concurrency(), solves));
        }
        return List.of(solutions);
    }

    private int together(int width) {
        DeviceMatrix matrix = design.matrix();
        double allowance = Math.max(AFFORDABLE, matrix.entriesPerColumn().orElse(0) * matrix.columns() / ENTRIES_EACH);
        return (int) Math.max(
                1, Math.min(MOST_TOGETHER, allowance / width / ((double) matrix.rows() + matrix.columns())));
    }

    Solution solve(Request request, Monitor monitor) {
        return lock.take(() -> solve(request, monitor, design.matrix()));
    }

    private Solution solve(Request request, Monitor monitor, DeviceMatrix matrix) {
        try (Scope scope = new Scope(design.backend())) {
            Centring centring = design.centring(request.problem());
            Smooth f = design.smooth(
                    scope,
                    request.problem(),
                    centring,
                    request.regularizer(),
                    whole -> new CountedMatrix(whole, monitor.products()),
                    matrix,
                    request.allowsEstimates());
            monitor.beginStart();
            SolveResult result =
                    Minimizer.minimize(f, request.regularizer(scope, f), request.planIn(centring), monitor);
            return new Solution(result, request, centring, design, monitor);
        } catch (ProductBudget.Exhausted exhausted) {
            throw tooFew(monitor.products());
        }
    }

    /**
     * Begins a path of lambda for a linear model. The penalty gives p and the factors, and its lambda is not used. Of
     * the options, the tolerance, the limits and the listener apply.
     *
     * @throws InvalidInputException if the options choose a method or a start
     * @throws java.util.concurrent.CancellationException if the thread is interrupted, whose flag then stays set
     */
    public LambdaPath path(Problem problem, Penalty penalty, Options options) {
        problem.requireLinear("a path");
        Request request = Request.of(problem, penalty, options);
        if (request.plan().variant() != null || request.plan().start() != null) {
            throw new InvalidInputException("a path has its own method and starts; leave both at their defaults");
        }
        if (options.maxProducts().isPresent()) {
            throw new InvalidInputException("a limit on the products applies to single solves, not to a path");
        }
        return lock.take(() -> {
            Scope scope = new Scope(design.backend());
            try {
                Centring centring = design.centring(problem);
                Monitor monitor = request.startMonitor();
                Smooth f = design.smooth(
                        scope,
                        problem,
                        centring,
                        request.unit(),
                        whole -> new CountedMatrix(whole, monitor.products()),
                        design.matrix(),
                        false);
                return new LambdaPath(lock, design, scope, (LinearModel) f, centring, request, monitor);
            } catch (RuntimeException | Error e) {
                scope.close();
                throw e;
            }
        });
    }

    /** Checks a point as {@link Quasinorm#check} does. */
    public Certificate check(Problem problem, Penalty penalty, double[] x, double intercept, Options options) {
        double[] unknowns = problem.unknowns("x", x, intercept);
        if (Double.isNaN(penalty.lambda())) {
            throw new InvalidInputException("a check needs a lambda; take the one that the solution reports");
        }
        Regularizer regularizer = problem.regularizer(penalty).withLambda(penalty.lambda());
        return lock.take(() -> {
            try (Scope scope = new Scope(design.backend())) {
                Centring centring = design.centring(problem);
                Smooth f = design.smooth(scope, problem, centring, regularizer, whole -> whole, design.matrix(), false);
                return new Certificate(scope, f, regularizer, centring, unknowns, options.values.tolerance);
            } catch (CallbackModel.Failure failure) {
                throw new InvalidInputException("near this point, " + failure.getMessage(), failure);
            }
        });
    }

    @Override
    public void close() {
        lock.end(design::close);
    }
}
