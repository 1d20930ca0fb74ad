package dev.quasinorm.internal.matrix;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Products of a real or complex matrix with several vectors that are interleaved in one.
 *
 * @param width how many consecutive entries each row and each column of the matrix stands for: one for each column of
 *     b, or two if the numbers are complex
 */
record Interleaving(int width) {
    /**
     * Returns the product with the matrix or its adjoint.
     *
     * @param multiply gives the products of one part of the matrix, or of its transpose, with some real vectors
     */
    <T> double[] product(
            T real,
            @Nullable T imaginary,
            boolean adjoint,
            double[] v,
            BiFunction<T, double[][], double[][]> multiply) {
        double[][] vectors = new double[width][];
        Arrays.setAll(vectors, offset -> component(v, offset));
        double[][] images = multiply.apply(real, vectors);
        if (imaginary != null) {
            double[][] turned = multiply.apply(imaginary, vectors);
            double sign = adjoint ? -1 : 1;
            for (int c = 0; c < width; c += 2) {
                images[c] = Vectors.axpy(images[c], -sign, turned[c + 1]);
                images[c + 1] = Vectors.axpy(images[c + 1], sign, turned[c]);
            }
        }
        double[] image = new double[images[0].length * width];
        for (int c = 0; c < width; c++) {
            for (int i = 0; i < images[c].length; i++) {
                image[i * width + c] = images[c][i];
            }
        }
        return image;
    }

    /** Returns one of the vectors in v. */
    double[] component(double[] v, int offset) {
        double[] component = new double[v.length / width];
        for (int i = 0; i < component.length; i++) {
            component[i] = v[i * width + offset];
        }
        return component;
    }
}
