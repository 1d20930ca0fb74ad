package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendException;
import dev.quasinorm.spi.BackendProvider;
import dev.quasinorm.spi.Workload;
import java.util.List;

/**
 * The library's entry point.
 *
 * <pre>{@code
 * Solution fit = Quasinorm.solve(Problem.leastSquares(a, b), Penalty.lp(0.5, 3e-3));
 * }</pre>
 *
 * <p>For p below 1 the problem is not convex, and a solution is a stationary point: it need not be a global minimum.
 * Separate solves may run on separate threads. The library prints nothing, and logs through SLF4J.
 */
public final class Quasinorm {
    private static final Workload CHECK = new Workload(3, 0);

    /** A workspace does not know its use, and is taken to be for a few dozen solves. */
    private static final Workload MANY_SOLVES = new Workload(200, 0);

    private Quasinorm() {}

    /** Solves with the default options. */
    public static Solution solve(Problem problem, Penalty penalty) {
        return solve(problem, penalty, Options.defaults());
    }

    /**
     * Minimises the problem's f plus the penalty. Stopping early is no error: see {@link Solution#status}.
     *
     * @throws InvalidInputException if the data are not finite or the arguments do not fit each other
     * @throws dev.quasinorm.spi.BackendException if no backend can run, or the one in use fails
     */
    public static Solution solve(Problem problem, Penalty penalty, Options options) {
        Request request = Request.of(problem, penalty, options);
        Monitor monitor = request.startMonitor();
        try (Workspace workspace = new Workspace(problem, options, request.workload(), monitor.products())) {
            return workspace.solve(request, monitor);
        }
    }

    /** Checks a solution against the default tolerance. */
    public static Certificate check(Problem problem, Penalty penalty, Solution solution) {
        return check(problem, penalty, solution.x(), solution.intercept(), Options.defaults());
    }

    /**
     * Checks any x, such as another solver's, against the default tolerance.
     *
     * @throws InvalidInputException if the problem has a single intercept, whose value must then be given too. The
     *     intercepts of the multinomial loss are part of x
     */
    public static Certificate check(Problem problem, Penalty penalty, double[] x) {
        if (problem.hasSingleIntercept()) {
            throw new InvalidInputException("the problem has an intercept; pass its value too, or the whole solution");
        }
        return check(problem, penalty, x, 0, Options.defaults());
    }

    /**
     * Checks any x with its intercept. Of the options, the backend and the tolerance apply.
     *
     * @throws InvalidInputException if x is not finite, has the wrong length or breaks the constraint
     */
    public static Certificate check(Problem problem, Penalty penalty, double[] x, double intercept, Options options) {
        try (Workspace workspace = new Workspace(problem, options, CHECK)) {
            return workspace.check(problem, penalty, x, intercept, options);
        }
    }

    /** Loads a problem's matrix on the backend that the options ask for, to solve with it many times. */
    public static Workspace open(Problem problem, Options options) {
        return new Workspace(problem, options, MANY_SOLVES);
    }

    /** Starts each backend on the class path, and says whether it can run here. */
    public static List<BackendStatus> backends() {
        return Backends.installed().providers().stream().map(Quasinorm::status).toList();
    }

    private static BackendStatus status(BackendProvider provider) {
        try (Backend backend = provider.open(0)) {
            return new BackendStatus(provider.name(), true, backend.description());
        } catch (BackendException e) {
            return new BackendStatus(provider.name(), false, String.valueOf(e.getMessage()));
        }
    }
}
