package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.Loss;
import dev.quasinorm.Problem;
import dev.quasinorm.contract.Layout;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.Random;

/** A seeded table of several classes, on which the multinomial objective is computed afresh. */
public record ClassSample(double[][] a, double[] y, double[] weights, int classes) {
    /** Makes correlated columns in which a share of the entries is not zero, and five of which matter. */
    public static ClassSample of(int m, int n, int classes, double density, long seed) {
        Random random = new Random(seed);
        double[][] effects = Instance.matrix(classes, 5, random::nextGaussian);
        double[][] a = new double[m][n];
        double[] y = new double[m];
        for (int i = 0; i < m; i++) {
            double latent = 0;
            for (int j = 0; j < n; j++) {
                latent = 0.6 * latent + 0.8 * random.nextGaussian();
                a[i][j] = random.nextDouble() < density ? (float) (latent + 0.2 * (j % 3)) : 0;
            }
            double[] scores = Reference.apply(effects, Arrays.copyOf(a[i], 5));
            Arrays.setAll(scores, k -> Math.exp(scores[k] - 0.3 * k) / -Math.log(random.nextDouble()));
            y[i] = i < classes ? i : Vectors.largest(scores, 1)[0];
        }
        return new ClassSample(a, y, random.doubles(m, 0.5, 2).toArray(), classes);
    }

    /** Returns the weighted problem with intercepts. */
    public Problem problem(Layout layout) {
        return Problem.linear(layout.of(a), y, Loss.multinomial())
                .withWeights(weights)
                .withIntercept();
    }

    /** Returns a row's prediction for each class, where the last row of X holds the intercepts. */
    public double[] scores(int row, double[] x) {
        double[] z = Arrays.copyOfRange(x, x.length - classes, x.length);
        for (int entry = 0; entry < x.length - classes; entry++) {
            z[entry % classes] += a[row][entry / classes] * x[entry];
        }
        return z;
    }

    /** Asserts that a point is stationary and, for p = 1, a minimum. Returns its objective. */
    public double verify(double p, double lambda, double ridge, double[] x, double accuracy) {
        int n = a[0].length;
        double objective = 0;
        double[] gradient = new double[x.length];
        for (int i = 0; i < y.length; i++) {
            double[] residual = Reference.probabilities(scores(i, x));
            objective -= weights[i] * Math.log(residual[(int) y[i]]);
            residual[(int) y[i]]--;
            for (int entry = 0; entry < x.length; entry++) {
                gradient[entry] +=
                        weights[i] * residual[entry % classes] * (entry < n * classes ? a[i][entry / classes] : 1);
            }
        }
        double worst = 0;
        for (int j = 0; j <= n; j++) {
            double[] own = Arrays.copyOfRange(x, j * classes, (j + 1) * classes);
            double size = Vectors.norm(own);
            double pull = j == n || size == 0 ? 0 : ridge + lambda * p * Math.pow(size, p - 2);
            double slope =
                    Vectors.norm(Vectors.axpy(Arrays.copyOfRange(gradient, j * classes, (j + 1) * classes), pull, own));
            objective += j == n ? 0 : lambda * Math.pow(size, p) + 0.5 * ridge * size * size;
            worst = Math.max(worst, size > 0 || j == n ? slope : p == 1 ? slope - lambda : 0);
        }
        assertThat(worst).as("the slope at lambda %s", lambda).isLessThan(accuracy * Math.sqrt(objective * y.length));
        return objective;
    }
}
