package dev.quasinorm.internal.loss;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.runtime.GrowableVector;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DeviceVector;

/** An {@link Oracle} for algorithms that keep x on the host. */
public final class HostEvaluator {
    private final Oracle oracle;
    private final GrowableVector vector;
    private int length;

    /** Creates an evaluator over all entries, which lives as long as the scope. */
    public HostEvaluator(Smooth f, Scope scope) {
        oracle = f.oracle(scope);
        vector = scope.own(new GrowableVector(f.backend(), f.size()));
    }

    /** Returns the oracle, to restrict it or to ask for products with its Hessian. */
    public Oracle oracle() {
        return oracle;
    }

    /** Moves to x and returns f there. */
    public double value(double[] x) {
        length = x.length;
        double value = oracle.evaluate(vector.holding(x)).get().value();
        oracle.accept();
        return value;
    }

    /** Returns the gradient at the last point. */
    public double[] gradient() {
        DeviceVector slopes = vector.withRoom(length);
        oracle.gradient(slopes);
        return slopes.read();
    }

    /**
     * Moves to a point that the caller gave, and returns it with f and the gradient.
     *
     * @throws InvalidInputException if f is not finite there, which would make every relative test pass
     */
    public Point atGiven(double[] x) {
        Point point = at(x);
        if (!Double.isFinite(point.value())) {
            throw new InvalidInputException("f is " + point.value() + " at the given point, but must be finite");
        }
        return point;
    }

    /** Moves to x and returns it with f and the gradient. */
    public Point at(double[] x) {
        return new Point(x, value(x), gradient());
    }
}
