package dev.quasinorm;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.runtime.Require;
import org.jspecify.annotations.Nullable;

/**
 * How a linear model's unknowns and samples lie in real vectors. Each column and each row of A has {@link #width}
 * consecutive entries: side after side, and for complex numbers the real part before the imaginary one.
 *
 * @param sides the number of columns of b, which share one support
 * @param complex whether the numbers are complex
 * @param imaginary the imaginary part of A, if it has one
 * @param expanded whether the matrix as given already acts on such vectors
 */
record VectorLayout(int sides, boolean complex, @Nullable Matrix imaginary, boolean expanded) {
    /** One real column of b. */
    static final VectorLayout PLAIN = new VectorLayout(1, false, null, true);

    int width() {
        return complex ? 2 * sides : sides;
    }

    /** Returns the entries that a number of the given matrix's rows or columns stand for. */
    int entries(int count) {
        long entries = expanded ? count : (long) count * width();
        if (entries >= Integer.MAX_VALUE - 8) {
            throw new InvalidInputException(
                    "the problem would have a vector of " + entries + " numbers, which is too long");
        }
        return (int) entries;
    }

    /** Returns the columns of b as one vector, after checking each. */
    double[] interleave(double[][] columns, Matrix a) {
        int parts = complex ? 2 : 1;
        double[] b = new double[entries(a.rows())];
        for (int side = 0; side < sides; side++) {
            String name = sides == 1 ? "b" : "column " + side + " of b";
            if (columns[side].length != b.length / sides) {
                throw new InvalidInputException(
                        name + " has " + columns[side].length + " entries, but A has " + b.length / width() + " rows"
                                + (complex ? ", and each needs a real and an imaginary part" : ""));
            }
            double[] checked = sides == 1 ? columns[side] : Require.finite(name, columns[side]);
            for (int i = 0; i < checked.length; i++) {
                b[i / parts * width() + side * parts + i % parts] = checked[i];
            }
        }
        return b;
    }

    /** Refuses a feature that only one real column of b can have. */
    void requirePlain(String feature) {
        if (width() > 1) {
            throw new InvalidInputException(
                    feature + " cannot be combined with " + (complex ? "complex data" : "joint sparsity"));
        }
    }
}
