package dev.quasinorm.internal.validation;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The features that a fit leaves out because they can add nothing: constants, and copies of another feature.
 *
 * <p>Of equal columns it keeps the one with the least penalty, and among those the first. So every fold and every
 * lambda chooses the same one.
 */
public record FeatureFilter(BitSet excluded, List<String> notices) {

    /** A column counts as constant when its spread is under this share of its mean: a few rounding errors. */
    private static final double FLAT = 1e-14;

    /**
     * Judges by all the rows.
     *
     * @param factors each feature's factor in the penalty
     */
    public static FeatureFilter of(SampleTable data, FeatureSummary summary, double[] factors, boolean keepsCopies) {
        BitSet constant = new BitSet();
        BitSet copies = new BitSet();
        FoldMoments moments = summary.moments();
        for (int j = 0; j < factors.length; j++) {
            constant.set(j, isConstant(moments.means()[j], moments.deviations()[j]));
        }
        int[] varying = Vectors.where(factors.length, j -> !constant.get(j));
        int[] kept = keepsCopies ? varying : summary.representatives(moments.whole(), varying, j -> factors[j]);
        for (int k = 0; k < varying.length; k++) {
            copies.set(varying[k], kept[k] != varying[k] && areEqual(data, varying[k], kept[k]));
        }
        List<String> notices = new ArrayList<>();
        describe(data, constant, "constant, so left at zero: ").ifPresent(notices::add);
        describe(data, copies, "equal to another feature, so left at zero: ").ifPresent(notices::add);
        constant.or(copies);
        return new FeatureFilter(constant, notices);
    }

    /** Tells whether a spread is no more than rounding. */
    public static boolean isConstant(double mean, double deviation) {
        return !(deviation > FLAT * Math.abs(mean));
    }

    /** Confirms what the digests say, where the entries are at hand. */
    private static boolean areEqual(SampleTable data, int column, int other) {
        Matrix matrix = data.features();
        IntStream rows = matrix instanceof SparseMatrix sparse
                ? IntStream.of(column, other)
                        .flatMap(j -> Arrays.stream(sparse.rowIndices(), sparse.starts()[j], sparse.starts()[j + 1]))
                : IntStream.range(0, ColumnReader.reads(matrix) ? matrix.rows() : 0);
        return rows.allMatch(row -> data.weights()[row] == 0 || matrix.get(row, column) == matrix.get(row, other));
    }

    private static Optional<String> describe(SampleTable data, BitSet features, String lead) {
        int[] listed = features.stream().toArray();
        return listed.length == 0
                ? Optional.empty()
                : Optional.of(lead + SampleTable.list(listed.length, k -> data.name(listed[k])));
    }
}
