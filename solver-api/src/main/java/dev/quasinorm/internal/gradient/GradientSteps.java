package dev.quasinorm.internal.gradient;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import dev.quasinorm.internal.runtime.Scope;
import java.util.Arrays;

/**
 * The end of a run of spectral proximal gradient steps on {@code f(x) + sum w_i |x_i|^alpha}.
 *
 * @param x all n entries of the last point
 * @param arrived whether the gradient mapping became small enough
 */
public record GradientSteps(double[] x, boolean arrived) {
    /**
     * Takes steps on the given entries, which must cover the support of x.
     *
     * @param enough the norm of the gradient mapping at which to stop
     */
    public static GradientSteps take(
            Smooth f, Regularizer penalty, int[] columns, double[] x, double enough, int steps, Monitor monitor) {
        double curvature =
                Arrays.stream(columns).mapToDouble(f::curvature).max().orElse(1);
        Descent.Origin origin =
                new Descent.Origin(x, Arrays.stream(columns).sorted().toArray(), false, null);
        try (Scope scope = new Scope(f.backend())) {
            Descent descent = new Descent(scope, f, penalty, LineSearch.brisk(curvature), origin);
            for (int k = 0;
                    k < steps
                            && descent.gradientMapping() > enough
                            && monitor.halt().isEmpty();
                    k++) {
                descent.measure(penalty.unsmoothed());
                if (!descent.advance()) {
                    break;
                }
            }
            return new GradientSteps(descent.point(), descent.gradientMapping() <= enough);
        }
    }
}
