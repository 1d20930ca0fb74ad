package dev.quasinorm.operators.internal.algebra;

import dev.quasinorm.operators.internal.loops.ReusableLoop;

/** A real operator that acts on the real and the imaginary parts of a complex vector in turn. */
record BothParts(Definition real) implements Definition {
    @Override
    public int rows() {
        return real.rows();
    }

    @Override
    public int columns() {
        return real.columns();
    }

    @Override
    public int width() {
        return 2;
    }

    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        Multiplier product = real.plan(adjoint, threads);
        double[] re = new double[real.outputLength(!adjoint)];
        double[] im = new double[re.length];
        double[] realImage = new double[real.outputLength(adjoint)];
        double[] imaginaryImage = new double[realImage.length];
        ReusableLoop split = new ReusableLoop(re.length, 2, threads, () -> (from, to, input, output) -> {
            for (int i = from; i < to; i++) {
                re[i] = input[2 * i];
                im[i] = input[2 * i + 1];
            }
        });
        ReusableLoop join = new ReusableLoop(realImage.length, 2, threads, () -> (from, to, input, output) -> {
            for (int i = from; i < to; i++) {
                output[2 * i] = realImage[i];
                output[2 * i + 1] = imaginaryImage[i];
            }
        });
        return (input, output) -> {
            split.run(input, output);
            product.run(re, realImage);
            product.run(im, imaginaryImage);
            join.run(input, output);
        };
    }

    @Override
    public double normBound() {
        return real.normBound();
    }

    @Override
    public NormalMatrix congruence(NormalMatrix g, boolean adjoint) {
        return real.congruence(g, adjoint);
    }
}
