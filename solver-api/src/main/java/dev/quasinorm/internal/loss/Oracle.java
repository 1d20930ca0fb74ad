package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import java.util.function.UnaryOperator;

/**
 * Evaluates f and its derivatives on vectors that stay on the backend. It remembers one accepted point, against which
 * trial points are compared.
 *
 * <p>It can be restricted to some entries. The rest are then zero, and every vector holds the chosen entries alone.
 */
public interface Oracle {
    /** Restricts to the given entries, in that order. The accepted point stays valid if they cover its support. */
    void restrict(int[] entries);

    /** Evaluates f at a trial point. The secant is against the accepted point, and zero if there is none yet. */
    Pending<Backend.Fit> evaluate(DeviceVector x);

    /** Makes the last trial the accepted point. */
    void accept();

    /** Computes the gradient at the accepted point. */
    void gradient(DeviceVector gradient);

    /**
     * Returns the product with the Hessian at the accepted point, valid until the oracle is next used otherwise.
     *
     * @param damping as for {@link LossEvaluator#hessian}
     */
    UnaryOperator<double[]> hessianProduct(double damping);
}
