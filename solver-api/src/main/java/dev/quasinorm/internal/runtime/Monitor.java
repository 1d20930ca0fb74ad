package dev.quasinorm.internal.runtime;

import dev.quasinorm.internal.math.Point;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts the iterations and products of one solve, enforces its limits, and passes on its progress and notices. */
public final class Monitor {
    private static final Listener NOBODY = (monitor, objective, residual, x) -> {};

    /** The products of the cheapest step: one for f, and one for its gradient. */
    private static final int STEP = 2;

    private final int maxIterations;
    private final long timeLimit;
    private final ProductBudget products;
    private final Listener listener;

    private final Set<String> notices = new LinkedHashSet<>();
    private long began = System.nanoTime();
    private boolean starting = true;
    private long loadNanos;
    private long startNanos;
    private int iterations;
    private boolean spent;
    private boolean countsInnerSteps = true;
    private @Nullable Consumer<Point> keeper;

    /** Hears of each iteration. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Takes the state before an iteration. During the start it is that of the start's convex problem.
         *
         * @param x gives all entries of the point during this call, if they are at hand
         */
        void report(Monitor monitor, double objective, double residual, @Nullable Supplier<double[]> x);
    }

    /** Starts the clock, with a time limit in nanoseconds that counts from the end of loading. */
    public Monitor(int maxIterations, long timeLimit, ProductBudget products, Listener listener) {
        this.maxIterations = maxIterations;
        this.timeLimit = timeLimit;
        this.products = products;
        this.listener = listener;
    }

    /** Returns a monitor without a listener, which only an interrupt stops. */
    public static Monitor unlimited() {
        return silent(Integer.MAX_VALUE, Long.MAX_VALUE);
    }

    /** Returns a monitor with limits and without a listener. */
    public static Monitor silent(int maxIterations, long timeLimit) {
        return new Monitor(maxIterations, timeLimit, new ProductBudget(Long.MAX_VALUE), NOBODY);
    }

    /** Tells whether the figures that are reported go anywhere. */
    public boolean hasListener() {
        return !listener.equals(NOBODY);
    }

    /** Begins another solve under the same limits. */
    public void restart() {
        began = System.nanoTime();
        starting = true;
        iterations = 0;
        spent = false;
        notices.clear();
        products.reset();
    }

    /** Marks the end of loading, after which the starting point is computed. */
    public void beginStart() {
        loadNanos = elapsed();
    }

    /** Marks the end of the start, unless it has ended. Iterations count from here. */
    public void beginIterating() {
        startNanos = startNanos();
        starting = false;
    }

    /** Leaves the steps of inner solvers out of the iterations, for a method whose iterations the paper defines. */
    public void exemptInnerSteps() {
        countsInnerSteps = false;
    }

    /** Tells whether the limit on the iterations covers the steps of inner solvers. */
    public boolean countsInnerSteps() {
        return countsInnerSteps;
    }

    /** Reports the current point and asks for one more iteration. Returns the reason if there may be none. */
    public Optional<Stop> iterate(double objective, double residual, @Nullable Supplier<double[]> x) {
        listener.report(this, objective, residual, x);
        return starting ? halt() : count();
    }

    /**
     * Asks for one more first-order step of an inner solver. Nothing else bounds their number, so they count as
     * iterations. Only the start's are reported.
     */
    public Optional<Stop> innerStep(double objective, double residual, Supplier<double[]> x) {
        if (starting) {
            listener.report(this, objective, residual, x);
        }
        return countsInnerSteps ? count() : halt();
    }

    /** Asks for one more first-order step on the problem itself, which is reported and counts as an iteration. */
    public Optional<Stop> step(double objective, double residual, Supplier<double[]> x) {
        listener.report(this, objective, residual, x);
        return count();
    }

    private Optional<Stop> count() {
        Optional<Stop> halt = halt();
        if (halt.isPresent()) {
            return halt;
        }
        if (iterations == maxIterations) {
            spent = true;
            return Optional.of(Stop.ITERATION_LIMIT);
        }
        iterations++;
        return Optional.empty();
    }

    /** Tells whether the start is still being computed. */
    public boolean isStarting() {
        return starting;
    }

    /** Reports a point, and counts no iteration. */
    public void report(double objective, double residual, Supplier<double[]> x) {
        listener.report(this, objective, residual, x);
    }

    /** Returns the count of products, and their limit. */
    public ProductBudget products() {
        return products;
    }

    /** Returns how many more first-order steps the limits on products and iterations allow. */
    public double stepsLeft() {
        return Math.min(products.remaining() / STEP, countsInnerSteps ? iterationsLeft() : Double.MAX_VALUE);
    }

    /** Returns how many more iterations their limit allows. */
    public int iterationsLeft() {
        return maxIterations - iterations;
    }

    /** Sets the consumer of offered points. It keeps the best, since the product limit can abort a solve anywhere. */
    public void keepWith(Consumer<Point> keeper) {
        this.keeper = keeper;
    }

    /** Hands a point to the keeper, if there is one. Its gradient must be right on its support. */
    public void offer(Supplier<Point> point) {
        if (keeper != null) {
            keeper.accept(point.get());
        }
    }

    /** Returns the reason to stop at once, if any. Inner loops ask this, and count no iteration. */
    public Optional<Stop> halt() {
        if (Thread.currentThread().isInterrupted()) {
            return Optional.of(Stop.INTERRUPTED);
        }
        if (products.remaining() < STEP || spent) {
            return Optional.of(Stop.ITERATION_LIMIT);
        }
        return elapsed() - loadNanos >= timeLimit ? Optional.of(Stop.TIME_LIMIT) : Optional.empty();
    }

    /** Tells whether any limit has been reached. */
    public boolean isSpent() {
        return halt().isPresent();
    }

    /** Tells whether the limit on the iterations has been reached. */
    public boolean isOutOfIterations() {
        return spent;
    }

    /** Records something that the user should know about the result. */
    public void notice(String text) {
        notices.add(text);
    }

    /** Returns the notices so far, each once. */
    public List<String> notices() {
        return List.copyOf(notices);
    }

    /** Returns the iterations so far. */
    public int iterations() {
        return iterations;
    }

    /** Returns the clock's reading when loading ended. */
    public long loadNanos() {
        return loadNanos;
    }

    /** Returns the clock's reading when the start ended, or now if it has not. */
    public long startNanos() {
        return starting ? elapsed() : startNanos;
    }

    /** Returns the nanoseconds since the clock started. */
    public long elapsed() {
        return System.nanoTime() - began;
    }
}
