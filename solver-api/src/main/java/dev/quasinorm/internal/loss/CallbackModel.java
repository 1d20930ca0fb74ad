package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Fit;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A smooth term that the caller computes on the host. It need not be convex. */
public final class CallbackModel implements Smooth {
    /** The first length over which the curvature is estimated when no bound is given, and the most lengths tried. */
    private static final double PROBE = 1e-3;

    private static final int PROBES = 12;

    /** The range of {@code |g(x) - g(0)|}, relative to the slope at zero, in which a secant estimate is trusted. */
    private static final double LEAST_CHANGE = 1e-8;

    private static final double MOST_CHANGE = 1;

    private final Backend backend;
    private final Callback callback;
    private final Regularizer penalty;
    private final double curvature;
    private final double magnitude;
    private final Point zero;
    private double @Nullable [] curvatures;
    private @Nullable Point best;
    private long evaluations;
    private double bestObjective = Double.POSITIVE_INFINITY;

    /**
     * The caller's function.
     *
     * @param size n
     * @param function returns f(x), and fills in the gradient
     * @param hessian gives the Hessian at a point as a product, or is null
     * @param lipschitz a bound on L_f, or infinity
     * @param lowerBound a lower bound on f, or minus infinity
     */
    public record Callback(
            int size,
            ToDoubleBiFunction<double[], double[]> function,
            @Nullable Function<double[], UnaryOperator<double[]>> hessian,
            double lipschitz,
            double lowerBound) {}

    /** The caller's function threw, or returned something unusable. */
    public static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /**
     * Evaluates the function at and near zero, to learn its scale.
     *
     * @param penalty ranks the points evaluated, so that the best survives a failure
     * @throws Failure if the function fails there
     */
    public CallbackModel(Backend backend, Callback callback, Regularizer penalty) {
        this.backend = backend;
        this.callback = callback;
        this.penalty = penalty;
        zero = call(new double[callback.size()]);
        if (Double.isInfinite(zero.value())) {
            throw new Failure("the function returned " + zero.value(), null);
        }
        double[] downhill = downhill();
        double squaredSlope = Vectors.dot(downhill, downhill);
        curvature = Double.isFinite(callback.lipschitz()) ? callback.lipschitz() : estimateCurvature(downhill);
        magnitude = Math.min(squaredSlope / curvature, 2 * Math.max(0, zero.value() - callback.lowerBound()));
    }

    private double[] downhill() {
        double[] slopes = zero.gradient();
        return IntStream.range(0, slopes.length)
                .mapToDouble(j -> Math.copySign(
                        penalty.bounds().descentRate(j, slopes[j]),
                        penalty.bounds().constrains(j) ? 1 : -slopes[j]))
                .toArray();
    }

    /**
     * Estimates the curvature along a direction by a secant from zero. The units of x are unknown, so the step is
     * scaled by factors of 100 until the gradient's relative change is between LEAST_CHANGE and MOST_CHANGE.
     */
    private double estimateCurvature(double[] downhill) {
        double slope = Math.sqrt(Vectors.dot(downhill, downhill));
        double estimate = slope == 0 ? 1 : slope;
        double length = PROBE;
        boolean overshot = false;
        for (int k = 0; k < PROBES && slope > 0; k++) {
            Point near;
            try {
                near = call(Vectors.axpy(zero.x(), length / slope, downhill));
            } catch (Failure failure) {
                if (length <= PROBE) {
                    throw failure;
                }
                break; // The solve may never need to come this far.
            }
            double[] difference = Vectors.axpy(near.gradient(), -1, zero.gradient());
            double change = Math.sqrt(Vectors.dot(difference, difference));
            boolean finite = Double.isFinite(near.value()) && Double.isFinite(change);
            estimate = finite && change > 0 ? change / length : estimate;
            if (!finite || change > MOST_CHANGE * slope) {
                overshot = true;
                length /= 100;
            } else if (change < LEAST_CHANGE * slope && !overshot) {
                length *= 100;
            } else {
                break;
            }
        }
        return estimate;
    }

    /** Returns the point with the lowest objective among all that were evaluated. */
    public Point best() {
        return Objects.requireNonNull(best);
    }

    /** Calls the function and checks its result. Plus infinity is allowed: the line search then shortens its step. */
    private Point call(double[] x) {
        evaluations++;
        double[] gradient = new double[x.length];
        double value = guarded("function", () -> callback.function().applyAsDouble(x.clone(), gradient));
        if (Double.isNaN(value) || value == Double.NEGATIVE_INFINITY) {
            throw new Failure("the function returned " + value, null);
        }
        Point point = new Point(
                x, value, value == Double.POSITIVE_INFINITY ? new double[x.length] : checked("gradient", gradient));
        if (value < callback.lowerBound() - 1e-12 * Math.abs(value)) {
            throw new Failure(
                    "the function returned " + value + ", below its lower bound " + callback.lowerBound(), null);
        }
        double objective = penalty.objective(point);
        if (objective < bestObjective
                && IntStream.range(0, x.length).allMatch(j -> penalty.bounds().allows(j, x[j]))) {
            best = point;
            bestObjective = objective;
        }
        return point;
    }

    private static <T> T guarded(String name, Supplier<T> call) {
        try {
            return call.get();
        } catch (RuntimeException e) {
            throw new Failure("the " + name + " threw " + e, e);
        }
    }

    private double[] checked(String name, double[] values) {
        if (values.length != size()) {
            throw new Failure("the " + name + " has " + values.length + " entries, not " + size(), null);
        }
        for (int j = 0; j < values.length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new Failure("entry " + j + " of the " + name + " is " + values[j], null);
            }
        }
        return values.clone();
    }

    @Override
    public Backend backend() {
        return backend;
    }

    @Override
    public int size() {
        return callback.size();
    }

    @Override
    public double lipschitz() {
        return callback.lipschitz();
    }

    @Override
    public double lowerBound() {
        return callback.lowerBound();
    }

    @Override
    public double magnitude() {
        return magnitude;
    }

    @Override
    public double curvature(int entry) {
        return curvatures()[entry];
    }

    /** Estimates each entry's curvature on first use, so that a failing callback is reported by the solve. */
    private double[] curvatures() {
        if (curvatures == null) {
            curvatures = new Equilibration(this::probe, zero, downhill(), curvature, magnitude).curvatures();
        }
        return curvatures;
    }

    /**
     * Evaluates a probe point. A failure is rethrown if x is within about one gradient step of zero. Further out it
     * gives an empty result, since the solve may never go there.
     */
    private Optional<Point> probe(double[] x) {
        try {
            return Optional.of(call(x));
        } catch (Failure failure) {
            if (curvature * Vectors.dot(x, x) <= magnitude) {
                throw failure;
            }
            return Optional.empty();
        }
    }

    @Override
    public long evaluations() {
        return evaluations;
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public boolean hasColumns() {
        return false;
    }

    @Override
    public boolean hasExactHessianProduct() {
        return callback.hessian() != null;
    }

    @Override
    public Oracle oracle(Scope scope) {
        return new Evaluator();
    }

    private final class Evaluator implements Oracle {
        private int[] entries = Vectors.range(size());
        private @Nullable Point accepted;
        private @Nullable Point trial;

        @Override
        public void restrict(int[] chosen) {
            entries = chosen;
        }

        @Override
        public Pending<Fit> evaluate(DeviceVector x) {
            Point point = call(Vectors.spread(x.read(), entries, size()));
            Point from = Objects.requireNonNullElse(accepted, point);
            trial = point;
            return Pending.of(new Fit(point.value(), point.secant(from)));
        }

        @Override
        public void accept() {
            accepted = trial;
        }

        @Override
        public void gradient(DeviceVector gradient) {
            gradient.write(Vectors.pick(Objects.requireNonNull(accepted).gradient(), entries));
        }

        @Override
        public UnaryOperator<double[]> hessianProduct(double damping) {
            UnaryOperator<double[]> product = hessianAt(Objects.requireNonNull(accepted));
            return v -> Vectors.pick(product.apply(Vectors.spread(v, entries, size())), entries);
        }
    }

    private UnaryOperator<double[]> hessianAt(Point point) {
        Function<double[], UnaryOperator<double[]>> hessian = callback.hessian();
        if (hessian == null) {
            double fall = Math.max(magnitude, zero.value() - point.value());
            return new GradientDifferences(this::call, point, curvatures(), penalty.bounds(), fall);
        }
        UnaryOperator<double[]> product =
                guarded("Hessian", () -> hessian.apply(point.x().clone()));
        return v -> checked("Hessian product", guarded("Hessian", () -> product.apply(v)));
    }
}
