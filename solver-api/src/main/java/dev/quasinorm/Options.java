package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.runtime.Backends;
import dev.quasinorm.internal.runtime.Require;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * How to solve. Immutable: each {@code with} method checks its argument, throws {@link InvalidInputException} if it is
 * out of range, and returns a changed copy. Options mean the same on every backend.
 */
public final class Options {
    /** Enough to check any matrix. */
    private static final int LEAST_PRODUCTS = 10;

    private static final Options DEFAULTS = new Options(new Values());

    /** Never changed once it is here, so the final field publishes it safely. */
    final Values values;

    /** The settings, with their defaults. */
    static final class Values {
        Method method = Method.AUTO;
        Optional<Search> search = Optional.empty();
        Tuning tuning = Tuning.paper();
        Start start = Start.l1();
        OptionalDouble tolerance = OptionalDouble.empty();
        int maxIterations = 1_000_000;
        long maxProducts = Long.MAX_VALUE;
        long timeLimit = Long.MAX_VALUE;
        String backend = Backends.AUTO;
        boolean fallback = true;
        int threads = Integer.MAX_VALUE;
        Consumer<Progress> listener = progress -> {};

        private Values copy() {
            Values copy = new Values();
            copy.method = method;
            copy.search = search;
            copy.tuning = tuning;
            copy.start = start;
            copy.tolerance = tolerance;
            copy.maxIterations = maxIterations;
            copy.maxProducts = maxProducts;
            copy.timeLimit = timeLimit;
            copy.backend = backend;
            copy.fallback = fallback;
            copy.threads = threads;
            copy.listener = listener;
            return copy;
        }
    }

    private Options(Values values) {
        this.values = values;
    }

    /** Returns the defaults: the recommended method from the l1 start, the scale-free test, and the best backend. */
    public static Options defaults() {
        return DEFAULTS;
    }

    private Options with(Consumer<Values> change) {
        Values copy = values.copy();
        change.accept(copy);
        return new Options(copy);
    }

    /** Chooses the method. */
    public Options withMethod(Method method) {
        return with(next -> next.method = Objects.requireNonNull(method, "method"));
    }

    /** Chooses how hard the default method searches over supports. The paper's methods have no search. */
    public Options withSearch(Search search) {
        return with(next -> next.search = Optional.of(search));
    }

    /** Sets the parameters of the paper's methods: subproblem, alpha, schedules and line search. */
    public Options withTuning(Tuning tuning) {
        return with(next -> next.tuning = Objects.requireNonNull(tuning, "tuning"));
    }

    /** Chooses the first point. */
    public Options withStart(Start start) {
        return with(next -> next.start = Objects.requireNonNull(start, "start"));
    }

    /**
     * Stops by the paper's absolute test, {@code max |x_i g_i + lambda p |x_i|^p| <= tolerance}, and takes the paper's
     * other constants as printed. The result then depends on the data's units.
     *
     * <p>By default the bound is a millionth of the objective and the constants are scaled to the data, so that
     * rescaling A or b, with lambda to match, only rescales the solution.
     */
    public Options withTolerance(double tolerance) {
        return with(next -> next.tolerance = OptionalDouble.of(Require.positive("the tolerance", tolerance)));
    }

    /**
     * Limits the iterations after the start. The default is a million. With an operator, or a support that is too large
     * to factor, the default method's first-order steps count from the first one on.
     */
    public Options withMaxIterations(int maxIterations) {
        return with(next -> next.maxIterations = Require.count("the iteration limit", maxIterations, 0));
    }

    /**
     * Limits the products with A or its adjoint, as {@link Solution#products} counts them, to ten or more. The solve
     * then returns the best point so far, with {@link Status#ITERATION_LIMIT}. First-order steps pace themselves to
     * make the most of the limit. It applies to single solves of a linear model, and by default there is none.
     */
    public Options withMaxProducts(long maxProducts) {
        if (maxProducts < LEAST_PRODUCTS) {
            throw new InvalidInputException(
                    "the limit on the products is " + maxProducts + ", but must be at least " + LEAST_PRODUCTS);
        }
        return with(next -> next.maxProducts = maxProducts);
    }

    /**
     * Limits the time after the backend has started and loaded the matrix. The solve then returns the best point so
     * far. By default there is no limit.
     */
    public Options withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new InvalidInputException("the time limit is " + limit + ", but must not be negative");
        }
        return with(next -> next.timeLimit = TimeUnit.NANOSECONDS.convert(limit));
    }

    /**
     * Chooses the backend: {@code auto}, {@code cpu}, {@code cuda}, or {@code cuda:1} for a device other than the
     * first. The default, {@code auto}, takes a GPU when there is one and the problem is large enough and fits. The
     * name is checked when a backend is opened, since others may be installed.
     */
    public Options withBackend(String backend) {
        return with(next -> next.backend = backend.strip().toLowerCase(Locale.ROOT));
    }

    /**
     * Chooses what happens when the backend asked for cannot run. By default the solve runs on the CPU, one warning is
     * logged, and the result keeps the reason. Without fallback it is an error.
     */
    public Options withFallback(boolean fallback) {
        return with(next -> next.fallback = fallback);
    }

    /**
     * Limits the host's threads that compute, when a backend is opened. By default they are all that the process may
     * use, or fewer if {@code OPENBLAS_NUM_THREADS}, {@code OMP_NUM_THREADS} or the program's own setting says so.
     */
    public Options withThreads(int threads) {
        return with(next -> next.threads = Require.count("the number of threads", threads, 1));
    }

    /** Sends progress to a listener, on the solving thread and once for each iteration. */
    public Options withListener(Consumer<Progress> listener) {
        return with(next -> next.listener = Objects.requireNonNull(listener, "listener"));
    }

    /** Returns the backend asked for. */
    public String backend() {
        return values.backend;
    }

    /** Tells whether the CPU may take that backend's place. */
    public boolean fallback() {
        return values.fallback;
    }

    /** Returns the bound of the paper's absolute test, if one was set. */
    public OptionalDouble tolerance() {
        return values.tolerance;
    }

    /** Returns the limit on the iterations. */
    public int maxIterations() {
        return values.maxIterations;
    }

    /** Returns the limit on the products, if one was set. */
    public OptionalLong maxProducts() {
        return values.maxProducts == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(values.maxProducts);
    }

    /** Returns the limit on the time, if one was set. */
    public Optional<Duration> timeLimit() {
        return values.timeLimit == Long.MAX_VALUE ? Optional.empty() : Optional.of(Duration.ofNanos(values.timeLimit));
    }

    /** Returns the method. */
    public Method method() {
        return values.method;
    }

    /** Returns the start. */
    public Start start() {
        return values.start;
    }

    /** Returns the limit on the threads, if one was set. */
    public OptionalInt threads() {
        return values.threads == Integer.MAX_VALUE ? OptionalInt.empty() : OptionalInt.of(values.threads);
    }
}
