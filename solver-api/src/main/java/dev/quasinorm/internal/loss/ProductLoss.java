package dev.quasinorm.internal.loss;

import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;

/** The loss of an operator or of the caller's own function. Some entries cost as much as all, so it evaluates all. */
final class ProductLoss extends BackendLoss {
    private final Smooth f;
    private final HostEvaluator evaluator;
    private double[] gradient = {};

    ProductLoss(Scope scope, Smooth f) {
        this.f = f;
        evaluator = new HostEvaluator(f, scope);
    }

    @Override
    public Smooth smooth() {
        return f;
    }

    @Override
    public LossScale scale() {
        return f;
    }

    @Override
    public Point at(double[] x) {
        Point point = evaluator.at(x);
        gradient = point.gradient();
        return point;
    }

    @Override
    public Point at(int[] entries, double[] x) {
        return at(Vectors.spread(x, entries, f.size())).pick(entries);
    }

    @Override
    public double trial(int[] entries, double[] x) {
        return evaluator.value(Vectors.spread(x, entries, f.size()));
    }

    @Override
    public Slopes candidates(int[] entries, Point point) {
        return new Slopes(null, gradient);
    }
}
