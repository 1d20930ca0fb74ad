package dev.quasinorm.operators.internal.convolution;

import dev.quasinorm.operators.internal.algebra.Extent;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.RowSegments;
import dev.quasinorm.operators.internal.loops.Taps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A real convolution by direct sums, with the kernel written as a sum of columns times rows. A box or a Gaussian is one
 * such term, and a small disc is a few. That is faster than Fourier transforms while the terms have few taps in all.
 */
final class SeparableFilter implements RowSegments.SegmentBody {
    /** The taps that take as long as the transforms, for each doubling of a side. */
    private static final double TAPS_PER_DOUBLING = 4;

    /** What is left of the kernel counts as rounding error below this share of its largest entry. */
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private final Extent shape;
    private final Extent kernelShape;
    private final int direction;
    private final double[][] columns;
    private final Taps[] across;
    private final Taps down;
    private final double[] line;

    private record RankOne(double[] column, double[] row) {}

    private SeparableFilter(Extent shape, Extent kernelShape, List<RankOne> terms, boolean adjoint) {
        this.shape = shape;
        this.kernelShape = kernelShape;
        direction = adjoint ? 1 : -1;
        int width = kernelShape.columns();
        columns = terms.stream().map(RankOne::column).toArray(double[][]::new);
        across = new Taps[terms.size()];
        for (int k = 0; k < across.length; k++) {
            across[k] = new Taps(width);
            for (int j = 0; j < width; j++) {
                across[k].add(adjoint ? j : width - 1 - j, terms.get(k).row[j]);
            }
        }
        down = new Taps(kernelShape.rows());
        line = new double[RowSegments.LONGEST + width];
    }

    /** Plans the product, unless transforms would be faster. */
    static Optional<Multiplier> plan(Extent shape, Extent kernelShape, double[] kernel, boolean adjoint, int threads) {
        double affordable = costOfTransforms(shape);
        double[] rest = kernel.clone();
        double negligible = ROUNDING * Math.abs(kernel[largest(kernel)]);
        List<RankOne> terms = new ArrayList<>();
        long taps = 0;
        for (int pivot = largest(rest); Math.abs(rest[pivot]) > negligible; pivot = largest(rest)) {
            RankOne term = eliminate(rest, kernelShape.columns(), pivot);
            terms.add(term);
            taps += Stream.of(term.column, term.row)
                    .flatMapToDouble(Arrays::stream)
                    .filter(tap -> tap != 0)
                    .count();
            if (taps > affordable) {
                return Optional.empty();
            }
        }
        return Optional.of(RowSegments.loop(
                shape.rows(),
                shape.columns(),
                (double) taps,
                threads,
                () -> new SeparableFilter(shape, kernelShape, terms, adjoint))::run);
    }

    /**
     * Returns the taps that take as long. A single row has no other to share its transform with, and a side that is no
     * power of two is slower.
     */
    private static double costOfTransforms(Extent shape) {
        double doublings = IntStream.of(shape.rows(), shape.columns())
                .mapToDouble(side -> Math.log(side) / Math.log(2) * (Integer.bitCount(side) == 1 ? 1 : 2))
                .sum();
        return TAPS_PER_DOUBLING * doublings * (shape.rows() == 1 ? 2 : 1);
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce(0, (best, i) -> Math.abs(values[i]) > Math.abs(values[best]) ? i : best);
    }

    /** One step of Gaussian elimination with complete pivoting. */
    private static RankOne eliminate(double[] rest, int width, int pivot) {
        double[] row = Arrays.copyOfRange(rest, pivot / width * width, (pivot / width + 1) * width);
        double[] column = new double[rest.length / width];
        Arrays.setAll(column, i -> rest[i * width + pivot % width] / rest[pivot]);
        Arrays.setAll(rest, i -> i % width == pivot % width ? 0 : rest[i] - column[i / width] * row[i % width]);
        return new RankOne(column, row);
    }

    @Override
    public void run(int row, int from, int to, double[] input, double[] output) {
        int length = shape.columns();
        int width = kernelShape.columns();
        int before = direction > 0 ? width / 2 : width - 1 - width / 2;
        int reach = to - from + width - 1;
        Arrays.fill(output, row * length + from, row * length + to, 0);
        for (int k = 0; k < columns.length; k++) {
            down.clear();
            for (int i = 0; i < columns[k].length; i++) {
                down.add(
                        Math.floorMod(row + direction * (i - kernelShape.rows() / 2), shape.rows()) * length,
                        columns[k][i]);
            }
            Arrays.fill(line, 0, reach, 0);
            down.accumulatePeriodic(input, 0, length, from - before, line, reach);
            across[k].accumulate(line, 0, output, row * length + from, to - from);
        }
    }
}
