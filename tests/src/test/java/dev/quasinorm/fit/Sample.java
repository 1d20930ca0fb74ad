package dev.quasinorm.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.Loss;
import dev.quasinorm.Status;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.internal.loss.function.SeparableLoss;
import dev.quasinorm.spi.SampleLoss;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded table with correlated features, whose standardised objective is recomputed plainly. */
record Sample(double[][] x, double[] y, double[] weights, Loss loss) {
    /** Makes a table in which a share of the entries is not zero, and ten features matter. */
    static Sample of(Loss loss, int m, int n, double density, long seed) {
        Random random = new Random(seed);
        double[][] x = new double[m][n];
        double[] y = new double[m];
        for (int i = 0; i < m; i++) {
            double latent = 0;
            double score = random.nextGaussian();
            for (int j = 0; j < n; j++) {
                latent = 0.6 * latent + 0.8 * random.nextGaussian();
                x[i][j] = random.nextDouble() < density ? (float) ((1 + j % 5) * (latent + j % 3)) : 0;
                score += j % (1 + n / 10) == 0 ? (j % 2 - 0.5) * x[i][j] / (1 + j % 5) / Math.sqrt(density) : 0;
            }
            y[i] = score;
        }
        double mean = Arrays.stream(y).average().orElseThrow();
        Arrays.setAll(y, i -> loss.classifies() ? Math.signum(y[i] - mean) : y[i]);
        if (loss.equals(Loss.poisson())) {
            Arrays.setAll(y, i -> Math.floor(Math.exp((y[i] - mean) / 2)));
        }
        return new Sample(x, y, random.doubles(m, 0.5, 2).toArray(), loss);
    }

    Dataset data(Layout layout) {
        Matrix matrix = layout.of(x);
        return (loss.classifies()
                        ? Dataset.classification(
                                matrix,
                                Arrays.stream(y).mapToObj(String::valueOf).toList())
                        : Dataset.regression(matrix, y))
                .withWeights(weights);
    }

    /** Returns the derivative of the mean loss by each row's prediction. */
    private double[] slopes(Model model) {
        double total = Arrays.stream(weights).sum();
        double[] z = Reference.apply(x, model.coefficients());
        SampleLoss formula = SeparableLoss.formula(loss.name(), loss.delta());
        return IntStream.range(0, y.length)
                .mapToDouble(i -> weights[i] / total * Reference.slope(formula, z[i] + model.intercept(), y[i]))
                .toArray();
    }

    /** Returns a feature's weighted mean and standard deviation. */
    private double[] moments(int j) {
        double total = Arrays.stream(weights).sum();
        double mean = IntStream.range(0, y.length)
                        .mapToDouble(i -> weights[i] * x[i][j])
                        .sum()
                / total;
        return new double[] {
            mean,
            Math.sqrt(IntStream.range(0, y.length)
                            .mapToDouble(i -> weights[i] * Math.pow(x[i][j] - mean, 2))
                            .sum()
                    / total)
        };
    }

    /**
     * Asserts that every point of a fit is stationary, and that no zero group would enter by the lasso's rule or, under
     * the squared loss, by the exact one for a lone feature.
     *
     * @param width the number of neighbouring features in each group
     */
    void verify(Fit fit, double ridge, int width) {
        double[][] moments =
                IntStream.range(0, x[0].length).mapToObj(this::moments).toArray(double[][]::new);
        for (PathPoint point : fit.paths().stream().flatMap(List::stream).toList()) {
            assertThat(point.status()).as("%s", point).isEqualTo(Status.CONVERGED);
            double[] slopes = slopes(point.model());
            double sum = Arrays.stream(slopes).sum();
            double[] b = point.model().coefficients();
            double[] g = Reference.applyTransposed(x, slopes);
            Arrays.setAll(b, j -> b[j] * moments[j][1]);
            Arrays.setAll(g, j -> moments[j][1] == 0 ? 0 : (g[j] - sum * moments[j][0]) / moments[j][1] + ridge * b[j]);
            double worst = Math.abs(sum);
            for (int j = 0; j < b.length; j += width) {
                worst = Math.max(
                        worst,
                        violation(
                                point,
                                Arrays.copyOfRange(b, j, j + width),
                                Arrays.copyOfRange(g, j, j + width),
                                1 + ridge));
            }
            assertThat(worst).as("%s", point).isLessThan(4e-6 * Math.sqrt(point.objective()));
        }
    }

    private double violation(PathPoint point, double[] b, double[] g, double h) {
        double p = point.p();
        double size = Math.sqrt(Arrays.stream(b).map(t -> t * t).sum());
        double pull = size == 0 ? 0 : point.lambda() * p * Math.pow(size, p - 2);
        double slope = Math.sqrt(IntStream.range(0, b.length)
                .mapToDouble(k -> Math.pow(g[k] + pull * b[k], 2))
                .sum());
        if (size > 0 || p == 1) {
            return size > 0 ? slope : slope - point.lambda();
        }
        double threshold = h * (2 - p) / (2 - 2 * p) * Math.pow(2 * point.lambda() / h * (1 - p), 1 / (2 - p));
        return loss.equals(Loss.squared()) && b.length == 1 ? slope - 1.01 * threshold : 0;
    }
}
