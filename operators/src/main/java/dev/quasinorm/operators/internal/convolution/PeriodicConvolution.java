package dev.quasinorm.operators.internal.convolution;

import dev.quasinorm.operators.internal.algebra.Adjoint;
import dev.quasinorm.operators.internal.algebra.Composition;
import dev.quasinorm.operators.internal.algebra.Definition;
import dev.quasinorm.operators.internal.algebra.DiagonalScaling;
import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import dev.quasinorm.operators.internal.fft.Phasors;
import dev.quasinorm.operators.internal.transform.FourierTransform;
import java.util.Arrays;

/** Periodic convolution with a real kernel, whose entry {@code (rows / 2, columns / 2)} is its centre. */
public final class PeriodicConvolution implements Definition {
    private final Extent shape;
    private final Extent kernelShape;
    private final double[] kernel;
    private final double[] response;

    public PeriodicConvolution(Extent shape, Extent kernelShape, double[] kernel) {
        this.shape = shape;
        this.kernelShape = kernelShape;
        this.kernel = kernel;
        response = response(shape, kernelShape, Phasors.ofReal(kernel));
    }

    /** Returns the eigenvalues of the convolution with a complex kernel. */
    public static double[] response(Extent shape, Extent kernelShape, double[] kernel) {
        double[] centred = new double[2 * shape.size()];
        double scale = Math.sqrt(shape.size());
        for (int i = 0; i < kernelShape.size(); i++) {
            int row = Math.floorMod(i / kernelShape.columns() - kernelShape.rows() / 2, shape.rows());
            int column = Math.floorMod(i % kernelShape.columns() - kernelShape.columns() / 2, shape.columns());
            int at = 2 * (row * shape.columns() + column);
            centred[at] = scale * kernel[2 * i];
            centred[at + 1] = scale * kernel[2 * i + 1];
        }
        return new FourierTransform(shape).once(false, centred);
    }

    /** Returns the complex operator {@code F* diag(response) F}. */
    public static Definition withResponse(Extent shape, double[] response) {
        FourierTransform fourier = new FourierTransform(shape);
        return new Composition(new Adjoint(fourier), new Composition(new DiagonalScaling(response, 2), fourier));
    }

    @Override
    public int rows() {
        return shape.size();
    }

    @Override
    public int columns() {
        return shape.size();
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        return SeparableFilter.plan(shape, kernelShape, kernel, adjoint, threads)
                .orElseGet(() -> new SpectralFilter(shape, response, adjoint, threads));
    }

    @Override
    public double normBound() {
        return Math.sqrt(Arrays.stream(Phasors.squaredModuli(response)).max().orElseThrow());
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        if (g instanceof NormalMatrix.Weights weights) {
            double[] squares = Arrays.stream(kernel).map(tap -> tap * tap).toArray();
            return NormalMatrix.withDiagonal(
                    new PeriodicConvolution(shape, kernelShape, squares).once(!adjoint, weights.values()));
        }
        return withResponse(shape, response).congruence(g, adjoint);
    }
}
