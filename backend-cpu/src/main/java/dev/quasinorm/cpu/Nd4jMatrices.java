package dev.quasinorm.cpu;

import dev.quasinorm.Problem;
import dev.quasinorm.Solution;
import dev.quasinorm.cpu.internal.dense.Nd4jLayer;
import dev.quasinorm.cpu.internal.dense.Nd4jViews;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Passes ND4J arrays to the library, and its results back. */
public final class Nd4jMatrices {
    private Nd4jMatrices() {}

    /**
     * Views a two-dimensional array of doubles or floats without copying it. The matrix keeps the array from being
     * garbage-collected, but the caller must not close it, or the ND4J workspace that holds it, while the matrix is in
     * use.
     *
     * @throws InvalidInputException if the array has another rank or type, or is a view with gaps
     */
    public static Matrix view(INDArray array) {
        Nd4jLayer.markRunning();
        return Nd4jViews.of(array);
    }

    /**
     * Returns {@code f(x) = |A x - b|^2 / 2}. A is viewed, and b is copied.
     *
     * @throws InvalidInputException as {@link #view} and {@link #vector} do, or if the shapes do not match
     */
    public static Problem leastSquares(INDArray a, INDArray b) {
        return Problem.leastSquares(view(a), vector(b));
    }

    /**
     * Returns a copy of a vector, or of a single row or column, of any type of number.
     *
     * @throws InvalidInputException if the array has another shape, or holds no numbers
     */
    public static double[] vector(INDArray array) {
        if (array.isEmpty()
                || !array.dataType().isNumerical()
                || Arrays.stream(array.shape()).filter(side -> side > 1).count() > 1) {
            throw new InvalidInputException("a vector of numbers is needed, but the array has the shape "
                    + Arrays.toString(array.shape()) + " and the type " + array.dataType());
        }
        double[] values = new double[Math.toIntExact(array.length())];
        Arrays.setAll(values, i -> array.getDouble(i));
        return values;
    }

    /** Returns a solution's x as a new vector of doubles. */
    public static INDArray x(Solution solution) {
        return Nd4j.createFromArray(solution.x());
    }
}
