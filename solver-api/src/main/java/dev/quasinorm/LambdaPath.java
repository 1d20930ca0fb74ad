package dev.quasinorm;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.loss.function.Centring;
import dev.quasinorm.internal.path.BackendPath;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.WorkspaceLock;
import java.util.function.Supplier;

/**
 * Solves one problem for falling values of lambda, each from the solution before it. Close it before its
 * {@link Workspace}.
 *
 * <p>A path is built for speed and does not search over supports. For p below 1 each point is a local minimum. Under
 * the squared loss no single entry can improve it; under another, only the most promising entries are tried.
 */
public final class LambdaPath implements AutoCloseable {
    private final WorkspaceLock lock;
    private final Design design;
    private final Scope scope;
    private final Centring centring;
    private final Request request;
    private final Monitor monitor;
    private final BackendPath path;
    private boolean closed;

    LambdaPath(
            WorkspaceLock lock,
            Design design,
            Scope scope,
            LinearModel f,
            Centring centring,
            Request request,
            Monitor monitor) {
        this.centring = centring;
        this.lock = lock;
        this.design = design;
        this.scope = scope;
        this.request = request;
        this.monitor = monitor;
        path = new BackendPath(
                scope,
                f,
                request.problem().hasSingleIntercept(),
                request.unit(),
                request.plan().tolerance(),
                monitor);
    }

    /**
     * Returns the least lambda at which no single entry can improve on the fit whose penalised entries are all zero.
     *
     * <p>For least squares that is the largest {@code h_j (|g_j| / (t_p h_j))^(2 - p) / c_j}, where g is the gradient
     * there, h_j is the squared norm of column j (centred, if there is an intercept), and {@code t_p = (2 - p) (2 - 2
     * p)^((p - 1) / (2 - p))}. For p = 1 it is the lasso's {@code max |g_j| / c_j}. It is zero if no penalised entry
     * has a slope.
     */
    public double largestLambda() {
        return whileOpen(path::largestLambda);
    }

    /** Solves for the next lambda. The options' limits apply to each such solve. */
    public Solution solve(double lambda) {
        Require.atLeast("lambda", lambda, 0);
        return whileOpen(() -> new Solution(path.solve(lambda), request, centring, design, monitor));
    }

    private <T> T whileOpen(Supplier<T> work) {
        return lock.take(() -> {
            if (closed) {
                throw new IllegalStateException("the path is closed");
            }
            return work.get();
        });
    }

    @Override
    public void close() {
        lock.unlessEnded(() -> {
            closed = true;
            scope.close();
        });
    }
}
