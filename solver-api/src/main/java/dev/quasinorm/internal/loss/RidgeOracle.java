package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.Pending;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Adds a {@link Ridge} term to what another oracle evaluates. The term is computed on the host. */
final class RidgeOracle implements Oracle {
    private final Oracle inner;
    private final Ridge ridge;
    private int[] entries;
    private double[] curvatures;
    private double @Nullable [] accepted;
    private double[] trial = {};

    RidgeOracle(Oracle inner, Ridge ridge, int n) {
        this.inner = inner;
        this.ridge = ridge;
        entries = Vectors.range(n);
        curvatures = Arrays.stream(entries).mapToDouble(ridge::curvature).toArray();
    }

    @Override
    public void restrict(int[] chosen) {
        inner.restrict(chosen);
        if (accepted != null) {
            Map<Integer, Double> values = new HashMap<>();
            for (int k : Vectors.support(accepted)) {
                values.put(entries[k], accepted[k]);
            }
            accepted = Arrays.stream(chosen)
                    .mapToDouble(j -> values.getOrDefault(j, 0.0))
                    .toArray();
        }
        entries = chosen;
        curvatures = Arrays.stream(entries).mapToDouble(ridge::curvature).toArray();
    }

    @Override
    public Pending<Backend.Fit> evaluate(DeviceVector x) {
        Pending<Backend.Fit> fit = inner.evaluate(x);
        trial = x.read();
        double value = 0.5 * weightedSquares(trial);
        double secant = accepted == null ? 0 : weightedSquares(Vectors.axpy(trial, -1, accepted));
        return () -> new Backend.Fit(fit.get().value() + value, fit.get().secant() + secant);
    }

    private double weightedSquares(double[] v) {
        return Vectors.dot(v, Vectors.times(curvatures, v));
    }

    @Override
    public void accept() {
        inner.accept();
        accepted = trial;
    }

    @Override
    public void gradient(DeviceVector gradient) {
        inner.gradient(gradient);
        gradient.write(plusTerm(gradient.read(), Objects.requireNonNull(accepted, "accept a point first")));
    }

    @Override
    public UnaryOperator<double[]> hessianProduct(double damping) {
        UnaryOperator<double[]> product = inner.hessianProduct(damping);
        return v -> plusTerm(product.apply(v), v);
    }

    private double[] plusTerm(double[] image, double[] v) {
        return Vectors.axpy(image, 1, Vectors.times(curvatures, v));
    }
}
