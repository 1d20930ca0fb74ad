package dev.quasinorm.internal.path;

import dev.quasinorm.internal.loss.Fold;
import dev.quasinorm.internal.loss.function.LossEvaluator;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnPool;
import dev.quasinorm.internal.matrix.Standardization;
import dev.quasinorm.internal.runtime.Scope;
import dev.quasinorm.internal.runtime.Workers;
import dev.quasinorm.spi.HostMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks the pending points of many paths against all of A's columns, by one matrix product. */
record Screening(BatchData data, int[] rows, Workers workers) {
    /** The entries that the two sides of one product may have: 64 MiB. */
    private static final int PRODUCT_ENTRIES = 1 << 23;

    /** Has each path review its pending points. */
    void review(List<BatchedPath> paths) {
        List<BatchedPath> screened =
                paths.stream().filter(BatchedPath::isScreened).toList();
        workers.forEach(
                paths.stream().filter(path -> !path.isScreened()).toList(),
                path -> path.review(
                        k -> new double[0],
                        predictions(path.fold(), path.pending(), path.fold().heldOut())));
        int most = PRODUCT_ENTRIES / (data.matrix().rows() + data.matrix().columns()) / width();
        List<BatchedPath> together = new ArrayList<>();
        int points = 0;
        for (BatchedPath path : screened) {
            if (points > 0 && points + path.pending().size() > most) {
                reviewTogether(together);
                together.clear();
                points = 0;
            }
            together.add(path);
            points += path.pending().size();
        }
        if (points > 0) {
            reviewTogether(together);
        }
    }

    /** Returns how many columns of the product each point has. */
    private int width() {
        return data.function().width();
    }

    private void reviewTogether(List<BatchedPath> paths) {
        int[] firsts = new int[paths.size() + 1];
        for (int k = 0; k < paths.size(); k++) {
            firsts[k + 1] = firsts[k] + paths.get(k).pending().size();
        }
        double[][][] heldOut = new double[paths.size()][][];
        try (Scope scope = new Scope(data.backend())) {
            HostMatrix slopes = scope.matrix(data.matrix().rows(), firsts[paths.size()] * width());
            HostMatrix images = scope.matrix(data.matrix().columns(), slopes.columns());
            workers.forEach(paths.size(), k -> heldOut[k] = writeSlopes(paths.get(k), slopes, firsts[k]));
            data.backend().applyTransposed(data.matrix(), slopes, images);
            workers.forEach(
                    paths.size(),
                    k -> paths.get(k)
                            .review(
                                    point -> gradient(paths.get(k).fold().units(), images, firsts[k] + point),
                                    heldOut[k]));
        }
    }

    /** Writes the loss's slopes at each pending point, in the order of A's rows. Returns the held-out predictions. */
    private double[][] writeSlopes(BatchedPath path, HostMatrix slopes, int first) {
        Fold fold = path.fold();
        LossEvaluator losses = fold.function().evaluator();
        double[][] predictions = predictions(fold, path.pending(), new ColumnPool.Rows(0, rows.length));
        for (int k = 0; k < predictions.length; k++) {
            losses.evaluate(predictions[k]);
            double[][] slopesByClass = BlockVectors.deinterleave(losses.slopes(), width());
            for (int c = 0; c < slopesByClass.length; c++) {
                slopes.writeColumn((first + k) * width() + c, Vectors.spread(slopesByClass[c], rows, slopes.rows()));
            }
            predictions[k] = Arrays.copyOfRange(
                    predictions[k],
                    fold.heldOut().from() * width(),
                    fold.heldOut().to() * width());
        }
        return predictions;
    }

    private double[] gradient(Standardization units, HostMatrix images, int point) {
        double[][] slopesByClass = new double[width()][];
        Arrays.setAll(slopesByClass, k -> standardized(units, images, point * width() + k));
        return BlockVectors.interleave(slopesByClass);
    }

    private double[] standardized(Standardization units, HostMatrix images, int column) {
        double[] gradient = new double[images.rows()];
        images.readColumn(column, gradient);
        double sum = gradient[gradient.length - 1];
        double[] centres = units.centres();
        double[] scales = units.scales();
        for (int j = 0; j < centres.length; j++) {
            gradient[j] = (gradient[j] - centres[j] * sum) / scales[j];
        }
        return gradient;
    }

    /** Returns some points' predictions on a range of rows, by one product with all the columns that they use. */
    static double[][] predictions(Fold fold, List<Iterate> points, ColumnPool.Rows range) {
        if (range.count() == 0) {
            return new double[points.size()][0];
        }
        List<Fold.Combination> each = points.stream()
                .map(point -> fold.predictions(point.entries(), point.values()))
                .toList();
        int[] columns = each.stream().map(Fold.Combination::columns).reduce(new int[0], Vectors::union);
        int width = fold.width();
        double[][] factors = each.stream()
                .flatMap(own -> Arrays.stream(BlockVectors.deinterleave(own.factors(), width))
                        .map(factorsOfClass -> Vectors.spread(
                                factorsOfClass, Vectors.placesOf(own.columns(), columns), columns.length)))
                .toArray(double[][]::new);
        double[][] images = fold.pool().multiply(columns, factors, range);
        return IntStream.range(0, points.size())
                .mapToObj(k -> BlockVectors.interleave(Arrays.copyOfRange(images, k * width, (k + 1) * width)))
                .toArray(double[][]::new);
    }
}
