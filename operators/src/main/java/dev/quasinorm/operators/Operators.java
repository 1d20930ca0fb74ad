package dev.quasinorm.operators;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Operator;
import dev.quasinorm.operators.internal.algebra.CallerOperator;
import dev.quasinorm.operators.internal.algebra.Definition;
import dev.quasinorm.operators.internal.algebra.DiagonalScaling;
import dev.quasinorm.operators.internal.algebra.Subsampling;
import dev.quasinorm.operators.internal.algebra.VerticalStack;
import dev.quasinorm.operators.internal.convolution.PeriodicConvolution;
import dev.quasinorm.operators.internal.transform.CosineTransform;
import dev.quasinorm.operators.internal.transform.FourierTransform;
import dev.quasinorm.operators.internal.transform.HadamardTransform;
import dev.quasinorm.operators.internal.wavelet.FilterBank;
import dev.quasinorm.operators.internal.wavelet.WaveletTransform;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ready operators for signals and images of any size.
 *
 * <p>Each transform takes a signal to its coefficients, and its {@code adjoint()} takes them back. So an image that is
 * sparse in wavelets and was blurred is measured by
 *
 * <pre>{@code
 * Operators.convolution(shape, SignalShape.of(9, 9), kernel).times(Operators.haar(shape, 4).adjoint())
 * }</pre>
 *
 * <p>Every factory copies its arrays, and throws {@link InvalidInputException} for arguments that do not fit.
 */
public final class Operators {
    private static final int MOST_MOMENTS = 20;

    private Operators() {}

    /**
     * Returns the unitary discrete Fourier transform, with the zero frequency first, as NumPy's {@code fft2} with
     * {@code norm="ortho"}.
     */
    public static ComplexOperator fourier(SignalShape shape) {
        return complex(new FourierTransform(shape.extent().flattened()));
    }

    /** Returns the orthonormal DCT-II, as SciPy's {@code dctn} with {@code norm="ortho"}. */
    public static FastOperator dct(SignalShape shape) {
        return real(new CosineTransform(shape.extent().flattened()));
    }

    /**
     * Returns the orthonormal Walsh-Hadamard transform, in Sylvester's order. A side that is not a power of two is
     * first padded with zeros to the next one. The operator then has more rows than columns, and its columns are
     * orthonormal.
     */
    public static FastOperator hadamard(SignalShape shape) {
        return real(HadamardTransform.padded(shape.extent()));
    }

    /** Returns the Haar transform, which is that of {@link #daubechies} with one vanishing moment. */
    public static FastOperator haar(SignalShape shape, int levels) {
        return daubechies(shape, 1, levels);
    }

    /**
     * Returns the orthonormal, periodic transform with Daubechies' wavelet of least phase.
     *
     * <p>Each level splits the coarse block along both axes, and puts the new coarse part before the details. So the
     * coarsest scale ends as the top left block, whose size {@link SignalShape#coarse} gives. Where a side is odd, its
     * last entry joins the coarse part unchanged, which keeps the transform square and orthonormal.
     *
     * @param moments the vanishing moments, from 1 to 20; the filters have twice as many taps
     * @param levels from 1 to {@link SignalShape#mostLevels}
     */
    public static FastOperator daubechies(SignalShape shape, int moments, int levels) {
        if (moments < 1 || moments > MOST_MOMENTS) {
            throw new InvalidInputException(
                    "the wavelet has " + moments + " vanishing moments, but must have from 1 to " + MOST_MOMENTS);
        }
        int most = shape.mostLevels();
        if (levels < 1) {
            throw new InvalidInputException("the number of levels is " + levels + ", but must be at least 1");
        }
        if (levels > most) {
            throw new InvalidInputException(
                    "the number of levels is " + levels + ", but a shape of " + shape + " allows at most " + most);
        }
        return real(new WaveletTransform(shape.extent().flattened(), FilterBank.daubechies(moments), levels));
    }

    /**
     * Returns the periodic convolution with a kernel that is no larger than the shape. The kernel's centre is its entry
     * {@code (rows / 2, columns / 2)}, rounded down and counted from zero. It is not normalised.
     */
    public static FastOperator convolution(SignalShape shape, SignalShape kernelShape, double[] kernel) {
        double[] taps = kernel(shape, kernelShape, kernel, 1);
        return real(new PeriodicConvolution(
                shape.extent().flattened(),
                shape.columns() == 1 ? kernelShape.extent().flattened() : kernelShape.extent(),
                taps));
    }

    /**
     * Returns the {@link #convolution} with a complex kernel, in which each real part is followed by its imaginary
     * part.
     */
    public static ComplexOperator complexConvolution(SignalShape shape, SignalShape kernelShape, double[] kernel) {
        double[] response = PeriodicConvolution.response(
                shape.extent(), kernelShape.extent(), kernel(shape, kernelShape, kernel, 2));
        return complex(PeriodicConvolution.withResponse(shape.extent().flattened(), response));
    }

    private static double[] kernel(SignalShape shape, SignalShape kernelShape, double[] kernel, int width) {
        if (kernelShape.rows() > shape.rows() || kernelShape.columns() > shape.columns()) {
            throw new InvalidInputException(
                    "the kernel is " + kernelShape + ", which is larger than the signal's " + shape);
        }
        if (kernel.length != width * kernelShape.size()) {
            throw new InvalidInputException("the kernel has " + kernel.length + " numbers, but its shape of "
                    + kernelShape + " needs " + width * kernelShape.size());
        }
        return finite("kernel", kernel);
    }

    /** Returns the operator that keeps the marked entries, in their order. Its adjoint puts them back among zeros. */
    public static FastOperator mask(boolean[] kept) {
        int[] indices = IntStream.range(0, kept.length).filter(i -> kept[i]).toArray();
        if (indices.length == 0) {
            throw new InvalidInputException("the mask keeps none of its " + kept.length + " entries");
        }
        return real(new Subsampling(kept.length, indices, 1));
    }

    /** Returns a diagonal matrix. */
    public static FastOperator diagonal(double[] entries) {
        if (entries.length == 0) {
            throw new InvalidInputException("the diagonal has no entries");
        }
        return real(new DiagonalScaling(finite("diagonal", entries), 1));
    }

    /** Returns a complex diagonal matrix. Each real part is followed by its imaginary part. */
    public static ComplexOperator complexDiagonal(double[] entries) {
        if (entries.length == 0 || entries.length % 2 != 0) {
            throw new InvalidInputException(
                    "the diagonal has " + entries.length + " numbers, but must have two for each of its entries");
        }
        return complex(new DiagonalScaling(finite("diagonal", entries), 2));
    }

    /** Returns operators one above another: several measurements of one signal. */
    public static FastOperator stack(Operator... blocks) {
        return new FastOperator(join(Stream.of(blocks).map(block -> of(block).planned()), false));
    }

    /** Returns complex operators one above another. */
    public static ComplexOperator stack(ComplexOperator... blocks) {
        return new ComplexOperator(join(Stream.of(blocks).map(ComplexOperator::planned), false));
    }

    /** Returns operators side by side, such as two bases that make one dictionary. */
    public static FastOperator sideBySide(Operator... blocks) {
        return new FastOperator(join(Stream.of(blocks).map(block -> of(block).planned()), true));
    }

    /** Returns complex operators side by side. */
    public static ComplexOperator sideBySide(ComplexOperator... blocks) {
        return new ComplexOperator(join(Stream.of(blocks).map(ComplexOperator::planned), true));
    }

    /** Views an operator of your own, so that it can be combined. It is as thread-safe as it was. */
    public static FastOperator of(Operator operator) {
        return operator instanceof FastOperator fast ? fast : real(new CallerOperator(operator, 1));
    }

    /** Views a complex operator of your own, given in the form of {@link ComplexOperator#interleaved}. */
    public static ComplexOperator ofInterleaved(Operator operator) {
        return complex(new CallerOperator(operator, 2));
    }

    private static PlannedOperator join(Stream<PlannedOperator> blocks, boolean sideBySide) {
        return PlannedOperator.join(blocks.toList(), parts -> VerticalStack.of(parts, sideBySide));
    }

    private static FastOperator real(Definition definition) {
        return new FastOperator(new PlannedOperator(definition, Integer.MAX_VALUE));
    }

    private static ComplexOperator complex(Definition definition) {
        return new ComplexOperator(new PlannedOperator(definition, Integer.MAX_VALUE));
    }

    private static double[] finite(String name, double[] values) {
        double[] copy = values.clone();
        for (int i = 0; i < copy.length; i++) {
            if (!Double.isFinite(copy[i])) {
                throw new InvalidInputException(name + "[" + i + "] is " + copy[i] + ", but must be finite");
            }
        }
        return copy;
    }
}
