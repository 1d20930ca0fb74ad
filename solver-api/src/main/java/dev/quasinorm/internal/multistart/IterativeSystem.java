package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.LinearModel;
import dev.quasinorm.internal.math.ConjugateGradient;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DeviceVector;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A {@link RowSystem} that needs only products with A, at any size. It solves roughly, by conjugate gradients from the
 * last solution, and estimates the mean precision from one vector of random signs.
 */
final class IterativeSystem implements RowSystem {
    /** The relative residuals at which conjugate gradients stop: from zero, and from a warm start. */
    private static final double COLD = 1e-3;

    private static final double WARM = 0.3;

    /** The most steps in one solve, of two products each. */
    private static final int STEPS = 20;

    private final LinearModel f;
    private final Effects effects;
    private final DeviceVector wide;
    private final DeviceVector tall;
    private final double[] signs;
    private double[] rowScales = {};
    private double[] variances = {};
    private double[] lastSolution;
    private double[] lastProbe;

    IterativeSystem(Scope scope, LinearModel f, Effects effects) {
        this.f = f;
        this.effects = effects;
        wide = scope.vector(f.size());
        tall = scope.vector(f.rows());
        signs = new SplittableRandom(1)
                .doubles(f.rows())
                .map(u -> u < 0.5 ? -1 : 1)
                .toArray();
        lastSolution = new double[f.rows()];
        lastProbe = lastSolution;
    }

    @Override
    public double[] apply(double[] u) {
        wide.write(Vectors.times(effects.scales(), u));
        f.matrix().apply(wide, tall);
        return tall.read();
    }

    @Override
    public double[] applyTransposed(double[] y) {
        tall.write(y);
        f.matrix().applyTransposed(tall, wide);
        return Vectors.times(effects.scales(), wide.read());
    }

    @Override
    public double[] solve(double[] rowScales, double[] variances, double[] b) {
        this.rowScales = rowScales;
        this.variances = variances;
        lastSolution = improve(lastSolution, b);
        return lastSolution;
    }

    @Override
    public double[] precisions() {
        lastProbe = improve(lastProbe, signs);
        int[] penalised = effects.penalised();
        // The trace of I - K^-1 sums each variance times its precision, and that is about one for a free entry.
        double trace = Math.max(1, f.rows() - Vectors.dot(signs, lastProbe) - effects.free().length);
        double[] precisions = new double[f.size()];
        Arrays.fill(precisions, trace / variances[penalised[0]] / penalised.length);
        return precisions;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    /** Solves {@code K y = b} roughly, from the best multiple of a guess, since K changes scale between solves. */
    private double[] improve(double[] guess, double[] b) {
        double[] image = multiply(guess);
        double energy = Vectors.dot(guess, image);
        double multiple = energy > 0 ? Vectors.dot(guess, b) / energy : 0;
        double[] ones = Vectors.ones(b.length);
        double[] step = ConjugateGradient.solve(
                this::multiply, ones, Vectors.axpy(b, -multiple, image), multiple == 0 ? COLD : WARM, k -> k < STEPS);
        return Vectors.axpy(step, multiple, guess);
    }

    /** Returns {@code K y}. */
    private double[] multiply(double[] y) {
        double[] image = apply(Vectors.times(variances, applyTransposed(Vectors.times(rowScales, y))));
        return Vectors.axpy(y, 1, Vectors.times(rowScales, image));
    }
}
