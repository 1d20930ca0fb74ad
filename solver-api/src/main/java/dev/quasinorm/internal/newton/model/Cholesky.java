package dev.quasinorm.internal.newton.model;

import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.Symmetric;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.spi.DenseAlgebra;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * The Cholesky factor of a principal submatrix of a positive semidefinite matrix H, as indices come and go.
 *
 * <p>The factor is that of {@code H + ridge diag(H)}, with a ridge just above the rounding errors of H. A dependent
 * column therefore breaks nothing: it yields a very long step along the null direction, which the caller cuts short.
 */
public final class Cholesky {
    /** The most indices that one call may append. */
    public static final int BATCH = 64;

    /** A column counts as dependent when the others leave less than this share of its squared norm. */
    public static final double DEPENDENT = 1e-9;

    /** So many removals take about as long as a factorisation. */
    private static final int FEW_REMOVALS = 6;

    private final DenseAlgebra algebra;
    private final HostMatrix matrix;
    private final HostMatrix lower;
    private final HostMatrix border;
    private final HostMatrix schur;
    private final int[] members;
    private double ridge = Symmetric.RIDGE;
    private int size;

    /** Starts with no index. H must hold both its triangles. */
    public Cholesky(Scope scope, HostMatrix matrix) {
        int n = matrix.rows();
        this.algebra = scope.backend().algebra();
        this.matrix = matrix;
        lower = scope.matrix(n, n);
        border = scope.matrix(n, BATCH);
        schur = scope.matrix(BATCH, BATCH);
        members = new int[n];
    }

    /** Returns this factor for a larger matrix that begins with the same entries. */
    Cholesky copyFor(Scope scope, HostMatrix larger) {
        Cholesky copy = new Cholesky(scope, larger);
        for (int j = 0; j < size; j++) {
            copy.lower.buffer().put(copy.lower.index(j, j), lower.buffer(), lower.index(j, j), size - j);
        }
        System.arraycopy(members, 0, copy.members, 0, size);
        copy.ridge = ridge;
        copy.size = size;
        return copy;
    }

    /** Follows H as it is cut down to some of its indices, given in increasing order. */
    void renumber(int[] kept) {
        int[] leaving = Vectors.where(size, place -> Arrays.binarySearch(kept, members[place]) < 0);
        if (leaving.length > FEW_REMOVALS) {
            clear();
            return;
        }
        for (int k = leaving.length - 1; k >= 0; k--) {
            remove(leaving[k]);
        }
        for (int place = 0; place < size; place++) {
            members[place] = Arrays.binarySearch(kept, members[place]);
        }
    }

    /** Returns the indices, by place. */
    int[] members() {
        return Arrays.copyOf(members, size);
    }

    /** Returns the number of indices. */
    public int size() {
        return size;
    }

    /** Returns the share by which the diagonal is now raised. */
    public double ridge() {
        return ridge;
    }

    /** Returns the factor, by place. */
    public HostMatrix lower() {
        return lower.corner(size, size);
    }

    /** Returns the index at a place. */
    public int member(int place) {
        return members[place];
    }

    /** Makes the given indices the members, in any order: by updates if few come and go, and otherwise afresh. */
    public void select(int[] indices) {
        boolean[] missing = new boolean[members.length];
        for (int index : indices) {
            missing[index] = true;
        }
        int[] leaving = Vectors.where(size, place -> !missing[members[place]]);
        for (int place = 0; place < size; place++) {
            missing[members[place]] = false;
        }
        int[] entering = Vectors.where(missing.length, index -> missing[index]);
        if (size > 0 && leaving.length <= FEW_REMOVALS && entering.length <= BATCH) {
            for (int k = leaving.length - 1; k >= 0; k--) {
                remove(leaving[k]);
            }
            append(entering);
            if (size == indices.length) {
                return;
            }
        }
        reset(indices);
    }

    /** Removes every index, as is due when H has changed. */
    public void clear() {
        size = 0;
        ridge = Symmetric.RIDGE;
    }

    /** Factors afresh for the given indices, whose diagonal entries must be positive. */
    public void reset(int[] indices) {
        size = indices.length;
        System.arraycopy(indices, 0, members, 0, size);
        // At the largest ridge tried, any finite semidefinite matrix is diagonally dominant after scaling.
        ridge = Symmetric.leastRidge(ridge, 100.0 * (size + 1), this::tryFactor)
                .orElseThrow(() -> new IllegalStateException("the Hessian is not positive semidefinite"));
    }

    private boolean tryFactor(double share) {
        Symmetric.submatrix(matrix, members(), null, lower);
        for (int j = 0; j < size; j++) {
            lower.set(j, j, (1 + share) * lower.get(j, j));
        }
        return algebra.factor(lower.corner(size, size));
    }

    private double diagonal(int index) {
        return (1 + ridge) * matrix.get(index, index);
    }

    /**
     * Appends the first candidate, and each later one that is independent of all before it. So of two equal columns
     * only one gets in.
     */
    public void append(int[] candidates) {
        int count = candidates.length;
        if (count == 0) {
            return;
        }
        for (int c = 0; c < count; c++) {
            for (int i = 0; i < size; i++) {
                border.set(i, c, matrix.get(members[i], candidates[c]));
            }
            schur.set(c, c, diagonal(candidates[c]));
            for (int d = c + 1; d < count; d++) {
                schur.set(d, c, matrix.get(candidates[d], candidates[c]));
            }
        }
        int old = size;
        algebra.solve(lower.corner(old, old), border.corner(old, count));
        algebra.subtractGram(border.corner(old, count), schur.corner(count, count));
        int[] taken = new int[count];
        for (int c = 0; c < count; c++) {
            double pivot = schur.get(c, c);
            for (int j = old; j < size; j++) {
                double entry = schur.get(c, taken[j - old]);
                for (int k = old; k < j; k++) {
                    entry -= lower.get(size, k) * lower.get(j, k);
                }
                entry /= lower.get(j, j);
                lower.set(size, j, entry);
                pivot -= entry * entry;
            }
            double norm = diagonal(candidates[c]);
            if (c == 0 || pivot > DEPENDENT * norm) {
                for (int j = 0; j < old; j++) {
                    lower.set(size, j, border.get(j, c));
                }
                lower.set(size, size, Math.sqrt(Math.max(pivot, ridge * norm)));
                taken[size - old] = c;
                members[size++] = candidates[c];
            }
        }
    }

    /** Removes the index at a place. Later ones move up by one, and rotations restore the triangle. */
    public void remove(int place) {
        DoubleBuffer entries = lower.buffer();
        for (int j = 0; j < size; j++) {
            int first = Math.max(place + 1, j);
            entries.put(lower.index(first - 1, j), entries, lower.index(first, j), size - first);
        }
        size--;
        System.arraycopy(members, place + 1, members, place, size - place);
        for (int j = place; j < size; j++) {
            double diagonal = lower.get(j, j);
            double offDiagonal = lower.get(j, j + 1);
            double length = Math.sqrt(diagonal * diagonal + offDiagonal * offDiagonal);
            algebra.rotate(lower.view(j, j, size - j, 2), diagonal / length, offDiagonal / length);
        }
    }

    /** Returns the solution of the system for a right-hand side, both ordered by place. */
    double[] solve(double[] b) {
        return Symmetric.solve(algebra, lower(), b, border);
    }
}
