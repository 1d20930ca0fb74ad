package dev.quasinorm.operators.internal.wavelet;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import dev.quasinorm.operators.internal.algebra.OrthonormalTransform;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import java.util.List;
import java.util.Optional;

/**
 * An orthonormal, periodic wavelet transform that splits only its coarse block again. That block ends at the top left.
 */
public record WaveletTransform(Extent shape, FilterBank bank, int levels) implements OrthonormalTransform {
    @Override
    public Multiplier plan(boolean adjoint, int threads) {
        ReusableLoop[] loops = new ReusableLoop[levels];
        double[][] coarse = new double[levels][];
        Extent block = shape;
        for (int level = 0; level < levels; level++) {
            coarse[level] = new double[block.coarse(1).size()];
            loops[level] = new WaveletLevel(bank, block, shape.columns(), coarse[level]).plan(adjoint, threads);
            block = block.coarse(1);
        }
        int height = block.rows();
        int length = block.columns();
        if (adjoint) {
            return (coefficients, signal) -> {
                for (int row = 0; row < height; row++) {
                    System.arraycopy(coefficients, row * shape.columns(), coarse[levels - 1], row * length, length);
                }
                for (int level = levels - 1; level >= 0; level--) {
                    loops[level].run(coefficients, level == 0 ? signal : coarse[level - 1]);
                }
            };
        }
        return (signal, coefficients) -> {
            for (int level = 0; level < levels; level++) {
                loops[level].run(level == 0 ? signal : coarse[level - 1], coefficients);
            }
            for (int row = 0; row < height; row++) {
                System.arraycopy(coarse[levels - 1], row * length, coefficients, row * shape.columns(), length);
            }
        };
    }

    /**
     * Each basis function is a column u times a row v. So its weighted norm is {@code sum_ij w_ij u_i^2 v_j^2}, and
     * under a circulant matrix it is the same sum over their spectra.
     */
    @Override
    public NormalMatrix changeBasis(NormalMatrix g, boolean adjoint) {
        Optional<double[]> weights = g.isDiagonal() ? g.diagonal() : g.spectrumOn(shape);
        if (!adjoint || weights.isEmpty()) {
            return new NormalMatrix.Unknown();
        }
        double[] norms = new double[shape.size()];
        AxisBasis down = new AxisBasis(bank, shape.rows(), !g.isDiagonal());
        AxisBasis across = new AxisBasis(bank, shape.columns(), !g.isDiagonal());
        for (int level = 0; level < levels; level++) {
            // Each level overwrites the coarse block of the one before.
            List<AxisBasis.Energy> rows = down.split();
            List<AxisBasis.Energy> columns = across.split();
            for (int i = 0; i < rows.size(); i++) {
                int at = i * shape.columns();
                if (i > 0 && rows.get(i).isSameAs(rows.get(i - 1))) {
                    System.arraycopy(norms, at - shape.columns(), norms, at, columns.size());
                    continue;
                }
                double[] sums = rows.get(i).combineRows(weights.get(), shape.columns());
                for (int j = 0; j < columns.size(); j++) {
                    boolean repeated = j > 0 && columns.get(j).isSameAs(columns.get(j - 1));
                    norms[at + j] =
                            repeated ? norms[at + j - 1] : columns.get(j).dot(sums);
                }
            }
        }
        return new NormalMatrix.KnownDiagonal(norms);
    }
}
